"""The peer of `sparsolve bench problems`.

It is shown the true signal, and keeps the best point on the paths of the lasso and of OMP. No user
could tune it so well.
"""

import contextlib
import warnings
from pathlib import Path

import numpy as np

from protocol import Reply, Request, serve


def least_error(folder: Path, nonnegative: bool) -> float:
    from scipy.optimize import nnls
    from sklearn.linear_model import lars_path, orthogonal_mp

    a, c, x = (np.load(folder / f"{name}.npy") for name in "acx")
    norms = np.maximum(np.linalg.norm(a, axis=0), np.finfo(float).tiny)
    steps = min(a.shape)
    greedy = orthogonal_mp(a / norms, c, n_nonzero_coefs=steps, return_path=True, precompute=True)
    paths = [greedy.reshape(len(x), -1) / norms[:, None]]
    for scale in (norms, np.ones_like(norms)):
        path = lars_path(a / scale, c, method="lasso", positive=nonnegative, max_iter=3 * steps)[2]
        paths.append(path / scale[:, None])
    if nonnegative:
        with contextlib.suppress(RuntimeError):
            paths.append(nnls(a, c, maxiter=100 * len(x))[0][:, None])
    errors = np.linalg.norm(np.hstack(paths) - x[:, None], axis=0)
    return float(np.nanmin(errors) / np.linalg.norm(x))


def tuned(request: Request) -> Reply:
    warnings.simplefilter("ignore")
    return {"errors": [least_error(Path(f), request["nonnegative"]) for f in request["folders"]]}


if __name__ == "__main__":
    serve({"tuned": tuned})
