// Runs a block's threads one at a time, each until it ends or waits.
//
// A fiber runs thread after thread, and another is started only when a thread waits, so a kernel with no
// barrier costs no switches. Woken threads go first, which lets one warp run as far ahead as is legal.
#include <sys/mman.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <numeric>
#include <random>
#include <vector>

#include "../common/call.h"
#include "block.h"
#include "fiber.h"
#include "ordering.h"

extern "C" {
standin::Builtins standin_kernel_builtins;
}

namespace standin {

BlockClock block_clock;
unsigned current_thread;
uintptr_t stacks_base, stacks_bytes;

namespace {

// The odd size spreads the tops of the stacks over the cache's sets.
constexpr size_t stack_bytes = 256 * 1024 + 320;

struct Thread {
  uint3 index;
  Fiber* fiber;
  WarpOperation operation;
  unsigned mask;
  int source;
  unsigned long long value, result;
};

struct Warp {
  unsigned live, waiting;
};

struct Barrier {
  unsigned arrived, votes, result;
  int line;
};

Builtins& builtins = standin_kernel_builtins;
const Launch* running;
Thread threads[max_block_threads];
Warp warps[max_block_threads / warp_size];
Barrier barrier;
unsigned thread_count, started, finished;
unsigned ready[max_block_threads], ready_count;
Fiber host, fibers[max_block_threads];
unsigned fibers_used;
bool reversed;
unsigned described_bound;
CUresult fault_status;
char fault_reason[400];

void become(unsigned thread) {
  current_thread = thread;
  builtins.thread_index = threads[thread].index;
}

void wake(unsigned thread) { ready[ready_count++] = thread; }

unsigned nth_thread(unsigned n) { return reversed ? thread_count - 1 - n : n; }

[[noreturn]] void report_deadlock() {
  for (unsigned t = 0; t < thread_count; ++t) {
    if (warps[t / warp_size].waiting >> (t % warp_size) & 1) {
      become(t);
      kernel_fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "not every lane of mask %08x reaches this warp operation",
                   threads[t].mask);
    }
  }
  kernel_fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "only %u of %u threads reach the barrier on line %d", barrier.arrived,
               thread_count, barrier.line);
}

void run_threads();

Fiber& new_fiber() {
  Fiber& fiber = fibers[fibers_used];
  fiber.prepare(reinterpret_cast<char*>(stacks_base) + fibers_used * stack_bytes, stack_bytes, run_threads);
  ++fibers_used;
  return fiber;
}

// Gives up this fiber's turn. It returns when the thread on it has been woken.
void yield(Fiber& self) {
  if (ready_count > 0) {
    become(ready[--ready_count]);
    if (threads[current_thread].fiber != &self) self.switch_to(*threads[current_thread].fiber);
  } else if (started < thread_count) {
    self.switch_to(new_fiber());
  } else if (finished == thread_count) {
    self.switch_to(host);
  } else {
    report_deadlock();
  }
}

unsigned long long shuffled(const Thread* lanes, unsigned lane, unsigned present) {
  int source = lanes[lane].source;
  if (present >> source & 1) return lanes[source].value;
  if (!(lanes[lane].mask >> source & 1)) return ~0ull;  // undefined, but legal as long as it is not used
  become(static_cast<unsigned>(lanes + lane - threads));
  kernel_fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "a shuffle reads lane %d, which has exited or does not exist", source);
}

// Completes the operation that a lane waits in, if all the lanes it names have come or exited.
void try_complete(unsigned warp_index, unsigned waiting_lane) {
  Warp& warp = warps[warp_index];
  Thread* lanes = threads + warp_index * warp_size;
  const Thread& leader = lanes[waiting_lane];
  unsigned present = leader.mask & warp.live;
  if ((warp.waiting & present) != present) return;
  unsigned votes = 0;
  for (unsigned rest = present; rest != 0; rest &= rest - 1) {
    unsigned lane = __builtin_ctz(rest);
    if (lanes[lane].mask != leader.mask || lanes[lane].operation != leader.operation) return;
    votes |= unsigned{lanes[lane].value != 0} << lane;
  }
  for (unsigned rest = present; rest != 0;) {
    unsigned lane = reversed ? __builtin_ctz(rest) : 31 - __builtin_clz(rest);
    rest &= ~(1u << lane);
    lanes[lane].result = leader.operation == WarpOperation::shuffle ? shuffled(lanes, lane, present) : votes;
    wake(warp_index * warp_size + lane);
  }
  warp.waiting &= ~present;
  // Shuffles and votes do not order memory.
  if (leader.operation == WarpOperation::synchronise) block_clock.last_warp_barrier[warp_index] = ++block_clock.now;
}

void finish_thread() {
  ++finished;
  unsigned warp_index = current_thread / warp_size;
  Warp& warp = warps[warp_index];
  warp.live &= ~(1u << current_thread % warp_size);
  for (unsigned rest = warp.waiting; rest != 0; rest &= (rest - 1) & warp.waiting) {
    try_complete(warp_index, __builtin_ctz(rest));
  }
}

void run_threads() {
  Fiber& self = fibers[fibers_used - 1];
  while (ready_count == 0 && started < thread_count) {
    become(nth_thread(started++));
    threads[current_thread].fiber = &self;
    running->kernel->invoke(running->parameters);
    finish_thread();
  }
  yield(self);
  __builtin_trap();  // no thread is left on this fiber to be woken
}

void run_block() {
  for (unsigned first = 0; first < thread_count; first += warp_size) {
    unsigned lanes = thread_count - first;
    warps[first / warp_size] = {lanes >= warp_size ? ~0u : (1u << lanes) - 1, 0};
  }
  barrier = {};
  started = finished = ready_count = fibers_used = 0;
  block_clock.last_barrier = ++block_clock.now;
  ordering::begin_block();
  reset_shared_memory();
  host.switch_to(new_fiber());
}

uint3 unflatten(uint64_t n, uint3 size) {
  return {static_cast<unsigned>(n % size.x), static_cast<unsigned>(n / size.x % size.y),
          static_cast<unsigned>(n / size.x / size.y)};
}

void prepare(const Launch& launch) {
  if (stacks_base == 0) {
    size_t bytes = max_block_threads * stack_bytes;
    void* stacks = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (stacks == MAP_FAILED) throw Fault{CUDA_ERROR_OUT_OF_MEMORY, "cannot reserve the threads' stacks"};
    madvise(stacks, bytes, MADV_NOHUGEPAGE);
    stacks_base = reinterpret_cast<uintptr_t>(stacks);
    stacks_bytes = bytes;
  }
  running = &launch;
  builtins.grid_size = launch.grid;
  builtins.block_size = launch.block;
  thread_count = launch.block.x * launch.block.y * launch.block.z;
  Thread* next = threads;
  for (unsigned z = 0; z < launch.block.z; ++z) {
    for (unsigned y = 0; y < launch.block.y; ++y) {
      for (unsigned x = 0; x < launch.block.x; ++x) next++->index = {x, y, z};
    }
  }
}

uint64_t block_count(const Launch& launch) { return uint64_t{launch.grid.x} * launch.grid.y * launch.grid.z; }

// Runs the listed blocks. With `costs`, each is measured and undone.
unsigned run_blocks(const Launch& launch, bool describing, const std::vector<uint64_t>& blocks,
                    std::vector<sampling::BlockCost>* costs = nullptr, bool keep_scratch = false) {
  prepare(launch);
  builtins.describing = describing;
  fault_status = CUDA_SUCCESS;
  watch_memory(&launch);
  ordering::begin_launch();
  unsigned static_bytes = 0;
  for (size_t n = 0; n < blocks.size() && fault_status == CUDA_SUCCESS; ++n) {
    builtins.block_index = unflatten(blocks[n], launch.grid);
    if (costs) sampling::begin_block();
    run_block();
    if (costs) costs->push_back(sampling::end_block(keep_scratch));
    static_bytes = std::max(static_bytes, static_shared_bytes());
  }
  watch_memory(nullptr);
  if (fault_status != CUDA_SUCCESS) throw Fault{fault_status, fault_reason};
  return static_bytes;
}

}  // namespace

unsigned run_grid(const Launch& launch) {
  static std::minstd_rand random;
  reversed = !reversed;
  std::vector<uint64_t> blocks(block_count(launch));
  std::iota(blocks.begin(), blocks.end(), 0);
  std::shuffle(blocks.begin(), blocks.end(), random);
  return run_blocks(launch, false, blocks);
}

sampling::BlockCost sample_grid(const Launch& launch, bool whole) {
  constexpr uint64_t enough_reads = 5'000'000;
  uint64_t blocks = block_count(launch);
  std::vector<sampling::BlockCost> costs;
  std::vector<uint64_t> first(whole ? blocks : 1);
  std::iota(first.begin(), first.end(), 0);
  run_blocks(launch, false, first, &costs, whole);
  if (costs.size() < blocks && costs[0].reads < enough_reads) run_blocks(launch, false, {blocks / 2, blocks - 1}, &costs);
  // The middle block stands for the unseen ones, since a hub lies at an end.
  sampling::BlockCost total = costs[0], usual = costs[costs.size() / 2];
  total.bytes += (blocks - 1) * usual.bytes;
  total.reads += (blocks - 1) * usual.reads;
  for (auto& cost : costs) {
    total.chain = std::max(total.chain, cost.chain);
    total.nearby = std::max(total.nearby, cost.nearby);
  }
  return total;
}

unsigned describe_kernel(const KernelEntry& kernel, SharedCell* cells) {
  static char zeros[max_parameter_bytes];
  static void* parameters[max_parameter_bytes];
  for (unsigned i = 0; i < kernel.parameter_count; ++i) parameters[i] = zeros;
  described_bound = 0;
  run_blocks({&kernel, cells, {1, 1, 1}, {1, 1, 1}, 0, default_shared_bytes, parameters}, true, {0});
  return described_bound;
}

void kernel_fault(CUresult status, const char* pattern, ...) {
  uint3 block = builtins.block_index, thread = builtins.thread_index;
  int used = snprintf(fault_reason, sizeof fault_reason, "block (%u,%u,%u) thread (%u,%u,%u): ", block.x, block.y,
                      block.z, thread.x, thread.y, thread.z);
  va_list arguments;
  va_start(arguments, pattern);
  vsnprintf(fault_reason + used, sizeof fault_reason - used, pattern, arguments);
  va_end(arguments);
  fault_status = status;
  static Fiber abandoned;
  abandoned.switch_to(host);
  __builtin_trap();
}

extern "C" void standin_kernel_describe(unsigned max_threads) { described_bound = max_threads; }

extern "C" void standin_kernel_trap(const char* reason) { kernel_fault(CUDA_ERROR_LAUNCH_FAILED, "%s", reason); }

extern "C" int standin_kernel_barrier(int line, bool predicate) {
  sampling::nearby_step();
  if (barrier.arrived++ == 0) barrier.line = line;
  if (line != barrier.line) {
    kernel_fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "threads wait at different barriers, on lines %d and %d", barrier.line,
                 line);
  }
  barrier.votes += predicate;
  if (barrier.arrived == thread_count) {
    // The result lasts until the next barrier completes, and by then every thread has read it.
    barrier = {0, 0, barrier.votes, 0};
    block_clock.last_barrier = ++block_clock.now;
    for (unsigned n = thread_count; n-- > 0;) wake(nth_thread(n));
  }
  yield(*threads[current_thread].fiber);
  return static_cast<int>(barrier.result);
}

extern "C" unsigned long long standin_kernel_warp(WarpOperation operation, unsigned mask, unsigned long long value,
                                                  int source) {
  sampling::nearby_step();
  Thread& self = threads[current_thread];
  unsigned warp_index = current_thread / warp_size, lane = current_thread % warp_size;
  if (!(mask >> lane & 1)) kernel_fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "mask %08x leaves out the calling lane", mask);
  self.operation = operation;
  self.mask = mask;
  self.value = value;
  self.source = source;
  warps[warp_index].waiting |= 1u << lane;
  try_complete(warp_index, lane);
  yield(*self.fiber);
  return self.result;
}

}  // namespace standin
