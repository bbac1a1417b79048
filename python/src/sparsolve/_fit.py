"""Sparse linear models, with every loss and penalty of the library."""

from typing import Any

from numpy.typing import ArrayLike

from sparsolve._arrays import MatrixLike, dense
from sparsolve._call import Several, solve
from sparsolve._values import matrix
from sparsolve.results import FitResult, PathResult

_SELECTING = ("l1", "l0", "mcp", "scad")


def fit(X: MatrixLike, y: ArrayLike, *, loss: str = "squared", **options: Any) -> FitResult:
    """Minimise the mean of loss(yᵢ, xᵢᵀw + b) plus penalties on w, as ``sparsolve fit`` does.

    Parameters
    ----------
    X : array, sparse matrix or kept matrix of shape (samples, features)
    y : array of shape (samples,)
        The targets, which are −1 or 1 for the logistic loss.
    loss : str
        A loss of ``sparsolve fit --loss``.
    **options
        The weight of one of `l1`, `l0`, `mcp` and `scad`; the ridge weight `l2`; `intercept`,
        `standardising`, and the keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    FitResult
        With `coefficients`, `intercept`, `objective` and `gap`.
    """
    arguments = {"X": matrix("X", X), "y": dense("y", y, 1)}
    return solve(FitResult, "fit", arguments, _objective(loss, options))


def fit_path(
    X: MatrixLike,
    y: ArrayLike,
    *,
    along: str = "l1",
    loss: str = "squared",
    length: int | None = None,
    folds: int | None = None,
    **options: Any,
) -> PathResult:
    """Fit a model at each weight of a path, and with `folds` choose one by cross-validation.

    The penalty `along` takes `length` weights, in equal ratios down from the least that selects
    nothing. If that penalty is also given a weight, the path ends there. The other parameters are
    those of `fit`.
    """
    arguments = {"X": matrix("X", X), "y": dense("y", y, 1), "along": along}
    options.update(length=length, folds=folds)
    return solve(PathResult, "fit_path", arguments, _objective(loss, options))


def _objective(loss: str, options: dict[str, Any]) -> dict[str, Any]:
    weights = {name: options.pop(name, None) for name in (*_SELECTING, "l2")}
    penalties = [(name, weight) for name, weight in weights.items() if weight is not None]
    if len(selecting := [name for name, _ in penalties if name in _SELECTING]) > 1:
        raise ValueError(f"{' and '.join(selecting)} cannot be combined; only l2 adds to another")
    return {"loss": loss, "penalty": Several(penalties), **options}
