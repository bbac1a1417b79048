// Modules, their functions, and launches. A module is a shared object that enrols its kernels as it loads.
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "../common/image.h"
#include "../device/arena.h"
#include "../device/grid.h"
#include "state.h"

namespace standin {
namespace {

// Kept alive by queued work, which may outlast the module's handle.
struct Code {
  int file = -1;  // stays open so that its name, by which the loader knows it, is not reused
  void* library = nullptr;
  SharedCell* cells = nullptr;

  ~Code() {
    free(cells);
    if (library) dlclose(library);
    if (file >= 0) close(file);
  }
};

struct Function : Object {
  std::shared_ptr<Code> code;
  KernelEntry entry{};
  const Object* context = nullptr;
  int architecture = 0;
  unsigned max_threads = 0;
  unsigned static_shared_bytes = 0;  // known only once the kernel has run
  unsigned max_dynamic_shared_bytes = default_shared_bytes;
  unsigned shared_limit = default_shared_bytes;
  int carveout = -1;
};

struct Module : Object {
  std::vector<std::shared_ptr<Function>> functions;
};

std::vector<KernelEntry> enrolled;

// The image comes with no length. Passing it through a file turns a truncated one into an error, not a crash.
std::string read_untrusted(const char* start, size_t bytes) {
  require(bytes < (64u << 20), CUDA_ERROR_INVALID_IMAGE, "the image is damaged");
  std::string copy(bytes, '\0');
  int file = memfd_create("image", MFD_CLOEXEC);
  auto expected = static_cast<ssize_t>(bytes);
  bool complete = write(file, start, bytes) == expected && pread(file, copy.data(), bytes, 0) == expected;
  close(file);
  require(complete, CUDA_ERROR_INVALID_IMAGE, "the image is truncated");
  return copy;
}

std::string from_hexadecimal(const std::string& digits) {
  auto value = [](char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
  std::string bytes(digits.size() / 2, '\0');
  for (size_t i = 0; i < bytes.size(); ++i)
    bytes[i] = static_cast<char>(value(digits[2 * i]) * 16 + value(digits[2 * i + 1]));
  return bytes;
}

std::string unpack(const char* image, int& architecture) {
  bool is_ptx = strncmp(image, ptx_magic, strlen(ptx_magic)) == 0;
  require(is_ptx || strncmp(image, cubin_magic, strlen(cubin_magic)) == 0, CUDA_ERROR_INVALID_IMAGE,
          "the image was not made by the stand-in's NVRTC");
  image += strlen(is_ptx ? ptx_magic : cubin_magic);
  size_t bytes = 0;
  unsigned long long expected = 0;
  require(
      sscanf(read_untrusted(image, image_fields_length).c_str(), image_fields, &architecture, &bytes, &expected) == 3,
      CUDA_ERROR_INVALID_IMAGE, "the image is damaged");
  std::string payload = read_untrusted(image + image_fields_length, is_ptx ? 2 * bytes : bytes);
  if (is_ptx) payload = from_hexadecimal(payload);
  require(checksum(payload) == expected, CUDA_ERROR_INVALID_IMAGE, "the image is damaged");
  bool old_enough = architecture <= settings().card.major * 10 + settings().card.minor;
  require(old_enough && (is_ptx || architecture / 10 == settings().card.major),
          is_ptx ? CUDA_ERROR_INVALID_PTX : CUDA_ERROR_NO_BINARY_FOR_GPU, "the image is for another architecture");
  return payload;
}

std::shared_ptr<Code> load(const std::string& shared_object) {
  auto code = std::make_shared<Code>();
  code->file = memfd_create("kernels", MFD_CLOEXEC);
  require(write(code->file, shared_object.data(), shared_object.size()) == static_cast<ssize_t>(shared_object.size()),
          CUDA_ERROR_OPERATING_SYSTEM, "cannot write the module to memory");
  enrolled.clear();
  code->library = dlopen(format("/proc/self/fd/%d", code->file).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (!code->library) throw Refusal{CUDA_ERROR_INVALID_IMAGE, true, dlerror()};
  if (!enrolled.empty()) {
    code->cells = static_cast<SharedCell*>(calloc(enrolled[0].image_end - enrolled[0].image_begin, sizeof(SharedCell)));
    require(code->cells != nullptr, CUDA_ERROR_OUT_OF_MEMORY, "no host memory for the module");
  }
  return code;
}

unsigned launch_bound(const KernelEntry& entry, const Code& code) {
  unsigned bound = 0;
  try {
    bound = describe_kernel(entry, code.cells);
  } catch (const Fault&) {
    // Only a function that is no kernel runs its body when asked to describe itself.
  }
  require(bound > 0, CUDA_ERROR_INVALID_IMAGE, "a name expression is not a __global__ function");
  return std::min(bound, max_block_threads);
}

std::shared_ptr<Function> function_of(const Context& context, CUfunction handle) {
  auto function = find<Function>(handle);
  require(function && function->context == &context, CUDA_ERROR_INVALID_HANDLE,
          "the function is null, unloaded or of another context");
  return function;
}

int attribute_of(const Function& function, CUfunction_attribute attribute) {
  switch (attribute) {
    case CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK: return function.max_threads;
    case CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES: return function.static_shared_bytes;
    case CU_FUNC_ATTRIBUTE_CONST_SIZE_BYTES:
    case CU_FUNC_ATTRIBUTE_LOCAL_SIZE_BYTES: return 0;
    case CU_FUNC_ATTRIBUTE_NUM_REGS: return 32;
    case CU_FUNC_ATTRIBUTE_PTX_VERSION:
    case CU_FUNC_ATTRIBUTE_BINARY_VERSION: return function.architecture;
    case CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES: return function.max_dynamic_shared_bytes;
    case CU_FUNC_ATTRIBUTE_PREFERRED_SHARED_MEMORY_CARVEOUT: return function.carveout;
  }
  throw Refusal{CUDA_ERROR_INVALID_VALUE, true, format("the stand-in has no function attribute %u", attribute)};
}

void check_launch(const Function& function, uint3 grid, uint3 block, unsigned shared_bytes) {
  auto within = [](unsigned size, unsigned limit) { return size >= 1 && size <= limit; };
  require(within(grid.x, max_grid_width) && within(grid.y, max_grid_height) && within(grid.z, max_grid_height),
          CUDA_ERROR_INVALID_VALUE, "a grid dimension is zero or over the limit");
  require(within(block.x, max_block_threads) && within(block.y, max_block_threads) && within(block.z, max_block_depth),
          CUDA_ERROR_INVALID_VALUE, "a block dimension is zero or over the limit");
  require(block.x * block.y * block.z <= function.max_threads, CUDA_ERROR_INVALID_VALUE,
          "the block has more threads than the device or the kernel's launch bounds allow");
  require(shared_bytes <= function.max_dynamic_shared_bytes, CUDA_ERROR_INVALID_VALUE,
          "too much dynamic shared memory");
}

// The parameters' values at the time of the launch.
struct Arguments {
  std::string bytes;
  std::vector<void*> pointers;

  Arguments(const KernelEntry& kernel, void** parameters) {
    require(parameters || kernel.parameter_count == 0, CUDA_ERROR_INVALID_VALUE, "the parameters are null");
    for (unsigned i = 0; i < kernel.parameter_count; ++i) {
      require(parameters[i] && !is_device_address(parameters[i]), CUDA_ERROR_INVALID_VALUE,
              "a parameter must be a host pointer to its value");
      bytes.append(static_cast<const char*>(parameters[i]), kernel.parameter_sizes[i]);
    }
    for (unsigned i = 0, offset = 0; i < kernel.parameter_count; offset += kernel.parameter_sizes[i++])
      pointers.push_back(&bytes[offset]);
  }
};

}  // namespace

extern "C" {

void standin_kernel_enrol(const KernelEntry* entry) { enrolled.push_back(*entry); }

CUresult cuModuleLoadData(CUmodule* handle, const void* image) {
  return driver_call(__func__, [&] {
    Context& context = current_context();
    require(handle && image, CUDA_ERROR_INVALID_VALUE, "a null output or image");
    forbid_during_capture();
    Function prototype;
    prototype.context = &context;
    prototype.code = load(unpack(static_cast<const char*>(image), prototype.architecture));
    auto module = std::make_shared<Module>();
    for (const KernelEntry& entry : enrolled) {
      prototype.entry = entry;
      prototype.max_threads = launch_bound(entry, *prototype.code);
      module->functions.push_back(std::make_shared<Function>(prototype));
    }
    for (auto& function : module->functions) publish(function, nullptr, module.get());
    *handle = static_cast<CUmodule>(publish(module, "live_modules", &context));
  });
}

CUresult cuModuleUnload(CUmodule handle) {
  return driver_call(__func__, [&] {
    Context& context = current_context();
    auto module = owned<Module>(context, handle);
    forbid_during_capture();
    run_everything(context);
    retire(*module);
  });
}

CUresult cuModuleGetFunction(CUfunction* handle, CUmodule module, const char* name) {
  return driver_call(__func__, [&] {
    require(name != nullptr, CUDA_ERROR_INVALID_VALUE, "the name is null");
    for (auto& function : owned<Module>(current_context(), module)->functions) {
      if (strcmp(function->entry.name, name) != 0) continue;
      output(handle) = static_cast<CUfunction>(const_cast<void*>(function->handle));
      return;
    }
    throw Refusal{CUDA_ERROR_NOT_FOUND, true,
                  format("no kernel is called %s; a template needs its lowered name", name)};
  });
}

CUresult cuFuncGetAttribute(int* value, CUfunction_attribute attribute, CUfunction handle) {
  return driver_call(__func__,
                     [&] { output(value) = attribute_of(*function_of(current_context(), handle), attribute); });
}

CUresult cuFuncSetAttribute(CUfunction handle, CUfunction_attribute attribute, int value) {
  return driver_call(__func__, [&] {
    auto function = function_of(current_context(), handle);
    if (attribute == CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES) {
      require(value >= 0 && value + function->static_shared_bytes <= max_shared_bytes, CUDA_ERROR_INVALID_VALUE,
              "more shared memory than a block can have");
      function->max_dynamic_shared_bytes = value;
      function->shared_limit = max_shared_bytes;
    } else {
      require(attribute == CU_FUNC_ATTRIBUTE_PREFERRED_SHARED_MEMORY_CARVEOUT && value >= -1 && value <= 100,
              CUDA_ERROR_INVALID_VALUE, "the attribute cannot be set to that");
      function->carveout = value;
    }
  });
}

CUresult cuOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, CUfunction handle, int threads, size_t shared_bytes) {
  return driver_call(__func__, [&] {
    auto function = function_of(current_context(), handle);
    require(threads > 0, CUDA_ERROR_INVALID_VALUE, "the block size is not positive");
    bool fits =
        static_cast<unsigned>(threads) <= function->max_threads && shared_bytes <= function->max_dynamic_shared_bytes;
    const Profile& card = settings().card;
    int by_shared = static_cast<int>(card.shared_kibibytes * 1024 / (shared_bytes + 1024));
    output(blocks) = fits ? std::min({card.blocks, card.threads / threads, by_shared}) : 0;
  });
}

CUresult cuLaunchKernel(CUfunction handle, unsigned grid_x, unsigned grid_y, unsigned grid_z, unsigned block_x,
                        unsigned block_y, unsigned block_z, unsigned shared_bytes, CUstream stream, void** parameters,
                        void** extra) {
  return driver_call(__func__, [&] {
    Context& context = current_context();
    auto function = function_of(context, handle);
    uint3 grid{grid_x, grid_y, grid_z}, block{block_x, block_y, block_z};
    check_launch(*function, grid, block, shared_bytes);
    require(extra == nullptr, CUDA_ERROR_NOT_SUPPORTED, "the stand-in takes no packed parameters");
    auto arguments = std::make_shared<Arguments>(function->entry, parameters);
    Launch launch{&function->entry,       function->code->cells,     grid, block, shared_bytes,
                  function->shared_limit, arguments->pointers.data()};
    auto run = [function, arguments, launch, sampled = auditing()] {
      if (!find_object(function->handle)) throw Fault{CUDA_ERROR_LAUNCH_FAILED, "its module has been unloaded"};
      if (sampled) return audit_launch(launch);
      function->static_shared_bytes = std::max(function->static_shared_bytes, run_grid(launch));
    };
    submit(context, stream_of(context, stream), {function->entry.name, run, "launches", 1});
    // The operands of an audit change as soon as this returns.
    if (auditing()) run_everything(context);
  });
}

}  // extern "C"
}  // namespace standin
