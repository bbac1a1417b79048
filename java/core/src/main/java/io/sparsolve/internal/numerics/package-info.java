/** Numerical routines that several solvers share. */
@NullMarked
package io.sparsolve.internal.numerics;

import org.jspecify.annotations.NullMarked;
