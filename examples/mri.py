"""Recover a head scan from the few radial lines of its Fourier transform that a quick scan takes.

The slice comes with Matplotlib. Its measurements are simulated, with noise.
"""

import gzip

import numpy as np
import pictures
import sparsolve
from matplotlib.cbook import get_sample_data

with gzip.open(get_sample_data("s1045.ima.gz", asfileobj=False)) as file:
    head = np.frombuffer(file.read(), ">u2").reshape(256, 256).astype(float)

angles = np.linspace(0, np.pi, 48, endpoint=False)
points = np.rint(np.outer(np.exp(1j * angles), np.linspace(-127, 127, 1000)))
measured = np.zeros(head.shape, bool)
measured[points.real.astype(int), points.imag.astype(int)] = True
noise = np.random.default_rng(0).normal(size=(256, 256, 2)) @ [0.5, 0.5j]
kspace = (np.fft.fft2(head, norm="ortho") + noise) * measured

scanner = sparsolve.operators.fourier(head.shape, measured)
result = sparsolve.recover(scanner, kspace, basis="gradient")

plain, recovered = abs(np.fft.ifft2(kspace, norm="ortho")), abs(result.x)
before, after = (np.linalg.norm(x - head) / np.linalg.norm(head) for x in (plain, recovered))
print(f"Error of the inverse transform: {before:.0%}")
print(f"Error of the recovery: {after:.0%}, which it estimates at {result.estimated_error:.0%}")

titled = {
    f"Measured: {measured.mean():.0%} of frequencies": np.fft.fftshift(measured) * head.max(),
    f"Inverse transform: error {before:.0%}": plain,
    f"Recovered: error {after:.0%}": recovered,
    "The full scan": head,
}
pictures.images(titled, white=head.max())
pictures.save()
