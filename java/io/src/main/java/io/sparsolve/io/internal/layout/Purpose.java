package io.sparsolve.io.internal.layout;

/** What a delimited file is read as, which decides some doubtful layouts. */
public enum Purpose {
  MATRIX,
  /** A table whose rows stand alone, so that an empty one can be left out. */
  TABLE,
  /** A table whose rows match those of another file or of an output, so that every one counts. */
  ALIGNED,
  EDGES
}
