// Counters, injected failures, the table of handles, and the functions by which tests reach them.
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>

#include "state.h"

namespace standin {
namespace {

constexpr const char* running_counters[] = {
    "bytes_to_device", "bytes_to_host",  "bytes_on_device",  "launches",    "library_calls",
    "graph_launches",  "graph_nodes",    "synchronisations", "allocations", "injected_failures",
    "faults",          "leaked_objects", "compilations"};
constexpr const char* live_counters[] = {"live_device_allocations",
                                         "live_pinned_allocations",
                                         "live_contexts",
                                         "live_streams",
                                         "live_events",
                                         "live_modules",
                                         "live_graphs",
                                         "live_handles",
                                         "live_descriptors",
                                         "live_programs"};

struct Injection {
  long long calls_left = 0;
  unsigned status = 0;
};

struct Control {
  std::recursive_mutex lock;
  std::map<std::string, long long> counters;
  std::map<std::string, Injection> injections;
  long long allocations_left = 0;
  std::map<const void*, std::shared_ptr<Object>> objects;
  uintptr_t last_handle = 0x1000;
  std::string last_error;
};

// Never destroyed: other threads may still call in while the process exits.
Control& control = *new Control;
using Locked = std::lock_guard<std::recursive_mutex>;

long long from_environment(const char* name, long long otherwise) {
  const char* text = getenv(name);
  return text && *text ? atoll(text) : otherwise;
}

int within_device_limit(long long count) {
  return count < 0 ? 0 : count > max_devices ? max_devices : static_cast<int>(count);
}

long long memory_of(const Profile& card) { return static_cast<long long>(card.gibibytes) << 30; }

Settings default_settings() {
  return {within_device_limit(from_environment("SPARSOLVE_STANDIN_DEVICES", 1)),
          from_environment("SPARSOLVE_STANDIN_MEMORY", memory_of(profiles[0])), profiles[0]};
}

std::string without_version(const char* function) {
  const char* suffix = strstr(function, "_v2");
  return suffix ? std::string(function, suffix) : function;
}

void inject_failure(const std::string& function) {
  auto found = control.injections.find(function);
  if (found == control.injections.end() || --found->second.calls_left > 0) return;
  unsigned status = found->second.status;
  control.injections.erase(found);
  count("injected_failures");
  throw Refusal{status, false, "injected failure"};
}

bool starts_with(const std::string& text, const char* prefix) { return text.rfind(prefix, 0) == 0; }

}  // namespace

std::string format(const char* pattern, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, pattern);
  vsnprintf(text, sizeof text, pattern, arguments);
  va_end(arguments);
  return text;
}

Settings& settings() {
  static Settings current = default_settings();
  return current;
}

void count(const char* counter, long long amount) { control.counters[counter] += amount; }

bool allocation_must_fail() {
  if (control.allocations_left <= 0 || --control.allocations_left > 0) return false;
  count("injected_failures");
  return true;
}

unsigned run_call(const char* function, const Fallbacks* fallbacks, void (*body)(void*), void* closure) {
  Locked locked(control.lock);
  std::string name = without_version(function);
  ++control.counters[name];
  try {
    inject_failure(name);
    body(closure);
    return 0;
  } catch (const Refusal& refusal) {
    control.last_error = name + ": " + refusal.reason;
    return fallbacks && refusal.from_driver ? fallbacks->driver_refused : refusal.status;
  } catch (const std::exception& error) {
    control.last_error = name + ": " + error.what();
    return fallbacks ? fallbacks->internal_error : unsigned{CUDA_ERROR_UNKNOWN};
  }
}

void* publish(std::shared_ptr<Object> object, const char* live_counter, const Object* owner) {
  void* handle = reinterpret_cast<void*>(control.last_handle += 16);
  object->handle = handle;
  object->live_counter = live_counter;
  object->owner = owner;
  if (live_counter) count(live_counter);
  control.objects[handle] = object;
  return handle;
}

std::shared_ptr<Object> find_object(const void* handle) {
  auto found = control.objects.find(handle);
  return found == control.objects.end() ? nullptr : found->second;
}

void retire(const Object& object) {
  retire_children(object);
  if (object.live_counter) count(object.live_counter, -1);
  const void* handle = object.handle;  // erasing may free the object
  control.objects.erase(handle);
}

int retire_children(const Object& parent) {
  std::vector<std::shared_ptr<Object>> children;
  for (auto& entry : control.objects) {
    if (entry.second->owner == &parent) children.push_back(entry.second);
  }
  int live = 0;
  for (auto& child : children) {
    live += child->live_counter != nullptr;
    retire(*child);
  }
  return live;
}

extern "C" {

int sparsolve_standin() { return 1; }

long long standin_counter(const char* counter) {
  Locked locked(control.lock);
  std::string name = without_version(counter);
  bool known = name == "live_device_bytes" || starts_with(name, "cu") || starts_with(name, "nvrtc");
  long long live = 0;
  for (const char* each : live_counters) {
    live += control.counters[each];
    known |= name == each;
  }
  for (const char* each : running_counters) known |= name == each;
  return name == "live_objects" ? live : known ? control.counters[name] : -1;
}

void standin_reset_counters() {
  Locked locked(control.lock);
  for (auto& entry : control.counters) {
    if (!starts_with(entry.first, "live_")) entry.second = 0;
  }
}

void standin_reset() {
  Locked locked(control.lock);
  standin_reset_counters();
  control.injections.clear();
  control.allocations_left = 0;
  control.last_error.clear();
  settings() = default_settings();
}

void standin_fail_allocation(long long n) {
  Locked locked(control.lock);
  control.allocations_left = n;
}

void standin_fail_call(const char* function, long long n, int status) {
  Locked locked(control.lock);
  control.injections.erase(without_version(function));
  if (n > 0) control.injections[without_version(function)] = {n, static_cast<unsigned>(status)};
}

int standin_set_profile(const char* name) {
  Locked locked(control.lock);
  for (const Profile& card : profiles) {
    if (strcmp(card.name, name) != 0) continue;
    settings() = {settings().device_count, memory_of(card), card};
    return 0;
  }
  return -1;
}

void standin_set_total_memory(long long bytes) {
  Locked locked(control.lock);
  settings().total_memory = bytes;
}

void standin_set_device_count(int count) {
  Locked locked(control.lock);
  settings().device_count = within_device_limit(count);
}

void standin_set_compute_capability(int major, int minor) {
  Locked locked(control.lock);
  settings().card.major = major;
  settings().card.minor = minor;
}

const char* standin_last_error() {
  Locked locked(control.lock);
  thread_local std::string copy;
  copy = control.last_error;
  return copy.c_str();
}

}  // extern "C"
}  // namespace standin
