/** Generated data for linear models. */
@NullMarked
package io.sparsolve.data.internal.fit;

import org.jspecify.annotations.NullMarked;
