"""What the solvers return. Results are plain Python objects, and they pickle.

A result has an attribute for every method of the Java result, in snake case. The annotations here
name the main ones, and ``vars(result)`` has them all.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from sparsolve._arrays import Array


class _Fields:
    def __init__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)

    def __repr__(self) -> str:
        first = [name for name in ("status", "method") if name in vars(self)]
        names = dict.fromkeys([*first, *vars(self)])
        fields = ", ".join(f"{name}={_brief(vars(self)[name])}" for name in names)
        return f"{type(self).__name__}({fields})"

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _brief(value: Any) -> str:
    if hasattr(value, "shape"):
        return f"<array of shape {value.shape}>"
    if isinstance(value, list):
        return f"<list of {len(value)}>"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


class Progress(_Fields):
    """The state of a run after a step. The first of `measures` is the one that it stops on."""

    method: str
    iteration: int
    seconds: float
    fraction: float
    measures: dict[str, float]


class Result(_Fields):
    """What every solver reports.

    `status` is "converged", "iteration_limit", "time_limit", "diverged" or "stalled". Only the
    first means that the solver met its target; the others come with a `ConvergenceWarning`.
    """

    status: str
    method: str
    backend: str
    iterations: int
    setup_seconds: float
    solve_seconds: float

    def _explanation(self) -> str | None:
        """Return why the run did not converge, where the result knows more than its status."""
        return None


class RecoveryResult(Result):
    """A sparse `x` with A·x ≈ c.

    `exact` says that x fits c to rounding error with too few non-zeros for that to be chance.
    `estimated_error` is the estimated relative distance from the true signal, and `residual` is
    ‖Ax − c‖/‖c‖. With several right-hand sides these describe the worst, and `columns` has a
    dictionary for each. `posterior_mean` says that x is dense, because an average of sparse fits
    beats each of them. `doubt` is why x cannot be trusted, or None.
    """

    solution: Array
    exact: bool
    estimated_error: float
    posterior_mean: bool
    doubt: str | None
    residual: float
    nonzeros: int
    noise: float
    columns: list[dict[str, Any]]

    @property
    def x(self) -> Array:
        """The solution: a vector for a vector c, or else a column for each right-hand side."""
        return self.solution

    @property
    def support(self) -> Array:
        """The positions at which x, or any column of it, is not zero."""
        return np.flatnonzero(self.x.reshape(len(self.x), -1).any(axis=1))

    def _explanation(self) -> str | None:
        return self.doubt


class CodingResult(Result):
    """Sparse `codes`, a SciPy array with a column for each signal, and each one's ‖y − Dw‖."""

    codes: Any
    residuals: Array


class LearningResult(Result):
    """A `dictionary` D of unit columns, and sparse `codes` W with D·W ≈ Y."""

    dictionary: Array
    codes: Any
    objective: float
    residual: float


class RestorationResult(Result):
    """An `image` in the shape and units of the input, neither rounded nor clipped."""

    image: Array
    dictionary: Array
    sigma: float


class FitResult(Result):
    """A linear model. `gap`, where there is one, bounds how far `objective` is above its least.

    A multinomial model has a row of `coefficients` and an `intercept` for each class.
    """

    coefficients: Array
    intercept: float | Array
    objective: float
    gap: float | None
    separable: bool

    def _explanation(self) -> str | None:
        return "the classes are separable, so add a penalty" if self.separable else None


class PathResult(FitResult):
    """The `chosen` model of a path, and a row of `coefficient_path` for each of `weights`."""

    weights: Array
    chosen: int
    coefficient_path: Array
    intercept_path: Array
    held_out_losses: Array
    standard_errors: Array


class GossipResult(Result):
    """The agents' common `solution`, and what it cost. `last_iterates` has a column for each."""

    solution: Array
    intercept: float
    objective: float
    last_iterates: Array
    gradients: int
    communication_rounds: int

    @property
    def x(self) -> Array:
        """The solution."""
        return self.solution


class AveragingResult(Result):
    """Each agent's estimate of the average, in the shape of the input."""

    values: Array
    communication_rounds: int


class MdpResult(Result):
    """Each state's action, or −1 if it has none, and its value to within `error_bound`.

    With a horizon these are of the first stage, and the `by_stage` arrays have a row for each.
    """

    policy: Array
    values: Array
    policy_by_stage: Array
    values_by_stage: Array
    error_bound: float
