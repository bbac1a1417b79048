// Device and pinned memory: poisoned, bounds-checked, and for device memory closed to the host.
#pragma once

#include <cstddef>
#include <cstdint>

namespace standin {

constexpr unsigned char poison = 0xFF;  // NaN as a float or a double, -1 as an integer

// A reserved range of addresses. Allocations start on a granule and are followed by an empty one.
struct Arena {
  static constexpr int granule_bits = 16;
  static constexpr uintptr_t capacity = uintptr_t{1} << 40;
  static constexpr uintptr_t word = 4;

  uintptr_t base;
  uintptr_t* ends;  // for each granule, where its allocation ends; 0 if it has none
  size_t cursor;
  // Of device memory alone: when a kernel last wrote to each granule, and when and in which thread to each word.
  uint64_t *written, *stamps;

  bool covers(uintptr_t address) const { return base != 0 && address - base < capacity; }
  // The address must be covered.
  bool holds(uintptr_t address, size_t bytes) const {
    uintptr_t end = ends[(address - base) >> granule_bits];
    return address < end && bytes <= end - address;
  }
};

extern Arena device_arena, pinned_arena;

// Returns null when the addresses run out.
void* allocate(Arena& arena, size_t bytes, bool poisoned);
void release(Arena& arena, void* start, size_t bytes);

bool is_device_address(const void* address);
bool is_pinned_address(const void* address);
// Throws a Fault unless the range lies in one live device or pinned allocation.
void check_device_range(const void* start, size_t bytes, size_t alignment, const char* what);
// Says what is wrong with a range that failed the check.
const char* diagnose_range(uintptr_t address);

// Device memory is accessible only while one of these exists.
struct DeviceAccess {
  DeviceAccess();
  ~DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
};

}  // namespace standin
