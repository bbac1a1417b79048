// What the driver does for cuBLAS and cuSPARSE.
#include "../common/operand.h"
#include "state.h"

namespace standin {
namespace {

Context& context_of(const LibraryHandle& handle) {
  Context& context = current_context();
  require(handle.context == &context && handle.generation == context.generation, CUDA_ERROR_INVALID_CONTEXT,
          "the handle was created in another context than the current one");
  return context;
}

}  // namespace

void bind_to_current_context(LibraryHandle& handle) {
  Context& context = current_context();
  forbid_during_capture();  // the real libraries allocate here
  handle.context = &context;
  handle.generation = context.generation;
}

void destroy_library_handle(const LibraryHandle& handle) {
  Context& context = static_cast<Context&>(*handle.context);
  bool outlived = handle.generation != context.generation;
  forbid_during_capture();
  retire(handle);
  require(!outlived, CUDA_ERROR_CONTEXT_IS_DESTROYED, "the handle has outlived its context");
  if (context.sticky == CUDA_SUCCESS) run_everything(context);
}

void submit_library_call(const LibraryHandle& handle, const char* function, LibraryCost cost,
                         std::function<void()> work) {
  Context& context = context_of(handle);
  if (auditing()) return audit_library_call(function, cost);
  submit(context, stream_of(context, handle.stream), {function, std::move(work), "library_calls", 1});
}

}  // namespace standin
