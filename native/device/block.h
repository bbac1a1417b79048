// The running block's state, shared by the scheduler and the memory checks.
#pragma once

#include "grid.h"

#pragma GCC visibility push(hidden)
namespace standin {

// Every barrier and fence advances the clock. Two accesses race if no barrier came between them.
struct BlockClock {
  uint64_t now, last_barrier, last_warp_barrier[max_block_threads / warp_size];
};

extern BlockClock block_clock;
extern unsigned current_thread;
extern uintptr_t stacks_base, stacks_bytes;

// True unless what `thread` did at `time` is ordered before what the current thread does now.
inline bool races_with(unsigned thread, uint64_t time) {
  if (thread == current_thread || time < block_clock.last_barrier) return false;
  unsigned warp = current_thread / warp_size;
  return thread / warp_size != warp || time >= block_clock.last_warp_barrier[warp];
}

// Abandons the grid from one of its threads.
[[noreturn]] void kernel_fault(CUresult status, const char* pattern, ...) __attribute__((format(printf, 2, 3), cold));

// With null, no kernel is running and nothing is checked.
void watch_memory(const Launch* launch);
void reset_shared_memory();
unsigned static_shared_bytes();

}  // namespace standin
#pragma GCC visibility pop
