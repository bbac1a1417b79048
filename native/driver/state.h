// The driver's objects, and the rules that its files share.
#pragma once

#include <deque>
#include <functional>
#include <thread>
#include <vector>

#include "../common/call.h"
#include "../common/object.h"
#include "../common/operand.h"
#include "../device/grid.h"
#include "profiles.h"

namespace standin {

constexpr int max_devices = 8;
constexpr int max_pitch = 2147483647;

struct Settings {
  int device_count;
  long long total_memory;
  Profile card;
};

Settings& settings();
// True once, when an injected allocation failure is due.
bool allocation_must_fail();

bool auditing();
// Throws a Fault.
void audit_launch(const Launch& launch);
void audit_library_call(const char* function, const LibraryCost& cost);

struct Work {
  std::string name;
  std::function<void()> run;
  const char* counter = nullptr;  // what it adds to: launches, library calls or bytes
  long long amount = 0;
};

struct Stream;

// The point at which a stream has done its first `position` tasks.
struct Milestone {
  std::shared_ptr<Stream> stream;
  size_t position = 0;
};

struct Task {
  std::vector<Milestone> after;
  Work work;
};

struct Capture {
  CUstreamCaptureMode mode;
  std::thread::id thread;
  bool invalidated = false;
  std::vector<Work> nodes;
};

struct Stream : Object {
  bool blocking = true;  // ordered against the default stream
  bool destroyed = false;
  bool polled = false;
  std::deque<Task> pending;
  size_t done = 0;
  std::unique_ptr<Capture> capture;
};

using StreamRef = std::shared_ptr<Stream>;

struct Context : Object {
  int users = 0;
  bool active = false;
  unsigned generation = 0;  // how often it has been destroyed
  long long used_bytes = 0;
  CUresult sticky = CUDA_SUCCESS;
  std::string sticky_reason;
  std::vector<StreamRef> streams;  // the default stream first; destroyed ones stay until they are idle
};

Context* primary_contexts();
void require_initialised();
void require_device(CUdevice device);
// Refuses if there is none, or if it has faulted.
Context& current_context();
void refuse_if_faulted(const Context& context);
void record_fault(Context& context, const std::string& where, const Fault& fault);

template <class T>
std::shared_ptr<T> owned(const Context& context, const void* handle) {
  auto object = find<T>(handle);
  require(object != nullptr, CUDA_ERROR_INVALID_HANDLE, "the handle is null, destroyed or of another type");
  require(object->owner == &context, CUDA_ERROR_INVALID_HANDLE, "the handle belongs to another context");
  return object;
}

template <class T>
T& output(T* pointer) {
  require(pointer != nullptr, CUDA_ERROR_INVALID_VALUE, "an output pointer is null");
  return *pointer;
}

StreamRef stream_of(Context& context, CUstream handle);
Milestone end_of(const StreamRef& stream);
// Queues the work, or adds it to the stream's capture.
void submit(Context& context, const StreamRef& stream, Work work, std::vector<Milestone> after = {});
void run_until(Context& context, const Milestone& milestone);
void run_everything(Context& context);
// A counted wait by the host.
void synchronise(Context& context, const StreamRef& stream);

[[noreturn]] void break_capture(Capture& capture, CUresult status, const char* reason);
// For calls such as allocation, which a capture would silently leave out.
void forbid_during_capture();

}  // namespace standin
