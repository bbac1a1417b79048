// NVRTC, modules, launches and what kernels can do.
#include <algorithm>
#include <cstdio>
#include <numeric>

#include "harness.h"

namespace {

const char* const expressions[] = {"affine<double>", "affine<float>", "block_sum<double>"};

nvrtcResult compile(nvrtcProgram& program, const char* source, const char* architecture, bool with_expressions) {
  const char *header = "constexpr int THREADS = 32 * WARPS;", *header_name = "threads.cuh";
  const char* options[] = {"--std=c++17", "-DWARPS=4", architecture};
  OK(nvrtcCreateProgram(&program, source, "kernels.cu", 1, &header, &header_name));
  for (const char* expression : expressions) {
    if (with_expressions) OK(nvrtcAddNameExpression(program, expression));
  }
  return nvrtcCompileProgram(program, 3, options);
}

struct Images {
  std::string cubin, ptx;
  std::vector<std::string> lowered;
};

Images build() {
  nvrtcProgram program;
  OK(compile(program, kernel_source.c_str(), "--gpu-architecture=sm_86", true));
  Images images;
  size_t bytes;
  OK(nvrtcGetCUBINSize(program, &bytes));
  images.cubin.resize(bytes);
  OK(nvrtcGetCUBIN(program, images.cubin.data()));
  OK(nvrtcGetPTXSize(program, &bytes));
  images.ptx.resize(bytes);
  OK(nvrtcGetPTX(program, images.ptx.data()));
  for (const char* expression : expressions) {
    const char* name;
    OK(nvrtcGetLoweredName(program, expression, &name));
    images.lowered.push_back(name);
  }
  OK(nvrtcDestroyProgram(&program));
  return images;
}

CUfunction kernel(std::string name) {
  static const Images images = build();
  for (size_t i = 0; i < std::size(expressions); ++i) {
    if (name == expressions[i]) name = images.lowered[i];
  }
  CUmodule module;
  CUfunction function;
  OK(cuModuleLoadData(&module, images.cubin.data()));
  OK(cuModuleGetFunction(&function, module, name.c_str()));
  return function;
}

struct Shape {
  unsigned blocks, threads, shared_bytes = 0;
};

template <class... Arguments>
CUresult launch(CUfunction function, Shape shape, Arguments... arguments) {
  void* parameters[] = {&arguments...};
  return cuLaunchKernel(function, shape.blocks, 1, 1, shape.threads, 1, 1, shape.shared_bytes, stream, parameters,
                        nullptr);
}

struct Affine {
  char tag;
  double scale;
  float shift;
};

template <class T>
std::vector<T> counting(size_t length) {
  std::vector<T> values(length);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

}  // namespace

TEST(parameters_follow_the_signature) {
  double* y = device<double>(3);
  float* z = device<float>(1);
  OK(launch(kernel("affine<double>"), {2, 1}, 3ll, Affine{1, 2, 0.5f}, upload(Doubles{1, 2, 3}), y));
  OK(launch(kernel("affine<float>"), {1, 128}, 1ll, Affine{0, 3, 1}, upload(std::vector<float>{2}), z));
  CHECK(holds(y, {3.5, 5.5, 7.5}) && holds(z, {7}) && standin_counter("launches") == 2);
}

TEST(grids_and_blocks_have_three_dimensions) {
  int* out = device<int>(720);
  void* parameters[] = {&out};
  OK(cuLaunchKernel(kernel("coordinates"), 2, 3, 4, 5, 3, 2, 0, stream, parameters, nullptr));
  CHECK(holds(out, counting<int>(720)));
}

TEST(launch_limits_are_enforced) {
  int* x = upload(counting<int>(1024));
  void* parameters[] = {&x};
  CUfunction reverse = kernel("reverse");
  CHECK(launch(reverse, {0, 1}, x) == CUDA_ERROR_INVALID_VALUE &&
        launch(reverse, {1, 1025}, x) == CUDA_ERROR_INVALID_VALUE);
  CHECK(cuLaunchKernel(reverse, 1, 65536, 1, 1, 1, 1, 4, stream, parameters, nullptr) == CUDA_ERROR_INVALID_VALUE);
  CHECK(launch(kernel("affine<double>"), {1, 65}, 0ll, Affine{}, x, x) == CUDA_ERROR_INVALID_VALUE);
  CHECK(launch(reverse, {1, 1024, 50000}, x) == CUDA_ERROR_INVALID_VALUE);
  OK(cuFuncSetAttribute(reverse, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, 50000));
  OK(launch(reverse, {1, 1024, 50000}, x));
  CHECK(holds(x, {1023, 1022, 1021}));
  OK(launch(kernel("misbehave"), {1, 1, 48 * 1024}, x, 0));
  CHECK(faults(CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES, "static"));
}

TEST(a_kernel_cannot_leave_its_memory) {
  OK(launch(kernel("coordinates"), {1, 33}, device<int>(32)));
  CHECK(faults(CUDA_ERROR_ILLEGAL_ADDRESS, "thread (32,0,0): write of 4 bytes"));
  OK(launch(kernel("affine<double>"), {1, 1}, 1ll, Affine{}, device<double>(1) - 1, device<double>(1)));
  CHECK(faults(CUDA_ERROR_ILLEGAL_ADDRESS, "read of 8 bytes"));
  int on_host;
  OK(launch(kernel("coordinates"), {1, 1}, &on_host));
  CHECK(faults(CUDA_ERROR_ILLEGAL_ADDRESS, "neither device nor pinned"));
  OK(launch(kernel("coordinates"), {1, 1}, static_cast<int*>(nullptr)));
  CHECK(faults(CUDA_ERROR_ILLEGAL_ADDRESS, "neither device nor pinned"));
  OK(launch(kernel("reverse"), {1, 32, 124}, device<int>(32)));
  CHECK(faults(CUDA_ERROR_ILLEGAL_ADDRESS, "dynamic shared"));
}

TEST(a_reduction_needs_each_of_its_barriers) {
  // Twice, for both orders of the threads.
  for (int fault : {0, 0, 1, 1, 2, 2}) {
    double* total = upload(Doubles{0});
    OK(launch(kernel("block_sum<double>"), {3, 128}, upload(counting<double>(384)), total, fault));
    CHECK(fault ? faults(CUDA_ERROR_LAUNCH_FAILED, "missing barrier") : holds(total, {383 * 192}));
  }
}

TEST(warp_operations_and_mathematics_give_the_documented_values) {
  int* out = device<int>(10);
  double* values = device<double>(4);
  OK(launch(kernel("exchange"), {1, 32}, out));
  OK(launch(kernel("mathematics"), {1, 1}, values));
  CHECK(holds(out, {11, 7, 9, 9, 12, 11, 1, 5, 1, 15}));
  CHECK(holds(values, {-1, 0, 4, 1273104}));
}

TEST(the_order_of_threads_changes_between_launches) {
  int *first = device<int>(8), *second = device<int>(8);
  OK(launch(kernel("take_turns"), {1, 8}, upload(Ints{0}), first));
  OK(launch(kernel("take_turns"), {1, 8}, upload(Ints{0}), second));
  Ints turns = download(first, 8);
  std::reverse(turns.begin(), turns.end());
  CHECK(holds(second, turns) && !holds(first, turns));
}

TEST(blocks_run_in_no_order) {
  int* turns = device<int>(64);
  OK(launch(kernel("take_turns"), {64, 1}, upload(Ints{0}), turns));
  Ints order = download(turns, 64);
  CHECK(!std::is_sorted(order.begin(), order.end()) && !std::is_sorted(order.rbegin(), order.rend()));
}

TEST(a_message_between_blocks_needs_both_fences) {
  for (int fault : {0, 1, 2}) {
    int* total = upload(Ints{0});
    OK(launch(kernel("last_block_sums"), {5, 1}, device<int>(5), upload(Ints{0}), total, fault));
    CHECK(fault ? faults(CUDA_ERROR_LAUNCH_FAILED, "missing fence") : holds(total, {10}));
  }
}

TEST(an_audit_counts_a_launch_and_undoes_it) {
  double *x = upload(Doubles(4096, 1)), *y = upload(Doubles(4096, 7));
  CUfunction affine = kernel("affine<double>");
  standin_audit(1);
  OK(launch(affine, {4, 64}, 4096ll, Affine{0, 2, 0}, x, y));
  unsigned blocks, threads;
  long bytes, chain;
  int fields = sscanf(standin_take_audit(), "%*s %u %u %*u %ld %*d %ld", &blocks, &threads, &bytes, &chain);
  standin_audit(0);
  CHECK(fields == 4 && blocks == 4 && threads == 64 && bytes == 2 * 4096 * 8 && chain == 16);
  CHECK(holds(y, Doubles(4096, 7)));
}

TEST(shared_memory_starts_poisoned_in_every_block) {
  int* x = upload(Ints{0, 0});
  OK(launch(kernel("misbehave"), {2, 64}, x, 0));
  CHECK(holds(x, {0, -1}));
}

TEST(undefined_behaviour_in_a_block_is_a_fault) {
  auto run = [](int fault) { return launch(kernel("misbehave"), {1, 64}, upload(Ints(4, 0)), fault) == CUDA_SUCCESS; };
  CHECK(run(1) && faults(CUDA_ERROR_ILLEGAL_INSTRUCTION, "only 40 of 64 threads"));
  CHECK(run(2) && faults(CUDA_ERROR_ILLEGAL_INSTRUCTION, "different barriers"));
  CHECK(run(3) && faults(CUDA_ERROR_ILLEGAL_INSTRUCTION, "reads lane 20"));
  CHECK(run(4) && faults(CUDA_ERROR_ILLEGAL_INSTRUCTION, "not every lane"));
  CHECK(run(5) && faults(CUDA_ERROR_ILLEGAL_ADDRESS, "thread (63,0,0)"));
  CHECK(run(6) && faults(CUDA_ERROR_ILLEGAL_ADDRESS, "outside a shared variable"));
  CHECK(run(7) && faults(CUDA_ERROR_LAUNCH_FAILED, "division by zero"));
  CHECK(run(8) && faults(CUDA_ERROR_MISALIGNED_ADDRESS, "kernels.cu"));
  CHECK(run(9) && faults(CUDA_ERROR_LAUNCH_FAILED, "missing barrier"));
  CHECK(run(10) && cuStreamSynchronize(stream) == CUDA_SUCCESS);
  CHECK(run(11) && faults(CUDA_ERROR_LAUNCH_FAILED, "missing barrier"));
}

TEST(images_are_cached_and_checked) {
  build();
  standin_reset_counters();
  Images images = build();
  CHECK(standin_counter("compilations") == 0);
  CUmodule module;
  CUfunction function;
  standin_set_compute_capability(9, 0);
  CHECK(cuModuleLoadData(&module, images.cubin.data()) == CUDA_ERROR_NO_BINARY_FOR_GPU);
  OK(cuModuleLoadData(&module, images.ptx.data()));
  CHECK(cuModuleGetFunction(&function, module, "affine<double>") == CUDA_ERROR_NOT_FOUND);
  images.cubin[images.cubin.size() / 2] ^= 1;
  CHECK(cuModuleLoadData(&module, images.cubin.data()) == CUDA_ERROR_INVALID_IMAGE);
}

TEST(compile_errors_are_logged) {
  nvrtcProgram program;
  CHECK(compile(program, "", "--gpu-architecture=sm_35", false) == NVRTC_ERROR_INVALID_OPTION);
  OK(nvrtcDestroyProgram(&program));
  CHECK(compile(program, "\n#include <cstdint>", "-arch=sm_60", false) == NVRTC_ERROR_COMPILATION);
  size_t bytes;
  OK(nvrtcGetProgramLogSize(program, &bytes));
  std::string log(bytes, '\0');
  OK(nvrtcGetProgramLog(program, log.data()));
  CHECK(log.find("kernels.cu:2") != std::string::npos);
  OK(nvrtcDestroyProgram(&program));
}
