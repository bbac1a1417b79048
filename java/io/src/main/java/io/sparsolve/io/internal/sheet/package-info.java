/** Tables in binary formats, which are rewritten as text for the one reader of tables. */
@NullMarked
package io.sparsolve.io.internal.sheet;

import org.jspecify.annotations.NullMarked;
