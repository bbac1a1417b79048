package io.sparsolve.recovery.internal;

import org.jspecify.annotations.Nullable;

/**
 * How far an answer can be believed.
 *
 * @param error the estimate of ‖x − truth‖/‖truth‖
 * @param noise the standard deviation of the noise, over ‖c‖
 * @param isMean whether x is a posterior mean, and not a sparse fit
 * @param doubt why the answer should not be used, and what would help; or null
 */
record Trust(double error, double noise, boolean isMean, @Nullable String doubt) {
  /** An estimate can be half the true error, and an error of a half makes x useless. */
  static final double MOST_ERROR = 0.25;

  /** With fewer rows than unknowns, a residual above this may be signal that was not found. */
  private static final double MOST_UNEXPLAINED = 0.4;

  /**
   * For a fit that is exact, or that nobody had time to examine: a small residual is no evidence.
   */
  static Trust byResidual(Sensing sensing, SparseFit fit, boolean exact) {
    double noise = fit.residual() / Math.sqrt(Math.max(1, sensing.rows() - fit.size()));
    return new Trust(exact ? fit.residual() : 1, exact ? 0 : noise, false, null);
  }

  static Trust of(Task task, Posterior posterior, SparseFit fit, boolean isMean) {
    Sensing sensing = task.sensing;
    double[] x = fit.dense(sensing.columns());
    double error = posterior.typicalError(sensing, x);
    double risk = posterior.risk(sensing, x);
    Trust plain = byResidual(sensing, fit, false);
    double noise = isMean ? Math.sqrt(posterior.noise()) : plain.noise();
    return new Trust(error, noise, isMean, doubt(task, fit, risk, posterior.noise()));
  }

  private static @Nullable String doubt(Task task, SparseFit fit, double error, double noise) {
    Goal goal = task.goal;
    Sensing sensing = task.sensing;
    double unexplained = Math.min(1, Math.sqrt(noise * sensing.rows()));
    boolean mayHideSignal =
        sensing.rows() < sensing.liveColumns().length && !goal.acceptsResidual();
    if (fit.size() == 0 && !goal.isNoisy()) {
      return "no column of A stands out from noise in c; check that A and c belong together, or add rows";
    }
    if (goal.noise().isPresent()
        && !goal.isWithinNoise(Math.min(fit.residual(), unexplained) / 1.5)) {
      return "no sparse x comes within the stated noise; raise it, or leave it out to have it estimated";
    }
    if (mayHideSignal && Math.hypot(unexplained, error) > MOST_UNEXPLAINED && unexplained > error) {
      return "x explains too little of c, and the rest may be signal; add rows, or state the noise if it is that large";
    }
    if (error <= MOST_ERROR || (fit.size() == 0 && goal.isWithinNoise(1 / 1.5))) {
      return null;
    }
    return 4L * fit.size() > sensing.rows()
        ? "x has too many non-zeros for these rows and this noise; add rows, or use a basis in which it is sparser"
        : "quite different x fit c about equally well; it would help to have less noise, columns that are less alike, or known signs";
  }
}
