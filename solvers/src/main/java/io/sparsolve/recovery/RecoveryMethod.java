package io.sparsolve.recovery;

/** The algorithms that {@link Recovery} can run. */
public enum RecoveryMethod {
  /** Tries methods in order of cost, and returns the best of their answers. Needs no parameter. */
  AUTO("auto"),
  /** LADMP until the support settles, and then least squares on the support. */
  F_LADMP("f-ladmp"),
  /** The linearised alternating direction method with penalisation. */
  LADMP("ladmp"),
  /** The linearised alternating direction method, which need not converge on this problem. */
  LADM("ladm"),
  /** Matching pursuit. */
  MP("mp"),
  /** Weak matching pursuit. */
  WMP("wmp"),
  /** Orthogonal matching pursuit. */
  OMP("omp"),
  /** Iterative hard thresholding. Needs the sparsity. */
  IHT("iht"),
  /** Hard thresholding pursuit. Needs the sparsity. */
  HTP("htp"),
  /** Minimises ‖x‖₁ instead of the number of non-zeros. */
  BASIS_PURSUIT("basis-pursuit"),
  /** Approximate message passing with a learned prior, for an A whose entries look independent. */
  AMP("amp"),
  /** Vector approximate message passing, which also suits an ill-conditioned A. */
  VAMP("vamp"),
  /** The lasso path, with a least-squares refit at each weight. */
  LASSO("lasso"),
  /** Expectation propagation, which suits columns that are nearly parallel. */
  EP("ep"),
  /** F-LADMP by the paper's own rule, without the schedule and working set of {@link #F_LADMP}. */
  PAPER_F_LADMP("paper-f-ladmp");

  private final String label;

  RecoveryMethod(String label) {
    this.label = label;
  }

  /** Returns the name used on the command line and in results. */
  @Override
  public String toString() {
    return label;
  }
}
