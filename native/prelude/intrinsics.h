// Barriers, warp operations, atomics and bit operations.

inline void* memcpy(void* to, const void* from, size_t bytes) {
  standin_kernel_check_copy(to, from, bytes);
  return __builtin_memcpy(to, from, bytes);
}

inline void* memset(void* to, int value, size_t bytes) {
  standin_kernel_check_copy(to, nullptr, bytes);
  return __builtin_memset(to, value, bytes);
}

extern "C" __attribute__((visibility("default"))) int printf(const char*, ...);
[[noreturn]] inline void __trap() { standin_kernel_trap("the kernel trapped"); }
#define assert(condition) ((condition) ? (void)0 : standin_kernel_trap("assertion failed: " #condition))

inline void __syncthreads(int line = __builtin_LINE()) { standin_kernel_barrier(line, false); }
inline int __syncthreads_count(int predicate, int line = __builtin_LINE()) {
  return standin_kernel_barrier(line, predicate);
}
inline int __syncthreads_or(int predicate, int line = __builtin_LINE()) {
  return standin_kernel_barrier(line, predicate) != 0;
}
inline int __syncthreads_and(int predicate, int line = __builtin_LINE()) {
  return standin_kernel_barrier(line, !predicate) == 0;
}

inline void __threadfence() { standin_kernel_fence(); }
inline void __threadfence_block() {}
inline void __threadfence_system() { standin_kernel_fence(); }

inline void __syncwarp(unsigned mask = ~0u) { standin_kernel_warp(standin::WarpOperation::synchronise, mask, 0, 0); }
inline unsigned __ballot_sync(unsigned mask, int predicate) {
  return static_cast<unsigned>(standin_kernel_warp(standin::WarpOperation::ballot, mask, predicate != 0, 0));
}
inline int __any_sync(unsigned mask, int predicate) { return __ballot_sync(mask, predicate) != 0; }
inline int __all_sync(unsigned mask, int predicate) { return __ballot_sync(mask, !predicate) == 0; }

namespace standin {

inline int lane() { return (threadIdx.x + blockDim.x * (threadIdx.y + blockDim.y * threadIdx.z)) % 32; }

// The first lane of this lane's group of `width`.
inline int group(int width) {
  if (width < 1 || width > 32 || (width & (width - 1)) != 0)
    standin_kernel_trap("a shuffle's width is not a power of 2 up to 32");
  return lane() & -width;
}

template <class T>
T shuffle(unsigned mask, T value, int source) {
  static_assert(sizeof(T) == 4 || sizeof(T) == 8, "only numbers can be shuffled");
  if constexpr (sizeof(T) == 4) {
    return __builtin_bit_cast(
        T, unsigned(standin_kernel_warp(WarpOperation::shuffle, mask, __builtin_bit_cast(unsigned, value), source)));
  } else {
    return __builtin_bit_cast(
        T, standin_kernel_warp(WarpOperation::shuffle, mask, __builtin_bit_cast(unsigned long long, value), source));
  }
}

template <class T>
STANDIN_UNCHECKED T atomic_read(T* address) {
  standin_kernel_check_atomic(address, sizeof(T));
  return *address;
}

template <class T>
STANDIN_UNCHECKED void atomic_write(T* address, T value) {
  *address = value;
}

}  // namespace standin

// The unary plus promotes small integers, as CUDA's overloads do.
template <class T>
auto __shfl_sync(unsigned mask, T value, int source, int width = 32) {
  return standin::shuffle(mask, +value, standin::group(width) + (source & (width - 1)));
}

template <class T>
auto __shfl_down_sync(unsigned mask, T value, unsigned delta, int width = 32) {
  int source = standin::lane() + int(delta % 32);
  return standin::shuffle(mask, +value, source < standin::group(width) + width ? source : standin::lane());
}

template <class T>
auto __shfl_up_sync(unsigned mask, T value, unsigned delta, int width = 32) {
  int source = standin::lane() - int(delta % 32);
  return standin::shuffle(mask, +value, source >= standin::group(width) ? source : standin::lane());
}

template <class T>
auto __shfl_xor_sync(unsigned mask, T value, int lanes, int width = 32) {
  int source = standin::lane() ^ (lanes & 31);
  return standin::shuffle(mask, +value, source < standin::group(width) + width ? source : standin::lane());
}

// Exactly the types that CUDA offers on every architecture from sm_60.
#define STANDIN_ATOMIC(name, T, result)        \
  inline T name(T* address, T value) {         \
    T old = standin::atomic_read(address);     \
    standin::atomic_write<T>(address, result); \
    return old;                                \
  }
#define STANDIN_INTEGER_ATOMICS(T)                              \
  STANDIN_ATOMIC(atomicAdd, T, old + value)                     \
  STANDIN_ATOMIC(atomicExch, T, value)                          \
  inline T atomicCAS(T* address, T expected, T value) {         \
    T old = standin::atomic_read(address);                      \
    if (old == expected) standin::atomic_write(address, value); \
    return old;                                                 \
  }                                                             \
  STANDIN_SIGNED_ATOMICS(T)
#define STANDIN_SIGNED_ATOMICS(T)                         \
  STANDIN_ATOMIC(atomicMin, T, value < old ? value : old) \
  STANDIN_ATOMIC(atomicMax, T, value > old ? value : old) \
  STANDIN_ATOMIC(atomicAnd, T, old& value)                \
  STANDIN_ATOMIC(atomicOr, T, old | value)                \
  STANDIN_ATOMIC(atomicXor, T, old ^ value)
STANDIN_INTEGER_ATOMICS(int)
STANDIN_INTEGER_ATOMICS(unsigned)
STANDIN_INTEGER_ATOMICS(unsigned long long)
STANDIN_SIGNED_ATOMICS(long long)
STANDIN_ATOMIC(atomicAdd, float, old + value)
STANDIN_ATOMIC(atomicAdd, double, old + value)
STANDIN_ATOMIC(atomicExch, float, value)
STANDIN_ATOMIC(atomicSub, int, old - value)
STANDIN_ATOMIC(atomicSub, unsigned, old - value)
STANDIN_ATOMIC(atomicInc, unsigned, old >= value ? 0 : old + 1)
STANDIN_ATOMIC(atomicDec, unsigned, old == 0 || old > value ? value : old - 1)

// Cache hints.
template <class T>
T __ldg(const T* address) {
  return *address;
}
template <class T>
T __ldcg(const T* address) {
  return *address;
}
template <class T>
T __ldcs(const T* address) {
  return *address;
}
template <class T>
T __ldcv(const T* address) {
  return *address;
}
template <class T>
void __stcg(T* address, T value) {
  *address = value;
}
template <class T>
void __stcs(T* address, T value) {
  *address = value;
}

inline int __popc(unsigned x) { return __builtin_popcount(x); }
inline int __popcll(unsigned long long x) { return __builtin_popcountll(x); }
inline int __ffs(int x) { return __builtin_ffs(x); }
inline int __ffsll(long long x) { return __builtin_ffsll(x); }
inline int __clz(int x) { return x == 0 ? 32 : __builtin_clz(x); }
inline int __clzll(long long x) { return x == 0 ? 64 : __builtin_clzll(x); }
inline unsigned __umulhi(unsigned a, unsigned b) { return static_cast<unsigned>(1ull * a * b >> 32); }
inline unsigned long long __umul64hi(unsigned long long a, unsigned long long b) {
  return static_cast<unsigned long long>(static_cast<unsigned __int128>(a) * b >> 64);
}

inline unsigned __brev(unsigned x) {
  unsigned reversed = 0;
  for (int bit = 0; bit < 32; ++bit) reversed = reversed << 1 | (x >> bit & 1);
  return reversed;
}

inline int __float_as_int(float x) { return __builtin_bit_cast(int, x); }
inline unsigned __float_as_uint(float x) { return __builtin_bit_cast(unsigned, x); }
inline float __int_as_float(int x) { return __builtin_bit_cast(float, x); }
inline float __uint_as_float(unsigned x) { return __builtin_bit_cast(float, x); }
inline long long __double_as_longlong(double x) { return __builtin_bit_cast(long long, x); }
inline double __longlong_as_double(long long x) { return __builtin_bit_cast(double, x); }
inline int __double2hiint(double x) { return static_cast<int>(__double_as_longlong(x) >> 32); }
inline int __double2loint(double x) { return static_cast<int>(__double_as_longlong(x)); }
inline double __hiloint2double(int high, int low) {
  return __builtin_bit_cast(double, 1ull * unsigned(high) << 32 | unsigned(low));
}
