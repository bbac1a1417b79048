/** Images from a part of their Fourier transform, and from a blurred copy. */
@NullMarked
package io.sparsolve.bench.internal.imaging;

import org.jspecify.annotations.NullMarked;
