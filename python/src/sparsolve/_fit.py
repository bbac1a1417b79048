"""Sparse linear models, with every loss and penalty of the library."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import MatrixLike, targets
from sparsolve._call import Several, solve
from sparsolve._values import matrix
from sparsolve.results import FitResult, PathResult

F = TypeVar("F", bound=FitResult)

_SELECTING = ("l1", "l0", "mcp", "scad")


def fit(X: MatrixLike, y: ArrayLike, *, loss: str = "squared", **options: Any) -> FitResult:
    """Minimise the mean of loss(yᵢ, xᵢᵀw + b) plus penalties on w, as ``sparsolve fit`` does.

    Parameters
    ----------
    X : array, sparse matrix or kept matrix of shape (samples, features)
    y : array of shape (samples,)
        The targets, which are ±1, or 0 and 1, for the logistic loss; 0, 1, 2 … if multinomial.
    loss : str
        A loss of ``sparsolve fit --loss``.
    **options
        The weight of one of `l1`, `l0`, `mcp` and `scad`; the ridge weight `l2`; `intercept`,
        `standardising`, `nonnegative`, `sample_weight`, `offsets`, `unpenalised`, `groups`,
        `subset_size`, and the keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    FitResult
        With `coefficients`, `intercept`, `objective` and `gap`.
    """
    arguments = {"X": matrix("X", X), "y": targets(y, loss)}
    return _by_class(solve(FitResult, "fit", arguments, _objective(loss, options)))


def fit_path(
    X: MatrixLike,
    y: ArrayLike,
    *,
    along: str = "l1",
    loss: str = "squared",
    length: int | None = None,
    folds: int | ArrayLike | None = None,
    **options: Any,
) -> PathResult:
    """Fit a model at each weight of a path, and with `folds` choose one by cross-validation.

    The penalty `along` takes `length` weights, in equal ratios down from the least that selects
    nothing. If that penalty is also given a weight, the path ends there. `grid` gives the weights
    themselves. `folds` is their number, or each row's fold. `l1_ratio`, `criterion` and
    `one_standard_error` are as in the command, and the other parameters are those of `fit`.
    """
    arguments = {"X": matrix("X", X), "y": targets(y, loss), "along": along}
    if "weights" in options:
        raise TypeError("say sample_weight for the weights of rows, or grid for those of the path")
    options.update(length=length, weights=options.pop("grid", None))
    options["folds" if folds is None or np.ndim(folds) == 0 else "fold_of_row"] = folds
    result = _by_class(solve(PathResult, "fit_path", arguments, _objective(loss, options)))
    points = len(result.weights)
    result.coefficient_path = result.coefficient_path.reshape(points, *result.coefficients.shape)
    result.intercept_path = result.intercept_path.reshape(points, *np.shape(result.intercept))
    return result


def _by_class(result: F) -> F:
    """Give a multinomial model a row of coefficients and an intercept for each class."""
    if len(result.intercepts) > 1:
        result.coefficients = result.coefficients.reshape(len(result.intercepts), -1)
        result.intercept = result.intercepts
    return result


def _objective(loss: str, options: dict[str, Any]) -> dict[str, Any]:
    weights = {name: options.pop(name, None) for name in (*_SELECTING, "l2")}
    penalties = [(name, weight) for name, weight in weights.items() if weight is not None]
    if len(selecting := [name for name, _ in penalties if name in _SELECTING]) > 1:
        raise ValueError(f"{' and '.join(selecting)} cannot be combined; only l2 adds to another")
    return {"loss": loss, "penalty": Several(penalties), **options}
