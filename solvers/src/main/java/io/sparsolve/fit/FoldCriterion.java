package io.sparsolve.fit;

/** What cross-validation minimises over the rows that are held out. */
public enum FoldCriterion {
  /** The mean loss. That of {@link Loss#POISSON} is half the deviance. */
  LOSS,
  /** The share of the rows that are put in a wrong class. */
  ERROR,
  /** One minus the area under the ROC curve, for two classes. */
  AUC
}
