/** How much work each solver is expected to give a backend. */
@NullMarked
package io.sparsolve.workload.internal;

import org.jspecify.annotations.NullMarked;
