package io.sparsolve.recovery.internal;

/**
 * One right-hand side's x, as an {@link Instrument} lists it, and how its search ended.
 *
 * @param outcome its noise is that of one real part of c
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record Signal(double[] values, Answers.Entry outcome) {}
