/** The search for the best subset of the features. */
@NullMarked
package io.sparsolve.fit.internal.subset;

import org.jspecify.annotations.NullMarked;
