/**
 * The Java side of the Python package. Options and results are found by their names, so a new
 * {@code withName} method or result method needs no code here.
 */
@NullMarked
package io.sparsolve.python.internal;

import org.jspecify.annotations.NullMarked;
