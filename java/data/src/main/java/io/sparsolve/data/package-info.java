/** What files mean: samples for a model, saved models, images, graphs and decision processes. */
@NullMarked
package io.sparsolve.data;

import org.jspecify.annotations.NullMarked;
