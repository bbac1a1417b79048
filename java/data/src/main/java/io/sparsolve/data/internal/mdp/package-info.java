/** The files that hold decision processes. */
@NullMarked
package io.sparsolve.data.internal.mdp;

import org.jspecify.annotations.NullMarked;
