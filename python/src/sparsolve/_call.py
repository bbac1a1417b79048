"""Runs one job in Java, without the GIL, and does what the job asks of Python."""

import functools
import importlib.util
import itertools
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np

from sparsolve import _jvm
from sparsolve._arrays import dense, is_single
from sparsolve._errors import BackendError, warn
from sparsolve._progress import ProgressLine
from sparsolve._values import Sender, receive
from sparsolve.results import Progress, Result

R = TypeVar("R", bound=Result)

_BACKEND_KEYWORDS = ("backend", "precision", "threads", "device", "cuda_libs")
_ALIASES = {
    "sample_weight": "row_weights",
    "tol": "tolerance",
    "max_iter": "max_iterations",
    "lam": "lambda",
}
_PRECISIONS = {
    str(name): precision
    for precision, kind in (("f32", np.float32), ("f64", np.float64))
    for name in (kind, np.dtype(kind))
}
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
    number = next(_numbers)
    call = _jvm.java_class("Call")(_caller(), number, listener is not None)
    sender = Sender(call)
    sent = sender.pairs([*arguments.items(), *where.items()]), sender.pairs(keywords)
    state = _running[number] = _State(sender.operators, listener)
    try:
        failure, outcome, *warnings = call.run(job, *sent)
    finally:
        del _running[number]
        if line is not None:
            line.close()
    if state.raised:
        raise state.raised.pop()
    for warning in warnings:
        warn(str(warning), RuntimeWarning)
    if failure is not None:
        raise _EXCEPTIONS[str(failure)](str(outcome))
    fields: dict[str, Any] = receive(outcome)
    return fields


@dataclass
class _State:
    """What Java may need of a running call, and the exception that is to end it."""

    operators: list[Any]
    listener: Callable[[Progress], object] | None
    raised: list[BaseException] = field(default_factory=list)


_numbers = itertools.count()
_running: dict[int, _State] = {}


@functools.cache
def _caller() -> Any:
    """Return the bridge's Caller. There is only one, so Java never keeps a call's data alive."""
    import jpype

    def poll(call: int, step: Any) -> bool:
        state = _running[call]
        try:
            if state.listener is not None and step is not None:
                state.listener(Progress(receive(step)))
        except BaseException as error:
            state.raised.append(error)
        return not state.raised

    def multiply(call: int, operator: int, adjoint: bool, vector: Any, output: Any) -> bool:
        state = _running[call]
        try:
            _multiply(state.operators[operator], "rmatvec" if adjoint else "matvec", vector, output)
        except BaseException as error:
            state.raised.append(error)
        return not state.raised

    # JPype would search a dict by Python code, and lose a KeyboardInterrupt raised in that code.
    methods = SimpleNamespace(poll=poll, multiply=multiply)
    return jpype.JProxy(_jvm.java_class("Caller"), inst=methods)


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
    if where["precision"] is None and is_single(data):
        where["precision"] = "f32"
    where["precision"] = _PRECISIONS.get(str(where["precision"]), where["precision"])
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
