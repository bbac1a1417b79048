"""Runs one job in Java. This thread waits without the GIL, and does what the job asks of Python."""

import functools
import importlib.util
import os
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

import numpy as np

from sparsolve import _jvm
from sparsolve._arrays import dense, is_single
from sparsolve._errors import BackendError, warn
from sparsolve._progress import ProgressLine
from sparsolve._values import Sender, receive
from sparsolve.results import Progress, Result

R = TypeVar("R", bound=Result)

_WAIT_MILLISECONDS = 50
_PROGRESS_SECONDS = 0.1
_BACKEND_KEYWORDS = ("backend", "precision", "threads", "device", "cuda_libs")
_ALIASES = {"tol": "tolerance", "max_iter": "max_iterations", "lam": "lambda"}
_EXCEPTIONS = {
    kind.__name__: kind for kind in (ValueError, TypeError, BackendError, MemoryError, RuntimeError)
}
_REMEDIES = {
    "iteration_limit": "it ran out of steps; raise max_iter or tol",
    "time_limit": "it ran out of time; raise time_limit",
    "diverged": "its iterates grew without bound",
    "stalled": "it could make no more progress",
}


class Several(tuple[Any, ...]):
    """The values of a keyword that is to be applied once for each."""


def solve(kind: type[R], job: str, arguments: dict[str, Any], options: dict[str, Any]) -> R:
    """Run a solver, and warn if it did not converge."""
    result = kind(run(job, arguments, options))
    if result.status != "converged":
        from sklearn.exceptions import ConvergenceWarning

        reason = result._explanation() or _REMEDIES.get(result.status, "it was stopped")
        warn(f"{job} did not converge ({result.status}): {reason}", ConvergenceWarning)
    return result


def run(job: str, arguments: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Run a job of the bridge and return its fields. The first argument sets the precision."""
    _jvm.ensure_started()
    options = dict(options)
    progress = options.pop("progress", None)
    where = _backend(options, next(iter(arguments.values())))
    keywords = [
        (_ALIASES.get(name, name), each)
        for name, value in options.items()
        for each in (value if isinstance(value, Several) else [value])
    ]
    line = ProgressLine() if progress and not callable(progress) else None
    listener = progress if callable(progress) else line
    call = _jvm.java_class("Call")(listener is not None)
    sender = Sender(call)
    sent = sender.pairs([*arguments.items(), *where.items()]), sender.pairs(keywords)
    try:
        call.start(job, *sent)
        return _serve(call, sender.operators, listener)
    finally:
        # After Ctrl-C or a callback's exception, Java is still reading the arrays.
        call.stop()
        if line is not None:
            line.close()


def _serve(
    call: Any, operators: list[Any], listener: Callable[[Progress], object] | None
) -> dict[str, Any]:
    reported = monotonic()
    while True:
        event = call.next(_WAIT_MILLISECONDS)
        kind = None if event is None else str(event[0])
        if listener and (kind == "result" or monotonic() - reported >= _PROGRESS_SECONDS):
            reported = monotonic()
            if (step := receive(call.progress())) is not None:
                listener(Progress(step))
        if kind == "result":
            fields: dict[str, Any] = receive(event[1])
            return fields
        if kind == "failure":
            raise _EXCEPTIONS[str(event[1])](str(event[2]))
        if kind == "warning":
            warn(str(event[1]), RuntimeWarning)
        elif kind == "product":
            _multiply(operators[event[1]], "rmatvec" if event[2] else "matvec", event[3], event[4])
            call.resume()


def _multiply(operator: Any, method: str, vector: Any, output: Any) -> None:
    product = dense(
        f"the result of {method}", np.ravel(getattr(operator, method)(receive(vector))), 1
    )
    if len(product) != len(output):
        raise ValueError(
            f"{method} returned {len(product)} entries, but the operator's shape "
            f"{tuple(operator.shape)} calls for {len(output)}"
        )
    output[:] = product.astype(np.float64, copy=False)


def _backend(options: dict[str, Any], data: object) -> dict[str, Any]:
    """Take the keywords that choose the backend out of the options, and fill in defaults."""
    where = {name: options.pop(name, None) for name in _BACKEND_KEYWORDS}
    if where["precision"] is None and isinstance(data, np.ndarray) and is_single(data):
        where["precision"] = "f32"
    threads = os.environ.get("OMP_NUM_THREADS", "")
    if where["threads"] is None and threads.isdecimal() and int(threads) > 0:
        where["threads"] = int(threads)
    if where["cuda_libs"] is None:
        where["cuda_libs"] = _nvidia_wheels()
    return where


@functools.cache
def _nvidia_wheels() -> str | None:
    """Return the folder of NVIDIA's wheels, wherever on Python's path they are installed."""
    spec = importlib.util.find_spec("nvidia")
    folders = (spec.submodule_search_locations if spec else None) or []
    return next((folder for folder in folders if Path(folder, "cublas").is_dir()), None)
