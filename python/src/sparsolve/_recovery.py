"""Sparse recovery."""

from typing import Any

from numpy.typing import ArrayLike

from sparsolve._arrays import MatrixLike, dense
from sparsolve._call import solve
from sparsolve._values import matrix
from sparsolve.results import RecoveryResult


def recover(
    A: MatrixLike,
    c: ArrayLike,
    *,
    method: str = "auto",
    sparsity: int | None = None,
    noise: float | None = None,
    nonnegative: bool = False,
    **options: Any,
) -> RecoveryResult:
    """Find the x with the fewest non-zeros that satisfies A·x = c, or explains c up to noise.

    Parameters
    ----------
    A : array, sparse matrix, operator or kept matrix of shape (t, s)
        An operator is one of `sparsolve.operators`, or anything with `shape`, `matvec` and
        `rmatvec`. A contiguous array of float64 or float32 is not copied.
    c : array of shape (t,) or (t, k)
        The measurements. Each column is a problem of its own.
    method : str
        A method of ``sparsolve recover --method``. The default needs no parameter.
    sparsity : int, optional
        The most non-zeros in a column of x.
    noise : float, optional
        The standard deviation of the noise in each entry of c, if it is known.
    nonnegative : bool
        Whether x may have no negative entry.
    **options
        The keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    RecoveryResult
        With `x`, `status`, `exact` and `estimated_error`.
    """
    measurements = dense("c", c, 1, 2)
    options.update(method=method, sparsity=sparsity, noise=noise, nonnegative=nonnegative)
    result = solve(RecoveryResult, "recover", {"A": matrix("A", A), "c": measurements}, options)
    if measurements.ndim == 1:
        result.solution = result.solution[:, 0]
    return result
