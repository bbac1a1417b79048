/** Cross-checks of every kernel and solver against the reference, for the doctor and the tests. */
@NullMarked
package io.sparsolve.checks.internal;

import org.jspecify.annotations.NullMarked;
