// Allocation of device and pinned memory.
#include <map>

#include "../device/arena.h"
#include "state.h"

namespace standin {
namespace {

// From an allocation's address to its handle in the table of objects.
std::map<const void*, const void*>& allocation_handles = *new std::map<const void*, const void*>;

struct Allocation : Object {
  Allocation(Context& in, Arena& from, void* at, size_t size) : context(in), arena(from), start(at), bytes(size) {
    account(1);
  }

  ~Allocation() override {
    account(-1);
    allocation_handles.erase(start);
    release(arena, start, bytes);
  }

  void account(long long sign) {
    if (&arena != &device_arena) return;
    context.used_bytes += sign * static_cast<long long>(bytes);
    count("live_device_bytes", sign * static_cast<long long>(bytes));
  }

  Context& context;
  Arena& arena;
  void* start;
  size_t bytes;
};

size_t free_bytes(const Context& context) {
  return settings().total_memory > context.used_bytes ? settings().total_memory - context.used_bytes : 0;
}

void* allocate_in(Arena& arena, size_t bytes, const void* destination) {
  Context& context = current_context();
  forbid_during_capture();
  require(destination && bytes > 0, CUDA_ERROR_INVALID_VALUE, "a null output, or a size of zero");
  require(!allocation_must_fail(), CUDA_ERROR_OUT_OF_MEMORY, "injected failure");
  bool on_device = &arena == &device_arena;
  void* start = on_device && bytes > free_bytes(context) ? nullptr : allocate(arena, bytes, !auditing());
  require(start != nullptr, CUDA_ERROR_OUT_OF_MEMORY, "not enough free memory");
  allocation_handles[start] = publish(std::make_shared<Allocation>(context, arena, start, bytes),
                                      on_device ? "live_device_allocations" : "live_pinned_allocations", &context);
  count("allocations");
  return start;
}

void free_in(Arena& arena, const void* start) {
  current_context();
  forbid_during_capture();
  if (!start) return;
  auto found = allocation_handles.find(start);
  auto allocation = found == allocation_handles.end() ? nullptr : find<Allocation>(found->second);
  require(allocation && &allocation->arena == &arena, CUDA_ERROR_INVALID_VALUE,
          "the address is not the start of a live allocation of this kind");
  run_everything(allocation->context);  // freeing waits for the device
  retire(*allocation);
}

}  // namespace

extern "C" {

CUresult cuMemGetInfo_v2(size_t* available, size_t* total) {
  return driver_call(__func__, [&] {
    output(available) = free_bytes(current_context());
    output(total) = settings().total_memory;
  });
}

CUresult cuMemAlloc_v2(CUdeviceptr* address, size_t bytes) {
  return driver_call(__func__,
                     [&] { *address = reinterpret_cast<CUdeviceptr>(allocate_in(device_arena, bytes, address)); });
}

CUresult cuMemFree_v2(CUdeviceptr address) {
  return driver_call(__func__, [&] { free_in(device_arena, reinterpret_cast<void*>(address)); });
}

CUresult cuMemAllocHost_v2(void** address, size_t bytes) {
  return driver_call(__func__, [&] { *address = allocate_in(pinned_arena, bytes, address); });
}

CUresult cuMemHostAlloc(void** address, size_t bytes, unsigned flags) {
  return driver_call(__func__, [&] {
    // Portable, mapped and write-combined: none changes anything here.
    require(flags < 8, CUDA_ERROR_INVALID_VALUE, "unknown flags");
    *address = allocate_in(pinned_arena, bytes, address);
  });
}

CUresult cuMemHostGetDevicePointer_v2(CUdeviceptr* address, void* host, unsigned flags) {
  return driver_call(__func__, [&] {
    current_context();
    auto start = reinterpret_cast<uintptr_t>(host);
    require(flags == 0 && pinned_arena.covers(start) && pinned_arena.holds(start, 1), CUDA_ERROR_INVALID_VALUE,
            "the memory is not pinned, or the flags are not 0");
    output(address) = start;
  });
}

CUresult cuMemFreeHost(void* address) {
  return driver_call(__func__, [&] { free_in(pinned_arena, address); });
}

}  // extern "C"
}  // namespace standin
