/** Recovery problems of the kinds that instruments give, and the suite that solves them. */
@NullMarked
package io.sparsolve.bench.internal.problems;

import org.jspecify.annotations.NullMarked;
