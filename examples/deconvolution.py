"""Find the molecules in a blurred and noisy microscope image, which data/simulate.py made."""

from pathlib import Path

import numpy as np
import pictures
import sparsolve

photo, lens, molecules = (
    np.loadtxt(Path(__file__).parent / f"data/{name}.csv", delimiter=",")
    for name in ("photo", "lens", "molecules")
)

result = sparsolve.recover(sparsolve.operators.blur(photo.shape, lens), photo, nonnegative=True)

error = np.linalg.norm(result.x - molecules) / np.linalg.norm(molecules)
print(f"{np.sum((result.x > 0.25) & (molecules > 0))} of 36 molecules are on the right pixel")
print(f"Error: {error:.1%}, which it estimates at {result.estimated_error:.1%}")

titled = {"Through the lens": photo / 1.5, "Recovered": result.x, "The true molecules": molecules}
pictures.images(titled, white=1, width=3.2, height=3.45)
pictures.save()
