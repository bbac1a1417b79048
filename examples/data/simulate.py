"""Write the simulated files that the README and the tutorial read, into the current folder."""

import numpy as np
from scipy.signal import fftconvolve


def microscope() -> None:
    """Blur 36 molecules with a Gaussian lens, and add noise."""
    rng = np.random.default_rng(0)
    molecules = np.zeros((48, 48))
    molecules[3:-3, 3:-3].flat[rng.choice(42 * 42, 36, replace=False)] = rng.uniform(0.5, 1, 36)
    bell = np.exp(-(np.arange(-6, 7) ** 2) / (2 * 1.8**2))
    lens = np.outer(bell, bell)
    photo = fftconvolve(molecules, lens, "same") + rng.normal(0, 0.02, molecules.shape)
    np.savetxt("molecules.csv", molecules, "%.4g", ",")
    np.savetxt("lens.csv", lens, "%.4g", ",")
    np.savetxt("photo.csv", photo, "%.3f", ",")


def pooled_tests() -> None:
    """Mix each of 120 samples into six of 48 pools, and read the pools on three days."""
    rng = np.random.default_rng(0)
    pools = rng.permuted(np.tile(np.arange(48)[:, None] < 6, 120), axis=0).astype(int)
    names = ",".join(f"s{number:03}" for number in range(120))
    np.savetxt("pools.csv", pools, "%d", ",", header=names, comments="")
    for day, positives in ("monday", 4), ("tuesday", 4), ("friday", 26):
        loads = np.zeros(120)
        loads[rng.choice(120, positives, replace=False)] = rng.integers(20, 100, positives)
        readings = pools @ loads + rng.normal(0, 0.5, 48)
        if day == "tuesday":
            readings[[9, 30, 41]] += 150
        np.savetxt(f"{day}.csv", readings, "%.2f", header="reading", comments="")
        print(day, {int(sample): int(loads[sample]) for sample in np.flatnonzero(loads)})


microscope()
pooled_tests()
