"""What the scikit-learn estimators share."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils import check_array, check_random_state

from sparsolve._arrays import Array

FLOATS = [np.float64, np.float32]


class Estimator(BaseEstimator):  # type: ignore[misc]
    """Passes scikit-learn's usual parameters on as the solvers' keywords."""

    def _solver_options(self) -> dict[str, Any]:
        names = ("tol", "max_iter", "backend", "precision", "threads")
        options = {name: getattr(self, name, None) for name in names}
        state = getattr(self, "random_state", None)
        if state is not None and not isinstance(state, numbers.Integral):
            state = check_random_state(state).randint(2**31 - 1)
        return {**options, "seed": state, "progress": bool(getattr(self, "verbose", False))}


def row_weights(sample_weight: ArrayLike | None, rows: int) -> Array | None:
    """Return a weight for each row, or None if the rows are not weighted."""
    if sample_weight is None:
        return None
    if isinstance(sample_weight, numbers.Real):
        sample_weight = np.full(rows, sample_weight)
    weights: Array = check_array(
        sample_weight, ensure_2d=False, dtype=np.float64, input_name="sample_weight"
    )
    if weights.shape != (rows,):
        raise ValueError(f"sample_weight must have the shape ({rows},), not {weights.shape}")
    if weights.min() < 0:
        raise ValueError(f"sample_weight[{weights.argmin()}] is negative")
    if weights.max() == 0:
        raise ValueError("sample_weight is zero for every sample")
    return weights


def require_within(name: str, value: Any, least: float, most: float = np.inf) -> float:
    """Check a parameter that the library only sees multiplied by another."""
    if not isinstance(value, numbers.Real) or not least <= float(value) <= most:
        wanted = f"of at least {least}" if most == np.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be a number {wanted}, not {value!r}")
    return float(value)
