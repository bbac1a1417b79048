// A write reaches another thread of its block through a barrier. It reaches another block through a chain:
// the write, a fence, an atomic; then the reader's atomic, a fence, the read. Each link is either in one
// thread or crosses a barrier. Which address the atomics name is not followed.
#include "ordering.h"

#include <algorithm>
#include <vector>

#include "arena.h"
#include "block.h"

namespace standin::ordering {
namespace {

constexpr uint64_t never = ~uint64_t{0};

// The writes of a block that are older than these times, in all its threads and in each one.
struct Horizon {
  uint64_t of_all = 0;
  std::vector<uint64_t> of_thread;

  bool covers(unsigned thread, uint64_t time) const {
    return time < of_all || (thread < of_thread.size() && time < of_thread[thread]);
  }

  void extend(unsigned thread, uint64_t own, uint64_t all) {
    if (of_thread.size() <= thread) of_thread.resize(thread + 1);
    of_thread[thread] = own;
    of_all = std::max(of_all, all);
  }
};

struct BlockRecord {
  uint64_t began;
  Horizon released;
};

struct Fence {
  unsigned thread;
  uint64_t time, barrier_before;
};

// When each thread of the running block first did something, and when the first of them did.
struct Firsts {
  uint64_t of_any, of_thread[max_block_threads], block_began;

  void begin_block() { of_any = never, block_began = block_clock.now; }
  void note() {
    of_any = std::min(of_any, block_clock.now);
    of_thread[current_thread] = block_clock.now;
  }
  bool precedes_now() const { return of_thread[current_thread] >= block_began || of_any < block_clock.last_barrier; }
};

std::vector<BlockRecord>& blocks = *new std::vector<BlockRecord>;
std::vector<Fence>& unpublished = *new std::vector<Fence>;
Firsts atomics, acquisitions;
uint64_t launch_began;

uint64_t& stamp_of(uintptr_t address) { return device_arena.stamps[(address - device_arena.base) / Arena::word]; }
uint64_t& latest_write_near(uintptr_t address) {
  return device_arena.written[(address - device_arena.base) >> Arena::granule_bits];
}

void read_from_other_block(unsigned writer, uint64_t time) {
  auto after = std::partition_point(blocks.begin(), blocks.end(), [&](auto& block) { return block.began <= time; });
  if (!after[-1].released.covers(writer, time)) {
    kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "missing fence: it reads what another block wrote and did not publish");
  }
  if (!acquisitions.precedes_now()) {
    kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "missing fence: it reads what another block wrote, with no atomic and fence");
  }
}

}  // namespace

void begin_launch() {
  blocks.clear();
  launch_began = ++block_clock.now;
}

void begin_block() {
  blocks.push_back({block_clock.now, {}});
  unpublished.clear();
  atomics.begin_block();
  acquisitions.begin_block();
}

void write(uintptr_t address) {
  stamp_of(address) = block_clock.now * max_block_threads + current_thread;
  latest_write_near(address) = block_clock.now;
}

void read(uintptr_t address) {
  if (latest_write_near(address) < launch_began) return;
  uint64_t time = stamp_of(address) / max_block_threads;
  unsigned writer = stamp_of(address) % max_block_threads;
  if (time < launch_began) return;
  if (time < blocks.back().began) {
    read_from_other_block(writer, time);
  } else if (races_with(writer, time)) {
    kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "missing barrier: it reads device memory that thread %u has just written",
                 writer);
  }
}

void atomic() {
  atomics.note();
  auto publish = [](const Fence& fence) {
    if (races_with(fence.thread, fence.time)) return false;
    blocks.back().released.extend(fence.thread, fence.time, fence.barrier_before);
    return true;
  };
  unpublished.erase(std::remove_if(unpublished.begin(), unpublished.end(), publish), unpublished.end());
}

void fence() {
  unpublished.push_back({current_thread, ++block_clock.now, block_clock.last_barrier});
  if (atomics.precedes_now()) acquisitions.note();
}

}  // namespace standin::ordering
