"""Sparse coding and dictionary learning. Signals and atoms are columns."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import MatrixLike, dense
from sparsolve._call import solve
from sparsolve._values import matrix
from sparsolve.results import CodingResult, LearningResult


def batch_omp(
    dictionary: MatrixLike,
    signals: ArrayLike,
    sparsity: int | None = None,
    *,
    tol: float | None = None,
    **options: Any,
) -> CodingResult:
    """Code many signals on one dictionary by orthogonal matching pursuit.

    Parameters
    ----------
    dictionary : array or kept matrix of shape (n, atoms)
        The atoms may have any norms.
    signals : array of shape (n, k) or (n,)
    sparsity : int, optional
        The most atoms for a signal.
    tol : float, optional
        A signal's code ends as soon as ‖y − Dw‖ is within this. Give this, `sparsity` or both.
    **options
        The keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    CodingResult
        With sparse `codes` of shape (atoms, k), and `residuals`.
    """
    if sparsity is None and tol is None:
        raise ValueError("give sparsity, tol or both, so that a signal's code can end")
    columns = dense("signals", signals, 1, 2)
    if not (finite := np.isfinite(columns).all(axis=0)).all():
        raise ValueError(f"signal {np.argmin(finite)} has an entry that is NaN or infinite")
    arguments = {
        "dictionary": matrix("dictionary", dictionary),
        "signals": columns,
        "sparsity": max(len(columns), 1) if sparsity is None else sparsity,
    }
    return solve(CodingResult, "batch_omp", arguments, {**options, "tol": tol})


def learn_dictionary(
    signals: MatrixLike,
    atoms: int,
    *,
    sparsity: int | None = None,
    lam: float | None = None,
    method: str | None = None,
    start: ArrayLike | None = None,
    **options: Any,
) -> LearningResult:
    """Minimise ½‖Y − DW‖² + λ‖W‖₀ over dictionaries D of unit atoms and codes W.

    Parameters
    ----------
    signals : array or kept matrix of shape (n, k)
    atoms : int
        The number of columns of D.
    sparsity : int, optional
        The most atoms for a signal. Without this and `lam`, it is a tenth of n.
    lam : float, optional
        λ, the cost of each non-zero.
    method : str, optional
        A method of ``sparsolve learn --method``.
    start : array of shape (n, atoms), optional
        The first dictionary; by default, signals drawn at random.
    **options
        The keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    LearningResult
        With the `dictionary` and sparse `codes`.
    """
    first = None if start is None else dense("start", start, 2)
    options.update(sparsity=sparsity, lam=lam, method=method, start=first)
    arguments = {"signals": matrix("signals", signals), "atoms": atoms}
    return solve(LearningResult, "learn_dictionary", arguments, options)
