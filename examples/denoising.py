"""Restore a noisy and a damaged photograph, each from its own patches alone.

The portrait of Grace Hopper is the US Navy's, in the public domain, and comes with Matplotlib.
"""

import numpy as np
import pictures
import sparsolve
from matplotlib.cbook import get_sample_data
from PIL import Image

rng = np.random.default_rng(0)
with Image.open(get_sample_data("grace_hopper.jpg", asfileobj=False)) as photograph:
    clean = np.asarray(photograph.convert("L"), np.float32)[90:346, 136:392]
noisy = clean + 25 * rng.standard_normal(clean.shape, np.float32)
lost = rng.random(clean.shape) < 0.6
damaged = np.where(lost, 0, clean)

denoised = sparsolve.denoise(noisy)
inpainted = sparsolve.inpaint(damaged, lost, stride=2)

stages = {
    "Noisy": noisy,
    "Denoised": denoised.image,
    "60% lost": damaged,
    "Inpainted": inpainted.image,
}
titled = {
    f"{name}: {10 * np.log10(255**2 / np.mean((image - clean) ** 2)):.1f} dB": image
    for name, image in stages.items()
}
print(f"Estimated noise: {denoised.sigma:.1f}", *titled, sep="\n")
pictures.images(titled, white=255)
pictures.save()
