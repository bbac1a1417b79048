/** Newton steps through factorisations, whose certificates hold whatever the conditioning. */
@NullMarked
package io.sparsolve.fit.internal.newton;

import org.jspecify.annotations.NullMarked;
