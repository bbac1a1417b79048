// cuBLAS's routines: the documented argument checks at the call, the bounds and the arithmetic when the work runs.
#include "arithmetic.h"
#include "handle.h"

namespace standin {
namespace {

// op(A), which has the given shape, of a column-major A.
template <class T>
View<T> matrix(const T* data, cublasOperation_t operation, int rows, int columns, int leading) {
  require_valid(operation <= CUBLAS_OP_C, "unknown operation");
  require_valid(rows >= 0 && columns >= 0, "a dimension is negative");
  bool transposed = operation != CUBLAS_OP_N;
  if (transposed) std::swap(rows, columns);
  require_valid(leading >= std::max(1, rows), "a leading dimension is less than the number of stored rows, or than 1");
  return View<T>{const_cast<T*>(data), rows, columns, 1, leading}.transposed(transposed);
}

// With a negative increment, the first element is the last in memory.
template <class T>
View<T> vector(const T* data, int64_t length, int increment) {
  require_valid(increment != 0, "an increment is zero");
  return {const_cast<T*>(data) + (increment < 0 && length > 0 ? (1 - length) * increment : 0), length, 1, increment, 0};
}

template <class T>
Scalar<T> scalar(const BlasHandle& blas, const T* pointer) {
  return Scalar<T>(blas, pointer, CUBLAS_STATUS_INVALID_VALUE);
}

template <class T>
void require_apart(const View<T>& output, const View<T>& input) {
  require_valid(!overlap(output, input), "the output overlaps an input");
}

template <class T>
void require_same_or_apart(const View<T>& output, const View<T>& input) {
  if (output.data != input.data || output.row_step != input.row_step || output.column_step != input.column_step)
    require_apart(output, input);
}

template <class T>
double entries_of(const View<T>& view) {
  return static_cast<double>(view.rows) * view.columns;
}

template <class... T>
double bytes_of(const View<T>&... views) {
  return ((entries_of(views) * sizeof(T)) + ...);
}

bool is_lower(cublasFillMode_t fill) {
  require_valid(fill <= CUBLAS_FILL_MODE_UPPER, "the fill mode is neither lower nor upper");
  return fill == CUBLAS_FILL_MODE_LOWER;
}

bool is_right(cublasSideMode_t side) {
  require_valid(side <= CUBLAS_SIDE_RIGHT, "unknown side");
  return side == CUBLAS_SIDE_RIGHT;
}

bool is_unit(cublasDiagType_t diagonal) {
  require_valid(diagonal <= CUBLAS_DIAG_UNIT, "unknown diagonal type");
  return diagonal == CUBLAS_DIAG_UNIT;
}

struct Batch {
  int count;
  long long a_stride, b_stride, c_stride;
};

constexpr Batch single{1, 0, 0, 0};

template <class T>
void submit_product(BlasHandle& blas, const char* function, const T* alpha, View<T> a, View<T> b, const T* beta,
                    View<T> c, Batch batch) {
  require_valid(batch.count >= 0, "the batch count is negative");
  if (c.empty() || batch.count == 0) return;
  require_valid(batch.count == 1 || !overlap(c, c.shifted(batch.c_stride)), "the outputs of the batch overlap");
  for (int i = 0; i < batch.count; ++i) {
    require_apart(c.shifted(i * batch.c_stride), a.shifted(i * batch.a_stride));
    require_apart(c.shifted(i * batch.c_stride), b.shifted(i * batch.b_stride));
  }
  LibraryCost cost{batch.count * bytes_of(a, b, c), batch.count * entries_of(c) * a.columns};
  submit_blas(blas, function, cost, [=, alpha = scalar(blas, alpha), beta = scalar(blas, beta)] {
    for (int i = 0; i < batch.count; ++i) {
      View<T> left = a.shifted(i * batch.a_stride), right = b.shifted(i * batch.b_stride),
              out = c.shifted(i * batch.c_stride);
      if (alpha.get() != 0) left.check("the left operand"), right.check("the right operand");
      out.check("the output");
      multiply(alpha.get(), left, right, beta.get(), out);
    }
  });
}

template <class T>
cublasStatus_t gemv(const char* function, cublasHandle_t handle, cublasOperation_t operation, int m, int n,
                    const T* alpha, const T* a, int lda, const T* x, int incx, const T* beta, T* y, int incy) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    View<T> op = operation == CUBLAS_OP_N ? matrix(a, operation, m, n, lda) : matrix(a, operation, n, m, lda);
    View<T> in = vector(x, op.columns, incx), out = vector(y, op.rows, incy);
    // Unlike gemm, gemv on an empty matrix leaves y alone, whatever beta is.
    if (!op.empty()) submit_product(blas, function, alpha, op, in, beta, out, single);
  });
}

template <class T>
cublasStatus_t gemm(const char* function, cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m,
                    int n, int k, const T* alpha, const T* a, int lda, const T* b, int ldb, const T* beta, T* c,
                    int ldc, Batch batch) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    submit_product(blas, function, alpha, matrix(a, op_a, m, k, lda), matrix(b, op_b, k, n, ldb), beta,
                   matrix(c, CUBLAS_OP_N, m, n, ldc), batch);
  });
}

template <class T>
cublasStatus_t syrk(const char* function, cublasHandle_t handle, cublasFillMode_t fill, cublasOperation_t operation,
                    int n, int k, const T* alpha, const T* a, int lda, const T* beta, T* c, int ldc) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    bool lower = is_lower(fill);
    View<T> in = matrix(a, operation, n, k, lda), out = matrix(c, CUBLAS_OP_N, n, n, ldc);
    if (out.empty()) return;
    require_apart(out, in);
    LibraryCost cost{bytes_of(in, out), entries_of(out) * k / 2};
    submit_blas(blas, function, cost, [=, alpha = scalar(blas, alpha), beta = scalar(blas, beta)] {
      if (alpha.get() != 0) in.check("A");
      out.check("C");
      multiply_symmetric(lower, alpha.get(), in, beta.get(), out);
    });
  });
}

template <class T>
cublasStatus_t trsm(const char* function, cublasHandle_t handle, cublasSideMode_t side, cublasFillMode_t fill,
                    cublasOperation_t operation, cublasDiagType_t diagonal, int m, int n, const T* alpha, const T* a,
                    int lda, T* b, int ldb) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    // X op(A) = B is solved as op(A)' X' = B'.
    bool right = is_right(side), unit = is_unit(diagonal), lower = is_lower(fill) ^ (operation != CUBLAS_OP_N) ^ right;
    int order = right ? n : m;
    View<T> triangle = matrix(a, operation, order, order, lda).transposed(right),
            out = matrix(b, CUBLAS_OP_N, m, n, ldb).transposed(right);
    if (out.empty()) return;
    require_apart(out, triangle);
    LibraryCost cost{bytes_of(triangle, out), entries_of(out) * order / 2};
    submit_blas(blas, function, cost, [=, alpha = scalar(blas, alpha)] {
      out.check("B");
      scale(out, alpha.get());
      if (alpha.get() == 0) return;
      triangle.check("A");
      solve_triangular(lower, unit, triangle, out);
    });
  });
}

template <class T>
cublasStatus_t trsv(const char* function, cublasHandle_t handle, cublasFillMode_t fill, cublasOperation_t operation,
                    cublasDiagType_t diagonal, int n, const T* a, int lda, T* x, int incx) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    bool unit = is_unit(diagonal), lower = is_lower(fill) ^ (operation != CUBLAS_OP_N);
    View<T> triangle = matrix(a, operation, n, n, lda), out = vector(x, n, incx);
    if (out.empty()) return;
    require_apart(out, triangle);
    submit_blas(blas, function, {bytes_of(triangle) / 2, entries_of(triangle) / 2}, [=] {
      triangle.check("A"), out.check("x");
      solve_triangular(lower, unit, triangle, out);
    });
  });
}

template <class T>
cublasStatus_t geam(const char* function, cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m,
                    int n, const T* alpha, const T* a, int lda, const T* beta, const T* b, int ldb, T* c, int ldc) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    View<T> left = matrix(a, op_a, m, n, lda), right = matrix(b, op_b, m, n, ldb),
            out = matrix(c, CUBLAS_OP_N, m, n, ldc);
    if (out.empty()) return;
    require_valid((a != c || (op_a == CUBLAS_OP_N && lda == ldc)) && (b != c || (op_b == CUBLAS_OP_N && ldb == ldc)),
                  "in place, the operand must be untransposed and have the output's leading dimension");
    require_same_or_apart(out, left), require_same_or_apart(out, right);
    LibraryCost cost{bytes_of(left, right, out), 2 * entries_of(out)};
    submit_blas(blas, function, cost, [=, alpha = scalar(blas, alpha), beta = scalar(blas, beta)] {
      T p = alpha.get(), q = beta.get();
      if (p != 0) left.check("A");
      if (q != 0) right.check("B");
      out.check("C");
      for (int64_t j = 0; j < n; ++j) {
        for (int64_t i = 0; i < m; ++i) out(i, j) = (p == 0 ? 0 : p * left(i, j)) + (q == 0 ? 0 : q * right(i, j));
      }
    });
  });
}

template <class T>
cublasStatus_t dgmm(const char* function, cublasHandle_t handle, cublasSideMode_t side, int m, int n, const T* a,
                    int lda, const T* x, int incx, T* c, int ldc) {
  return blas_call(function, handle, [&](BlasHandle& blas) {
    bool right = is_right(side);
    View<T> in = matrix(a, CUBLAS_OP_N, m, n, lda), out = matrix(c, CUBLAS_OP_N, m, n, ldc);
    // Here an increment of zero is allowed, and repeats one factor.
    View<T> factors = incx == 0 ? vector(x, 1, 1) : vector(x, right ? n : m, incx);
    if (out.empty()) return;
    require_same_or_apart(out, in), require_apart(out, factors);
    submit_blas(blas, function, {bytes_of(in, out), entries_of(out)}, [=] {
      in.check("A"), factors.check("x"), out.check("C");
      for (int64_t j = 0; j < n; ++j) {
        for (int64_t i = 0; i < m; ++i) out(i, j) = in(i, j) * factors(incx == 0 ? 0 : right ? j : i, 0);
      }
    });
  });
}

}  // namespace

#define STANDIN_ROUTINES(P, T)                                                                                        \
  cublasStatus_t cublas##P##gemv_v2(cublasHandle_t handle, cublasOperation_t operation, int m, int n, const T* alpha, \
                                    const T* a, int lda, const T* x, int incx, const T* beta, T* y, int incy) {       \
    return gemv("cublas" #P "gemv", handle, operation, m, n, alpha, a, lda, x, incx, beta, y, incy);                  \
  }                                                                                                                   \
  cublasStatus_t cublas##P##gemm_v2(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m,     \
                                    int n, int k, const T* alpha, const T* a, int lda, const T* b, int ldb,           \
                                    const T* beta, T* c, int ldc) {                                                   \
    return gemm("cublas" #P "gemm", handle, op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, single);        \
  }                                                                                                                   \
  cublasStatus_t cublas##P##gemmStridedBatched(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, \
                                               int m, int n, int k, const T* alpha, const T* a, int lda,              \
                                               long long a_stride, const T* b, int ldb, long long b_stride,           \
                                               const T* beta, T* c, int ldc, long long c_stride, int count) {         \
    return gemm(__func__, handle, op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc,                           \
                {count, a_stride, b_stride, c_stride});                                                               \
  }                                                                                                                   \
  cublasStatus_t cublas##P##syrk_v2(cublasHandle_t handle, cublasFillMode_t fill, cublasOperation_t operation, int n, \
                                    int k, const T* alpha, const T* a, int lda, const T* beta, T* c, int ldc) {       \
    return syrk("cublas" #P "syrk", handle, fill, operation, n, k, alpha, a, lda, beta, c, ldc);                      \
  }                                                                                                                   \
  cublasStatus_t cublas##P##trsm_v2(cublasHandle_t handle, cublasSideMode_t side, cublasFillMode_t fill,              \
                                    cublasOperation_t operation, cublasDiagType_t diagonal, int m, int n,             \
                                    const T* alpha, const T* a, int lda, T* b, int ldb) {                             \
    return trsm("cublas" #P "trsm", handle, side, fill, operation, diagonal, m, n, alpha, a, lda, b, ldb);            \
  }                                                                                                                   \
  cublasStatus_t cublas##P##trsv_v2(cublasHandle_t handle, cublasFillMode_t fill, cublasOperation_t operation,        \
                                    cublasDiagType_t diagonal, int n, const T* a, int lda, T* x, int incx) {          \
    return trsv("cublas" #P "trsv", handle, fill, operation, diagonal, n, a, lda, x, incx);                           \
  }                                                                                                                   \
  cublasStatus_t cublas##P##geam(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m, int n, \
                                 const T* alpha, const T* a, int lda, const T* beta, const T* b, int ldb, T* c,       \
                                 int ldc) {                                                                           \
    return geam(__func__, handle, op_a, op_b, m, n, alpha, a, lda, beta, b, ldb, c, ldc);                             \
  }                                                                                                                   \
  cublasStatus_t cublas##P##dgmm(cublasHandle_t handle, cublasSideMode_t side, int m, int n, const T* a, int lda,     \
                                 const T* x, int incx, T* c, int ldc) {                                               \
    return dgmm(__func__, handle, side, m, n, a, lda, x, incx, c, ldc);                                               \
  }

extern "C" {
STANDIN_ROUTINES(S, float)
STANDIN_ROUTINES(D, double)
}

}  // namespace standin
