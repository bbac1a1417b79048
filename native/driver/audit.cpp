// The audit: launches and library calls are logged with their cost, and compute nothing.
#include <cstring>
#include <map>
#include <memory>

#include "../device/arena.h"
#include "state.h"

namespace standin {
namespace {

struct Sampled {
  uint64_t launches = 0;
  sampling::BlockCost cost{};
};

struct Audit {
  bool on = false;
  std::string log;
  std::map<std::string, Sampled> samples;
  // Opening and closing device memory at each launch would take longer than the audit itself.
  std::unique_ptr<DeviceAccess> access;
};

Audit& audit = *new Audit;

// The rows and columns of each view among the parameters, which follow its pointer; see kernels/common.cuh.
std::string shapes_of(const Launch& launch) {
  std::string shapes;
  for (unsigned i = 0; i < launch.kernel->parameter_count; ++i) {
    if (launch.kernel->parameter_sizes[i] >= 24) shapes.append(static_cast<const char*>(launch.parameters[i]) + 8, 8);
  }
  return shapes;
}

}  // namespace

bool auditing() { return audit.on; }

void audit_launch(const Launch& launch) {
  std::string line = format("%s %u %u %u", launch.kernel->name, launch.grid.x * launch.grid.y * launch.grid.z,
                            launch.block.x * launch.block.y * launch.block.z, launch.dynamic_shared_bytes);
  // Work depends on the data, so launches of one shape are sampled again, ever more rarely.
  Sampled& sampled = audit.samples[line + shapes_of(launch)];
  if (uint64_t n = ++sampled.launches; n == 1 || n == 3 || n % 512 == 32) {
    // A kernel that is no template makes lists of indices, on which the next launches' work depends.
    sampled.cost = sample_grid(launch, strncmp(launch.kernel->name, "_Z_", 3) != 0);
  }
  const sampling::BlockCost& cost = sampled.cost;
  audit.log += line + format(" %lu %lu %lu %lu\n", cost.bytes, cost.reads, cost.chain, cost.nearby);
}

void audit_library_call(const char* function, const LibraryCost& cost) {
  audit.log += format("%s 0 0 0 %.0f %.0f 0 0\n", function, cost.bytes, cost.products);
}

extern "C" {

void standin_audit(int on) { audit = {on != 0, "", {}, on ? std::make_unique<DeviceAccess>() : nullptr}; }

const char* standin_take_audit() {
  thread_local std::string taken;
  taken = std::move(audit.log);
  audit.log.clear();
  return taken.c_str();
}

}  // extern "C"
}  // namespace standin
