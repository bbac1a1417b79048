// Running a kernel.
#pragma once

#include <cstdint>

#include "../api/driver.h"
#include "../prelude/abi.h"
#include "sampling.h"

namespace standin {

constexpr unsigned warp_size = 32;
constexpr unsigned max_block_threads = 1024;
constexpr unsigned max_block_depth = 64;
constexpr unsigned max_grid_width = 2147483647;
constexpr unsigned max_grid_height = 65535;
constexpr unsigned max_parameter_bytes = 4096;
constexpr unsigned default_shared_bytes = 48 * 1024;

// What is known of one byte of a module. Times are those of the block's logical clock.
struct SharedCell {
  enum Kind : uint8_t { other, shared, margin };
  uint64_t written_at, read_at;
  uint16_t writer, reader;
  Kind kind;
  bool written_atomically;
};

struct Launch {
  const KernelEntry* kernel;
  SharedCell* cells;  // one for each byte of the kernel's module
  uint3 grid, block;
  unsigned dynamic_shared_bytes;
  unsigned shared_limit;  // on static and dynamic together
  void* const* parameters;
};

// Runs every block, and returns the static shared bytes that a block used. Throws a Fault.
unsigned run_grid(const Launch& launch);
// Estimates the cost of the whole grid from its first, middle and last blocks, and leaves memory as it was.
// With `whole`, every block runs and the scratch that they write is kept.
sampling::BlockCost sample_grid(const Launch& launch, bool whole);
// The kernel's launch bound, or 0 if it is no __global__ function.
unsigned describe_kernel(const KernelEntry& kernel, SharedCell* cells);

}  // namespace standin
