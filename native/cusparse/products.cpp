// SpMV and SpMM. SpMV is SpMM with one column.
#include <cstring>

#include "descriptors.h"

namespace standin {
namespace {

// C = alpha op(A) op(B) + beta C, with the descriptors as they were at the call.
struct Product {
  Csr a;
  Dense b, c;
  bool transpose_a, transpose_b;
  bool spoilt = false;

  // Like the real size, it depends on the matrix, the operation and the width, and must be asked for.
  size_t buffer_bytes() const { return 8 * (1 + a.nonzeros / 256 + c.columns) + (transpose_a ? 64 : 0); }
};

bool is_transpose(cusparseOperation_t operation) {
  require_legal(operation <= CUSPARSE_OPERATION_CONJUGATE_TRANSPOSE, "unknown operation");
  require_supported(operation != CUSPARSE_OPERATION_CONJUGATE_TRANSPOSE, "a real matrix has no conjugate transpose");
  return operation == CUSPARSE_OPERATION_TRANSPOSE;
}

template <class T>
View<T> view(const Dense& dense) {
  return {static_cast<T*>(dense.values), dense.rows, dense.columns, dense.row_step, dense.column_step};
}

Product checked(Product p, cudaDataType type) {
  require_supported(p.a.type == type && p.b.type == type && p.c.type == type,
                    "the operands and the computation differ in type");
  int64_t rows = p.transpose_a ? p.a.columns : p.a.rows, inner = p.transpose_a ? p.a.rows : p.a.columns;
  View<char> b = view<char>(p.b).transposed(p.transpose_b);
  require_legal(rows == p.c.rows && inner == b.rows && b.columns == p.c.columns, "the shapes do not match");
  require_legal(p.c.writable, "the output has a const descriptor");
  return p;
}

Product vector_product(cusparseOperation_t operation, const void* a, const void* x, const void* y, cudaDataType type,
                       cusparseSpMVAlg_t algorithm) {
  require_supported(algorithm == CUSPARSE_SPMV_ALG_DEFAULT || algorithm == CUSPARSE_SPMV_CSR_ALG1 ||
                        algorithm == CUSPARSE_SPMV_CSR_ALG2,
                    "the algorithm is not for CSR");
  Product p =
      checked({lookup<Csr>(a), lookup<DenseVector>(x), lookup<DenseVector>(y), is_transpose(operation), false}, type);
  // In CUDA 12 the real one is reported to go wrong on these shapes, and to report success.
  p.spoilt = algorithm == CUSPARSE_SPMV_CSR_ALG2 && (p.a.rows == 1 || p.a.columns == 1);
  return p;
}

Product matrix_product(cusparseOperation_t op_a, cusparseOperation_t op_b, const void* a, const void* b, const void* c,
                       cudaDataType type, cusparseSpMMAlg_t algorithm) {
  require_supported(algorithm == CUSPARSE_SPMM_ALG_DEFAULT || algorithm == CUSPARSE_SPMM_CSR_ALG1 ||
                        algorithm == CUSPARSE_SPMM_CSR_ALG2 ||
                        (algorithm == CUSPARSE_SPMM_CSR_ALG3 && !is_transpose(op_a)),
                    "the algorithm is not for CSR, or not for its transpose");
  Product p = checked(
      {lookup<Csr>(a), lookup<DenseMatrix>(b), lookup<DenseMatrix>(c), is_transpose(op_a), is_transpose(op_b)}, type);
  // Since CUDA 11.6 the real one ignores the gaps, and silently gives a wrong answer.
  int64_t b_step = p.transpose_b ? p.b.column_step : p.b.row_step;
  require_supported(p.c.columns != 1 || (b_step == 1 && p.c.row_step == 1), "a single vector must be contiguous");
  return p;
}

template <class Index>
void check_structure(const Csr& a) {
  check_device_range(a.offsets, (a.rows + 1) * sizeof(Index), sizeof(Index), "the row offsets");
  check_device_range(a.indices, a.nonzeros * sizeof(Index), sizeof(Index), "the column indices");
  auto *offsets = static_cast<const Index*>(a.offsets), *indices = static_cast<const Index*>(a.indices);
  int64_t base = a.base;
  bool valid = offsets[0] == base && offsets[a.rows] == a.nonzeros + base;
  for (int64_t row = 0; row < a.rows; ++row) valid &= offsets[row] <= offsets[row + 1];
  if (!valid)
    throw Fault{CUDA_ERROR_ILLEGAL_ADDRESS, "the row offsets do not rise from the base to the number of nonzeros"};
  for (int64_t k = 0; k < a.nonzeros; ++k) valid &= indices[k] >= base && indices[k] < a.columns + base;
  if (!valid) throw Fault{CUDA_ERROR_ILLEGAL_ADDRESS, "a column index is out of range"};
}

template <class T, class Index>
void accumulate(const Csr& a, bool transpose, T alpha, View<T> b, View<T> c) {
  if (a.rows == 0) return;
  check_structure<Index>(a);
  check_device_range(a.values, a.nonzeros * sizeof(T), sizeof(T), "the sparse values");
  auto *offsets = static_cast<const Index*>(a.offsets), *indices = static_cast<const Index*>(a.indices);
  auto* values = static_cast<const T*>(a.values);
  int64_t base = a.base;
  for (int64_t j = 0; j < c.columns; ++j) {
    for (int64_t row = 0; row < a.rows; ++row) {
      for (int64_t k = offsets[row] - base; k < offsets[row + 1] - base; ++k) {
        int64_t column = indices[k] - base;
        c(transpose ? column : row, j) += alpha * values[k] * b(transpose ? row : column, j);
      }
    }
  }
}

template <class T>
void submit_typed(const SparseHandle& sparse, const char* function, const Product& p, const void* alpha_at,
                  const void* beta_at, void* buffer) {
  Scalar<T> alpha(sparse, alpha_at, CUSPARSE_STATUS_INVALID_VALUE),
      beta(sparse, beta_at, CUSPARSE_STATUS_INVALID_VALUE);
  View<T> b = view<T>(p.b).transposed(p.transpose_b), c = view<T>(p.c);
  require_legal(!overlap(b, c), "the output overlaps the input");
  require_legal(buffer != nullptr, "the buffer is null, but its size is not zero");
  double products = static_cast<double>(p.a.nonzeros) * c.columns;
  double bytes = p.a.nonzeros * (sizeof(T) + 4.0) + sizeof(T) * (b.rows + c.rows) * static_cast<double>(c.columns);
  submit_library_call(sparse, function, {bytes, products}, [=] {
    check_device_range(buffer, p.buffer_bytes(), sizeof(T), "the buffer");
    memset(buffer, poison, p.buffer_bytes());
    b.check("the dense input"), c.check("the output");
    scale(c, beta.get());
    if (p.spoilt) return;
    (p.a.index_type == CUSPARSE_INDEX_32I ? accumulate<T, int32_t> : accumulate<T, int64_t>)(p.a, p.transpose_a,
                                                                                             alpha.get(), b, c);
  });
}

void submit_sparse(cusparseHandle_t handle, const char* function, const Product& p, const void* alpha, const void* beta,
                   void* buffer) {
  (p.a.type == CUDA_R_32F ? submit_typed<float> : submit_typed<double>)(lookup<SparseHandle>(handle), function, p,
                                                                        alpha, beta, buffer);
}

size_t query_buffer(cusparseHandle_t handle, const Product& p, const void* alpha, const void* beta) {
  lookup<SparseHandle>(handle);
  require_legal(alpha && beta, "a scalar's pointer is null");
  return p.buffer_bytes();
}

}  // namespace

extern "C" {

cusparseStatus_t cusparseSpMV_bufferSize(cusparseHandle_t handle, cusparseOperation_t operation, const void* alpha,
                                         cusparseConstSpMatDescr_t a, cusparseConstDnVecDescr_t x, const void* beta,
                                         cusparseDnVecDescr_t y, cudaDataType type, cusparseSpMVAlg_t algorithm,
                                         size_t* bytes) {
  return sparse_call(__func__, [&] {
    destination(bytes) = query_buffer(handle, vector_product(operation, a, x, y, type, algorithm), alpha, beta);
  });
}

cusparseStatus_t cusparseSpMV(cusparseHandle_t handle, cusparseOperation_t operation, const void* alpha,
                              cusparseConstSpMatDescr_t a, cusparseConstDnVecDescr_t x, const void* beta,
                              cusparseDnVecDescr_t y, cudaDataType type, cusparseSpMVAlg_t algorithm, void* buffer) {
  return sparse_call(__func__, [&] {
    submit_sparse(handle, "cusparseSpMV", vector_product(operation, a, x, y, type, algorithm), alpha, beta, buffer);
  });
}

cusparseStatus_t cusparseSpMM_bufferSize(cusparseHandle_t handle, cusparseOperation_t op_a, cusparseOperation_t op_b,
                                         const void* alpha, cusparseConstSpMatDescr_t a, cusparseConstDnMatDescr_t b,
                                         const void* beta, cusparseDnMatDescr_t c, cudaDataType type,
                                         cusparseSpMMAlg_t algorithm, size_t* bytes) {
  return sparse_call(__func__, [&] {
    destination(bytes) = query_buffer(handle, matrix_product(op_a, op_b, a, b, c, type, algorithm), alpha, beta);
  });
}

cusparseStatus_t cusparseSpMM(cusparseHandle_t handle, cusparseOperation_t op_a, cusparseOperation_t op_b,
                              const void* alpha, cusparseConstSpMatDescr_t a, cusparseConstDnMatDescr_t b,
                              const void* beta, cusparseDnMatDescr_t c, cudaDataType type, cusparseSpMMAlg_t algorithm,
                              void* buffer) {
  return sparse_call(__func__, [&] {
    submit_sparse(handle, "cusparseSpMM", matrix_product(op_a, op_b, a, b, c, type, algorithm), alpha, beta, buffer);
  });
}

}  // extern "C"
}  // namespace standin
