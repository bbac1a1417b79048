#include "arena.h"

#include <sys/mman.h>

#include <cstring>

#include "../common/call.h"

namespace standin {

Arena device_arena, pinned_arena;

namespace {

constexpr size_t granule = size_t{1} << Arena::granule_bits;
constexpr size_t granule_count = Arena::capacity / granule;
// Untouched pages cost nothing, so an allocation of this size is left as zeros.
constexpr size_t huge_bytes = size_t{1} << 30;
// Only this much is closed to the host. Huge allocations lie beyond, since mprotect would walk their pages.
constexpr size_t closed_bytes = size_t{64} << 30;

// A protection key opens and closes the arena without a system call. Without one, mprotect does it.
int protection_key = -1;
int access_depth = 0;

size_t granules_for(size_t bytes) { return (bytes + granule - 1) / granule; }

void* reserve(size_t bytes, void* in_place_of = nullptr) {
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (in_place_of ? MAP_FIXED : 0);
  void* start = mmap(in_place_of, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
  require(start != MAP_FAILED, CUDA_ERROR_OUT_OF_MEMORY, "cannot reserve addresses for the stand-in's memory");
  madvise(start, bytes, MADV_NOHUGEPAGE);
  return start;
}

void set_device_access(bool open) {
  if (protection_key >= 0) {
    pkey_set(protection_key, open ? 0 : PKEY_DISABLE_ACCESS);
  } else if (device_arena.base != 0) {
    mprotect(reinterpret_cast<void*>(device_arena.base), closed_bytes, open ? PROT_READ | PROT_WRITE : PROT_NONE);
  }
}

void create(Arena& arena) {
  arena.ends = static_cast<uintptr_t*>(reserve(granule_count * sizeof(uintptr_t)));
  void* start = reserve(Arena::capacity);
  arena.base = reinterpret_cast<uintptr_t>(start);
  if (&arena != &device_arena) return;
  arena.written = static_cast<uint64_t*>(reserve(granule_count * sizeof(uint64_t)));
  arena.stamps = static_cast<uint64_t*>(reserve(Arena::capacity / Arena::word * sizeof(uint64_t)));
#ifndef STANDIN_PORTABLE
  int key = pkey_alloc(0, PKEY_DISABLE_ACCESS);
  if (key >= 0 && pkey_mprotect(start, closed_bytes, PROT_READ | PROT_WRITE, key) == 0) protection_key = key;
#endif
  set_device_access(access_depth > 0);
}

// Searches onwards from the last allocation, so a freed address stays invalid for as long as possible.
size_t find_free_run(const Arena& arena, size_t length, bool huge) {
  size_t first = huge ? closed_bytes / granule : 0, count = huge ? granule_count - first : closed_bytes / granule;
  size_t run = 0;
  for (size_t visited = 0; visited < 2 * count; ++visited) {
    size_t index = first + ((huge ? 0 : arena.cursor) + visited) % count;
    if (index == first) run = 0;
    run = arena.ends[index] == 0 ? run + 1 : 0;
    if (run == length) return index + 1 - length;
  }
  return granule_count;
}

}  // namespace

void* allocate(Arena& arena, size_t bytes, bool poisoned) {
  if (bytes >= Arena::capacity) return nullptr;
  if (arena.base == 0) create(arena);
  size_t length = granules_for(bytes);
  bool huge = bytes >= huge_bytes;
  size_t guard = find_free_run(arena, length + 2, huge);
  if (guard == granule_count) return nullptr;
  uintptr_t start = arena.base + (guard + 1) * granule;
  for (size_t i = 1; i <= length; ++i) arena.ends[guard + i] = start + bytes;
  if (huge) return reinterpret_cast<void*>(start);
  arena.cursor = guard + 1 + length;
  DeviceAccess access;
  return memset(reinterpret_cast<void*>(start), poison, poisoned ? bytes : 0);
}

void release(Arena& arena, void* start, size_t bytes) {
  size_t first = (reinterpret_cast<uintptr_t>(start) - arena.base) / granule;
  memset(arena.ends + first, 0, granules_for(bytes) * sizeof(uintptr_t));
  // Mapping afresh also frees the page tables of a huge allocation.
  auto discard = [&](void* from, size_t length) {
    if (bytes >= huge_bytes) {
      reserve(length, from);
    } else {
      madvise(from, length, MADV_DONTNEED);
    }
  };
  discard(start, granules_for(bytes) * granule);
  if (!arena.stamps) return;
  constexpr size_t words = granule / Arena::word;
  discard(arena.stamps + first * words, granules_for(bytes) * words * sizeof(uint64_t));
}

bool is_device_address(const void* address) { return device_arena.covers(reinterpret_cast<uintptr_t>(address)); }

bool is_pinned_address(const void* address) { return pinned_arena.covers(reinterpret_cast<uintptr_t>(address)); }

const char* diagnose_range(uintptr_t address) {
  if (device_arena.covers(address)) return "outside any live device allocation";
  if (pinned_arena.covers(address)) return "outside any live pinned allocation";
  return "neither device nor pinned memory";
}

void check_device_range(const void* start, size_t bytes, size_t alignment, const char* what) {
  if (bytes == 0) return;
  auto address = reinterpret_cast<uintptr_t>(start);
  const Arena& arena = pinned_arena.covers(address) ? pinned_arena : device_arena;
  if (!arena.covers(address) || !arena.holds(address, bytes)) {
    throw Fault{CUDA_ERROR_ILLEGAL_ADDRESS,
                format("%s, %zu bytes at %p, is %s", what, bytes, start, diagnose_range(address))};
  }
  if (address % alignment != 0) {
    throw Fault{CUDA_ERROR_MISALIGNED_ADDRESS, format("%s at %p is not aligned to %zu bytes", what, start, alignment)};
  }
}

DeviceAccess::DeviceAccess() {
  if (access_depth++ == 0) set_device_access(true);
}

DeviceAccess::~DeviceAccess() {
  if (--access_depth == 0) set_device_access(false);
}

}  // namespace standin
