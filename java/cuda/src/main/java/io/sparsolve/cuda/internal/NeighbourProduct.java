package io.sparsolve.cuda.internal;

import static jcuda.jcusparse.cusparseIndexBase.CUSPARSE_INDEX_BASE_ZERO;
import static jcuda.jcusparse.cusparseIndexType.CUSPARSE_INDEX_32I;
import static jcuda.jcusparse.cusparseOperation.CUSPARSE_OPERATION_NON_TRANSPOSE;
import static jcuda.jcusparse.cusparseOrder.CUSPARSE_ORDER_ROW;
import static jcuda.jcusparse.cusparseSpMMAlg.CUSPARSE_SPMM_CSR_ALG2;

import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import jcuda.Pointer;
import jcuda.cudaDataType;
import jcuda.jcusparse.JCusparse;
import jcuda.jcusparse.cusparseConstDnMatDescr;
import jcuda.jcusparse.cusparseConstSpMatDescr;
import jcuda.jcusparse.cusparseDnMatDescr;
import jcuda.jcusparse.cusparseSpMatDescr;

/**
 * out = x·L for a symmetric sparse L, by cuSPARSE's SpMM. A block read by rows is its transpose, so
 * this is L·xᵀ with nothing moved. That is the layout which cuSPARSE recommends, with the algorithm
 * meant for it. It does not promise the same bits on every run.
 */
final class NeighbourProduct {
  /** Some releases fail on a product wider than a grid may be, so wide ones are cut. */
  private static final int WIDEST = 1 << 15;

  private final CudaEngine engine;
  private final SparseBlas library;
  private final SparseBlock matrix;
  private final int type;

  NeighbourProduct(CudaEngine engine, SparseBlock matrix) {
    this.engine = engine;
    this.matrix = matrix;
    library = engine.sparseBlas();
    type = engine.precision() == Precision.F64 ? cudaDataType.CUDA_R_64F : cudaDataType.CUDA_R_32F;
  }

  /** Returns a block whose columns all start on 16 bytes, which some releases need. */
  static Block operand(Workspace workspace, int rows, int columns) {
    return workspace.block(4 * Math.ceilDiv(rows, 4), columns).rowRange(0, rows);
  }

  /** Both blocks must come from {@link #operand}. */
  void multiply(Block x, Block out) {
    for (int first = 0; first < x.rows(); first += WIDEST) {
      int count = Math.min(WIDEST, x.rows() - first);
      multiplyPart(x.rowRange(first, count), out.rowRange(first, count));
    }
  }

  private void multiplyPart(Block x, Block out) {
    try (Workspace descriptors = engine.call()) {
      cusparseConstSpMatDescr links = describeMatrix(descriptors);
      cusparseConstDnMatDescr source = describe(descriptors, x).asConst();
      cusparseDnMatDescr result = describe(descriptors, out);
      Pointer one = Pointers.scalar(1, engine.precision());
      Pointer zero = Pointers.scalar(0, engine.precision());
      int plain = CUSPARSE_OPERATION_NON_TRANSPOSE;
      int algorithm = CUSPARSE_SPMM_CSR_ALG2;
      long[] bytes = new long[1];
      library.call(
          "cusparseSpMM_bufferSize",
          handle ->
              JCusparse.cusparseSpMM_bufferSize(
                  handle, plain, plain, one, links, source, zero, result, type, algorithm, bytes));
      try (Scratch scratch = engine.scratch(bytes[0])) {
        Pointer buffer = Pointers.at(scratch.address());
        library.call(
            "cusparseSpMM",
            handle ->
                JCusparse.cusparseSpMM(
                    handle, plain, plain, one, links, source, zero, result, type, algorithm,
                    buffer));
      }
    }
  }

  private cusparseConstSpMatDescr describeMatrix(Workspace owner) {
    cusparseSpMatDescr created = new cusparseSpMatDescr();
    library.call(
        "cusparseCreateCsr",
        _ ->
            JCusparse.cusparseCreateCsr(
                created,
                matrix.rows(),
                matrix.columns(),
                matrix.values().size(),
                Pointers.at(matrix.rowStarts().address()),
                Pointers.at(matrix.columnIndices().address()),
                Pointers.to(matrix.values()),
                CUSPARSE_INDEX_32I,
                CUSPARSE_INDEX_32I,
                CUSPARSE_INDEX_BASE_ZERO,
                type));
    cusparseConstSpMatDescr links = created.asConst();
    owner.own(() -> Check.sparse("cusparseDestroySpMat", JCusparse.cusparseDestroySpMat(links)));
    return links;
  }

  /**
   * Since CUDA 11.6, SpMM takes a single vector to be contiguous whatever its leading dimension. So
   * a lone row brings the padding below it, whose product lands in the padding of the result.
   */
  private cusparseDnMatDescr describe(Workspace owner, Block x) {
    cusparseDnMatDescr created = new cusparseDnMatDescr();
    library.call(
        "cusparseCreateDnMat",
        _ ->
            JCusparse.cusparseCreateDnMat(
                created,
                x.columns(),
                Math.max(x.rows(), 2),
                x.stride(),
                Pointers.to(x),
                type,
                CUSPARSE_ORDER_ROW));
    owner.own(
        () ->
            Check.sparse(
                "cusparseDestroyDnMat", JCusparse.cusparseDestroyDnMat(created.asConst())));
    return created;
  }
}
