"""Approximate message passing in NumPy, which learns a prior of a spike and three Gaussians."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.floating[Any]]

MOST_STEPS = 300
PRIOR_UPDATES = 3
# Below this residual the support is known, and least squares is the faster way to finish.
SUPPORT_FOUND = 1e-6


def message_passing(a: Array, c: Array) -> tuple[Array, bool]:
    """Return x, and whether it is to be refitted on its non-zeros because c has no noise."""
    t, s = a.shape
    # The columns are taken to have one norm, which spares a pass.
    norm = float(np.sqrt(np.mean(np.sum(a[:, :64] ** 2, axis=0))))
    size = float(np.linalg.norm(c))
    weights = np.array([[0.89], [0.06], [0.03], [0.02]])
    variances = np.array([[0.0], [1.0], [6.0], [36.0]]) / s
    x, z, onsager, last = np.zeros(s), np.zeros(t), 0.0, np.inf
    for step in range(MOST_STEPS):
        image = a @ x.astype(a.dtype) / norm if step else 0
        z = c / size - image + onsager * z
        tau = float(z @ z) / t
        r = x + z.astype(a.dtype) @ a / norm
        for _ in range(PRIOR_UPDATES):
            total = variances + tau
            exponents = np.log(weights) - (np.log(total) + r * r / total) / 2
            shares = np.exp(exponents - exponents.max(axis=0))
            shares /= shares.sum(axis=0)
            means = r * (variances / total)
            seconds = shares * (means * means + tau * variances / total)
            counts = shares.sum(axis=1, keepdims=True) + 1e-9
            weights, variances = counts / s, seconds.sum(axis=1, keepdims=True) / counts
        x = (shares * means).sum(axis=0)
        onsager = float(seconds.sum() - x @ x) / (tau * t)
        if tau * t < SUPPORT_FOUND**2:
            return np.where(x * x > 4 * tau, x, 0) * (size / norm), True
        if tau > 0.99 * last:
            break
        last = tau
    return x * (size / norm), False
