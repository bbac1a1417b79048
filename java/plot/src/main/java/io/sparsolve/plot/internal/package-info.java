/**
 * Figures of one or more panels, written as PNG or SVG. Panels draw on a small {@code Canvas}, so
 * that in SVG labels remain searchable text and no font has to be installed.
 */
@NullMarked
package io.sparsolve.plot.internal;

import org.jspecify.annotations.NullMarked;
