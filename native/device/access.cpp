// Checks every memory access of a kernel before it happens.
//
// Kernels are compiled with g++'s thread and undefined-behaviour instrumentation, but linked to the hooks
// here instead of to a sanitizer. So bounds are exact, and no signal handler has to share the JVM's.
#include <cstring>

#include "arena.h"
#include "block.h"
#include "ordering.h"
#include "sampling.h"

namespace standin {
namespace {

enum class Access { read, write, atomic };

constexpr unsigned max_shared_variables = 256;

const Launch* watched;
const void* declared[max_shared_variables];
unsigned declared_count, declared_bytes;

SharedCell* cell_at(uintptr_t address) {
  return watched->cells + (address - reinterpret_cast<uintptr_t>(watched->kernel->image_begin));
}

// Two plain writes may race: many threads setting one flag is a common and harmless idiom.
void check_race(SharedCell& cell, Access access) {
  bool reading = access == Access::read, atomic = access == Access::atomic;
  bool after_write = (reading || atomic != cell.written_atomically) && races_with(cell.writer, cell.written_at);
  bool after_read = races_with(cell.reader, cell.read_at);
  if (after_write || (after_read && !reading)) {
    kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "missing barrier: it %s shared memory that thread %u has just %s",
                 reading ? "reads" : "writes", after_write ? cell.writer : cell.reader,
                 after_write ? "written" : "read");
  }
  if (!reading) {
    cell.writer = static_cast<uint16_t>(current_thread);
    cell.written_at = block_clock.now;
    cell.written_atomically = atomic;
  } else if (!after_read) {
    cell.reader = static_cast<uint16_t>(current_thread);
    cell.read_at = block_clock.now;
  }
}

void check_module_access(uintptr_t address, size_t bytes, Access access) {
  uintptr_t offset = address - reinterpret_cast<uintptr_t>(watched->kernel->dynamic_shared);
  SharedCell* cell = cell_at(address);
  if (offset + shared_margin < max_shared_bytes + 2 * shared_margin) {
    if (offset >= watched->dynamic_shared_bytes || offset + bytes > watched->dynamic_shared_bytes) {
      kernel_fault(CUDA_ERROR_ILLEGAL_ADDRESS, "access at byte %ld of %u bytes of dynamic shared memory",
                   static_cast<long>(offset), watched->dynamic_shared_bytes);
    }
  } else if (cell->kind == SharedCell::margin || cell[bytes - 1].kind == SharedCell::margin) {
    kernel_fault(CUDA_ERROR_ILLEGAL_ADDRESS, "access just outside a shared variable");
  } else if (cell->kind == SharedCell::other) {
    return;
  }
  sampling::nearby_step();
  check_race(*cell, access);
}

__attribute__((noinline)) void check_elsewhere(uintptr_t address, size_t bytes, Access access) {
  if (!watched || bytes == 0) return;
  auto* start = reinterpret_cast<const char*>(address);
  if (start >= watched->kernel->image_begin && start < watched->kernel->image_end &&
      bytes <= static_cast<size_t>(watched->kernel->image_end - start)) {
    check_module_access(address, bytes, access);
  } else if (sampling::active) {
    // An audit's operands are the CPU backend's, so any address will do.
    sampling::access(address, bytes, access != Access::read);
  } else if (!pinned_arena.covers(address) || !pinned_arena.holds(address, bytes)) {
    kernel_fault(CUDA_ERROR_ILLEGAL_ADDRESS, "%s of %zu bytes at %p, which is %s",
                 access == Access::read ? "read" : "write", bytes, static_cast<const void*>(start),
                 diagnose_range(address));
  }
}

inline void check(const void* pointer, size_t bytes, Access access) {
  auto address = reinterpret_cast<uintptr_t>(pointer);
  if (address - stacks_base < stacks_bytes) return;
  if (sampling::active || !device_arena.covers(address) || !device_arena.holds(address, bytes)) {
    check_elsewhere(address, bytes, access);
  } else if (access == Access::read) {
    ordering::read(address);
  } else if (access == Access::write) {
    ordering::write(address);
  } else {
    ordering::atomic();
  }
}

// The start of the record that the instrumentation passes to its handlers.
struct SourceLocation {
  const char* file;
  unsigned line;
};

}  // namespace

void watch_memory(const Launch* launch) { watched = launch; }

void reset_shared_memory() {
  declared_count = declared_bytes = 0;
  memset(watched->kernel->dynamic_shared, poison, watched->dynamic_shared_bytes);
}

unsigned static_shared_bytes() { return declared_bytes; }

extern "C" {

// The first thread of a block to pass a declaration poisons the variable.
void standin_kernel_declare_shared(void* start, unsigned long bytes) {
  if (!watched) return;
  for (unsigned i = 0; i < declared_count; ++i) {
    if (declared[i] == start) return;
  }
  declared_bytes += static_cast<unsigned>(bytes);
  if (declared_count == max_shared_variables ||
      declared_bytes + watched->dynamic_shared_bytes > watched->shared_limit) {
    kernel_fault(CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES, "%u static and %u dynamic shared bytes exceed the limit of %u",
                 declared_bytes, watched->dynamic_shared_bytes, watched->shared_limit);
  }
  declared[declared_count++] = start;
  memset(start, poison, bytes);
  SharedCell* cells = cell_at(reinterpret_cast<uintptr_t>(start));
  if (cells->kind == SharedCell::shared) return;
  for (long i = -long{shared_margin}, end = static_cast<long>(bytes); i < end + shared_margin; ++i) {
    cells[i].kind = i >= 0 && i < end ? SharedCell::shared : SharedCell::margin;
  }
}

void standin_kernel_check_atomic(const void* address, unsigned long bytes) {
  if (reinterpret_cast<uintptr_t>(address) % bytes != 0)
    kernel_fault(CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned atomic");
  check(address, bytes, Access::atomic);
}

void standin_kernel_fence() { ordering::fence(); }

void standin_kernel_check_copy(const void* to, const void* from, unsigned long bytes) {
  if (from) check(from, bytes, Access::read);
  check(to, bytes, Access::write);
}

#define STANDIN_ACCESS_HOOKS(bytes)                                                     \
  void __tsan_read##bytes(const void* address) { check(address, bytes, Access::read); } \
  void __tsan_write##bytes(const void* address) { check(address, bytes, Access::write); }
STANDIN_ACCESS_HOOKS(1)
STANDIN_ACCESS_HOOKS(2)
STANDIN_ACCESS_HOOKS(4)
STANDIN_ACCESS_HOOKS(8)
STANDIN_ACCESS_HOOKS(16)

void __tsan_read_range(const void* address, unsigned long bytes) { check(address, bytes, Access::read); }
void __tsan_write_range(const void* address, unsigned long bytes) { check(address, bytes, Access::write); }
void __tsan_init() {}

void __ubsan_handle_out_of_bounds_abort(const SourceLocation* at) {
  kernel_fault(CUDA_ERROR_ILLEGAL_ADDRESS, "%s:%u: array index out of bounds", at->file, at->line);
}

void __ubsan_handle_type_mismatch_v1_abort(const SourceLocation* at) {
  kernel_fault(CUDA_ERROR_MISALIGNED_ADDRESS, "%s:%u: misaligned access", at->file, at->line);
}

// A GPU carries on with an arbitrary value; the processor would raise a signal.
void __ubsan_handle_divrem_overflow_abort(const SourceLocation* at) {
  kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "%s:%u: integer division by zero", at->file, at->line);
}

}  // extern "C"
}  // namespace standin
