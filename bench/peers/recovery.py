"""The peers of `sparsolve bench recovery`.

Each reads the files "a" and "c" and saves its answer as "x"; the harness judges the accuracy.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from amp import message_passing
from protocol import Reply, Request, serve, timed

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.floating[Any]]
    Indices = NDArray[np.intp]

HTP_STEPS = 100


def fits(residual: Array, c: Array) -> bool:
    return bool(np.linalg.norm(residual) <= 100 * np.finfo(c.dtype).eps * np.linalg.norm(c))


def columns_as_rows(a: Array, indices: Indices) -> Array:
    """Gather columns in whichever way is faster for the order of A."""
    return a.T[indices] if a.flags.f_contiguous else np.take(a, indices, axis=1).T


def scattered(a: Array, indices: Indices, values: Array) -> Array:
    x = np.zeros(a.shape[1], dtype=a.dtype)
    x[indices] = values
    return x


def htp(a: Array, c: Array, sparsity: int) -> Array:
    """Hard thresholding pursuit, with one pass over A for each step.

    Columns that stay in the support keep their place, so a step gathers, and multiplies into the
    Gram matrix, only those that enter. It stops on the residual, with no pass to confirm.
    """
    sample = a[:, :16]
    step = sample.shape[1] / float(np.sum(sample * sample))
    support = np.argpartition(np.abs(c @ a), -sparsity)[-sparsity:]
    block = np.ascontiguousarray(columns_as_rows(a, support))
    gram = block @ block.T
    for _ in range(HTP_STEPS):
        values = np.linalg.solve(gram, block @ c)
        x = scattered(a, support, values)
        residual = c - values @ block
        if fits(residual, c):
            break
        chosen = np.argpartition(np.abs(x + step * (residual @ a)), -sparsity)[-sparsity:]
        places = np.flatnonzero(~np.isin(support, chosen, kind="table"))
        if places.size == 0:
            break
        entering = np.sort(chosen[~np.isin(chosen, support, kind="table")])
        support[places] = entering
        block[places] = gathered = columns_as_rows(a, entering)
        gram[places] = gathered @ block.T
        gram[:, places] = gram[places].T
    return x


def refit(a: Array, c: Array, support: Indices) -> Array:
    """Least squares on a support, and again without the entries that turn out to be zero."""
    block = columns_as_rows(a, support)
    gram, right = block @ block.T, block @ c
    values = np.abs(np.linalg.solve(gram, right))
    kept = np.flatnonzero(values > 1e3 * np.finfo(c.dtype).eps * values.max(initial=0))
    return scattered(a, support[kept], np.linalg.solve(gram[np.ix_(kept, kept)], right[kept]))


def load(request: Request) -> tuple[Array, Array]:
    a = np.load(request["a"])
    return a, np.load(request["c"]).astype(a.dtype)


def answer(request: Request, solve: Callable[[], Array], warm_up: bool = True) -> Reply:
    seconds, x = timed(request, solve, warm_up)
    np.save(request["x"], x)
    return {"seconds": seconds}


def numpy_pass(request: Request) -> Reply:
    a, c = load(request)
    seconds, _ = timed({**request, "repeats": 5 * request["repeats"]}, lambda: a.T @ c)
    return {"seconds": seconds}


def numpy_htp(request: Request) -> Reply:
    a, c = load(request)
    return answer(request, lambda: htp(a, c, request["sparsity"]))


def numpy_amp(request: Request, single: bool = False) -> Reply:
    """With `single`, the steps use an f32 copy of A, whose making is timed too."""
    a, c = load(request)

    def solve() -> Array:
        x, exact = message_passing(a.astype(np.float32, copy=False) if single else a, c)
        return refit(a, c, np.flatnonzero(x)) if exact else x

    return answer(request, solve, warm_up=a.shape[1] <= 2048)


def numpy_script(request: Request) -> Reply:
    """Load, solve and save once. The harness times the whole process."""
    a = np.asarray(np.load(request["a"], mmap_mode="r" if request["mapped"] else None))
    np.save(request["x"], htp(a, np.load(request["c"]).astype(a.dtype), request["sparsity"]))
    return {}


def sklearn_omp(request: Request) -> Reply:
    from sklearn.linear_model import orthogonal_mp

    a, c = load(request)

    def solve() -> Array:
        # Forming AᵀA first is slower for one right-hand side.
        return np.asarray(
            orthogonal_mp(a, c, n_nonzero_coefs=request["sparsity"], precompute=False)
        )

    return answer(request, solve, warm_up=a.shape[1] <= 2048)


def celer_refit(request: Request) -> Reply:
    """The lasso and a refit, at the weight that gives the least error, which is found untimed."""
    from celer import Lasso
    from scipy.sparse import load_npz

    sparse = request["a"].endswith(".npz")
    a: Any = load_npz(request["a"]) if sparse else np.load(request["a"])
    c, truth = np.load(request["c"]).astype(a.dtype), np.load(request["truth"])

    def solve(share: float) -> Array:
        penalty = share * float(np.abs(c @ a).max()) / len(c)
        lasso = Lasso(alpha=penalty, fit_intercept=False, tol=share / 10).fit(a, c)
        support = np.flatnonzero(lasso.coef_)
        if not sparse:
            return refit(a, c, support)
        block, x = a[:, support], np.zeros(len(truth))
        x[support] = np.linalg.solve((block.T @ block).toarray(), c @ block)
        return x

    best, least = 0.0, np.inf
    for share in 0.03 * 0.4 ** np.arange(12):
        x = solve(share)
        error = float(np.linalg.norm(x - truth))
        if error > 1.5 * least:
            break
        if error < least:
            best, least = share, error
        if fits(c - a @ x, c):
            break
    return answer(request, partial(solve, best), warm_up=False)


if __name__ == "__main__":
    serve(
        {
            "numpy-pass": numpy_pass,
            "numpy-htp": numpy_htp,
            "numpy-amp": numpy_amp,
            "numpy-amp-f32": partial(numpy_amp, single=True),
            "numpy-script": numpy_script,
            "sklearn-omp": sklearn_omp,
            "celer": celer_refit,
        }
    )
