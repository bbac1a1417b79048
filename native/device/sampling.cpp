#include "sampling.h"

#include <algorithm>
#include <bitset>
#include <cstring>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "arena.h"
#include "block.h"

namespace standin::sampling {

bool active;

namespace {

constexpr uintptr_t sector_bytes = 32, page_bytes = 1 << 14;
// Far longer than any watchdog allows, so there is no point in counting on.
constexpr uint64_t longest_chain = 50'000'000;

using Sectors = std::bitset<page_bytes / sector_bytes>;

struct OldValue {
  void* at;
  uint64_t bits;
  size_t bytes;
};

struct Tally {
  std::unordered_map<uintptr_t, Sectors> pages;
  std::pair<uintptr_t, Sectors*> recent[4096] = {};
  std::vector<OldValue> overwritten;
  uint64_t reads[max_block_threads] = {}, nearby[max_block_threads] = {};
};

Tally* tally;

void touch(uintptr_t address) {
  uintptr_t page = address / page_bytes;
  auto& recent = tally->recent[page % std::size(tally->recent)];
  if (recent.first != page || !recent.second) recent = {page, &tally->pages[page]};
  (*recent.second)[address % page_bytes / sector_bytes] = true;
}

}  // namespace

void begin_block() {
  tally = new Tally;
  active = true;
}

void access(uintptr_t address, size_t bytes, bool writes) {
  touch(address);
  if (!writes) {
    if (++tally->reads[current_thread] > longest_chain) kernel_fault(CUDA_ERROR_LAUNCH_TIMEOUT, "it runs too long");
    return;
  }
  nearby_step();
  for (size_t done = 0; done < bytes; done += sizeof(uint64_t)) {
    OldValue old{reinterpret_cast<void*>(address + done), 0, std::min(bytes - done, sizeof(uint64_t))};
    memcpy(&old.bits, old.at, old.bytes);
    tally->overwritten.push_back(old);
  }
}

void nearby_step() {
  if (active) ++tally->nearby[current_thread];
}

BlockCost end_block(bool keep_scratch) {
  active = false;
  for (auto old = tally->overwritten.rbegin(); old != tally->overwritten.rend(); ++old) {
    if (!keep_scratch || !is_device_address(old->at)) memcpy(old->at, &old->bits, old->bytes);
  }
  BlockCost cost{0, std::accumulate(tally->reads, std::end(tally->reads), uint64_t{0}),
                 *std::max_element(tally->reads, std::end(tally->reads)),
                 *std::max_element(tally->nearby, std::end(tally->nearby))};
  for (auto& page : tally->pages) cost.bytes += sector_bytes * page.second.count();
  delete tally;
  return cost;
}

}  // namespace standin::sampling
