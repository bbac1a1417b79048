"""The peers of `sparsolve bench imaging`.

Each is shown the true image, untimed, to pick its weight and step size and to know when to stop.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from protocol import Reply, Request, serve, timed

Array = np.ndarray[Any, Any]
Steps = Callable[[float], Iterator[Any]]

WITHIN = 10 ** (0.3 / 20)


def load(request: Request) -> list[Any]:
    folder = Path(request["folder"])
    return [np.ascontiguousarray(np.load(folder / f"{name}.npy")) for name in "acx"]


def tune(request: Request, forms: Sequence[Steps], weight: float, most: int, truth: Array) -> Reply:
    """Walk the weight to its best value, and time the fastest run that comes close to that."""

    def errors(steps: Steps, weight: float) -> list[float]:
        found: list[float] = []
        for x in islice(steps(weight), most):
            found.append(float(np.linalg.norm(x.real - truth) / np.linalg.norm(truth)))
            if len(found) > 30 and min(found) > 0.998 * min(found[: 3 * len(found) // 4]):
                break
        return found

    runs = {(0, weight): errors(forms[0], weight)}
    for factor in (2.5, 0.4):
        while True:
            runs[0, weight * factor] = runs.get((0, weight * factor)) or errors(
                forms[0], weight * factor
            )
            if min(runs[0, weight * factor]) > 0.998 * min(runs[0, weight]):
                break
            weight *= factor
    runs.update({(k, weight): errors(forms[k], weight) for k in range(1, len(forms))})
    best = min(map(min, runs.values()))
    count, (form, weight) = min(
        (next((i + 1 for i, e in enumerate(run) if e <= WITHIN * best), most + 1), key)
        for key, run in runs.items()
    )
    seconds, _ = timed(request, lambda: next(islice(forms[form](weight), count - 1, None)), False)
    return {"seconds": seconds, "error": best, "steps": count}


def sigpy_scan(request: Request, wavelet: bool) -> Reply:
    import sigpy as sp

    mask, c, truth = load(request)
    # Single precision is SigPy's usual one, and faster.
    y = c.astype(np.complex64)
    a = sp.linop.Multiply(y.shape, mask.astype(np.float32)) * sp.linop.FFT(y.shape, center=False)

    def steps(tau: float, weight: float) -> Iterator[Any]:
        if wavelet:
            w = sp.linop.Wavelet(y.shape)
            prox = sp.prox.UnitaryTransform(sp.prox.L1Reg(w.oshape, weight), w)
            chosen = {"proxg": prox, "alpha": 1.0}
        else:
            g = sp.linop.FiniteDifference(y.shape)
            prox = sp.prox.L1Reg(g.oshape, weight)
            chosen = {"proxg": prox, "G": g, "tau": tau, "sigma": 1 / (9 * tau)}
        app = sp.app.LinearLeastSquares(a, y, x=a.H(y), show_pbar=False, **chosen)
        while True:
            app.alg.update()
            yield app.x

    forms = [partial(steps, tau) for tau in ((1.0,) if wavelet else (3.0, 1.0, 10.0))]
    return tune(request, forms, 0.003 * float(np.sqrt(np.mean(truth**2))), 300, truth)


def pylops_fista(request: Request) -> Reply:
    import pylops
    from pylops.optimization.cls_sparsity import FISTA

    kernel, c, truth = load(request)
    middle = (kernel.shape[0] // 2, kernel.shape[1] // 2)
    a = pylops.signalprocessing.Convolve2D(c.shape, kernel, offset=middle, method="fft")

    def steps(weight: float) -> Iterator[Any]:
        solver = FISTA(a)
        x = solver.setup(c.ravel(), niter=10**6, eps=weight, alpha=1.0, tol=0.0)
        z = x.copy()
        while True:
            x, z, _ = solver.step(x, z)
            yield x.reshape(c.shape)

    return tune(request, [steps], 1e-4, 3000, truth)


if __name__ == "__main__":
    serve(
        {
            "sigpy-tv": partial(sigpy_scan, wavelet=False),
            "sigpy-wavelet": partial(sigpy_scan, wavelet=True),
            "pylops-fista": pylops_fista,
        }
    )
