// Counts what one block does, and then undoes its writes. An audit runs a few blocks of each launch so.
#pragma once

#include <cstddef>
#include <cstdint>

#pragma GCC visibility push(hidden)
namespace standin::sampling {

struct BlockCost {
  uint64_t bytes;   // of the 32-byte sectors that it touched, each counted once
  uint64_t reads;   // of device memory, by all threads
  uint64_t chain;   // the most reads by one thread
  uint64_t nearby;  // the most writes, shared accesses, shuffles and barriers by one thread
};

extern bool active;

void begin_block();
void access(uintptr_t address, size_t bytes, bool writes);
void nearby_step();
// Writes to device memory, which in an audit holds only scratch, may be kept.
BlockCost end_block(bool keep_scratch);

}  // namespace standin::sampling
#pragma GCC visibility pop
