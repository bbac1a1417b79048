// What a compiled kernel and the stand-in's driver know of each other. It includes nothing, as kernels cannot.
#ifndef STANDIN_ABI_H
#define STANDIN_ABI_H

struct uint3 {
  unsigned x, y, z;
};

namespace standin {

constexpr unsigned max_shared_bytes = 99 * 1024;
constexpr unsigned shared_margin = 256;  // forbidden bytes on each side of a shared variable

struct Builtins {
  uint3 thread_index, block_index, block_size, grid_size;
  bool describing;  // the kernel is only to report its launch bounds
};

struct KernelEntry {
  const char* name;
  void (*invoke)(void* const* parameters);
  unsigned parameter_count;
  const unsigned* parameter_sizes;
  // The module's own addresses, which hold its constants and its shared variables.
  const char *image_begin, *image_end;
  char* dynamic_shared;
};

enum class WarpOperation { synchronise, ballot, shuffle };

}  // namespace standin

#pragma GCC visibility push(default)
extern "C" {
void standin_kernel_enrol(const standin::KernelEntry* entry);
void standin_kernel_describe(unsigned max_threads);
void standin_kernel_declare_shared(void* start, unsigned long bytes);
// Returns the number of threads whose predicate is true.
int standin_kernel_barrier(int line, bool predicate);
unsigned long long standin_kernel_warp(standin::WarpOperation operation, unsigned mask, unsigned long long value,
                                       int source);
void standin_kernel_fence();
void standin_kernel_check_atomic(const void* address, unsigned long bytes);
[[noreturn]] void standin_kernel_trap(const char* reason);
void standin_kernel_check_copy(const void* to, const void* from, unsigned long bytes);
}
#pragma GCC visibility pop

#endif
