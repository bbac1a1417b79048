/** The losses of a linear model, each defined once for the solvers and the kernels. */
@NullMarked
package io.sparsolve.internal.loss;

import org.jspecify.annotations.NullMarked;
