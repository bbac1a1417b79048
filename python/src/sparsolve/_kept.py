"""Matrices that stay on a backend between solves."""

import functools
import weakref
from typing import Any, Self

import numpy as np

from sparsolve import _jvm
from sparsolve._arrays import MatrixLike, parts
from sparsolve._call import run
from sparsolve._values import Described, Sender, is_operator


class _Hold:
    """The backend's copy, freed once neither its owner nor a running solve refers to it."""

    def __init__(self, kept: Any, source: tuple[Any, Any]) -> None:
        self.kept = kept
        self.source = source
        weakref.finalize(self, _free, kept).atexit = False


def _free(kept: Any) -> None:
    if _jvm.is_usable():
        kept.scope().close()


class KeptMatrix(Described):
    """A matrix that a backend holds, made by `keep`. Pass it wherever a matrix is taken."""

    def __init__(self, A: MatrixLike, **options: Any) -> None:
        if is_operator(A) or isinstance(A, Described):
            raise ValueError("only an array or a sparse matrix can be kept, not an operator")
        source = parts("A", A, 2)
        fields = run("keep", {"A": source[0], "A_imaginary": source[1]}, options)
        self.shape: tuple[int, ...] = source[0].shape
        self.dtype = np.dtype(float if source[1] is None else complex)
        self.backend: str = fields["backend"]
        self.precision: str = fields["precision"]
        self._options = options
        self._hold: _Hold | None = _Hold(fields["kept"], source)

    def close(self) -> None:
        """Free the backend's memory. A solve that is using the matrix finishes first."""
        self._hold = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        real, imaginary = self._held("the matrix").source
        A = real if imaginary is None else real + 1j * imaginary
        return functools.partial(KeptMatrix, **self._options), (A,)

    def __repr__(self) -> str:
        state = "closed" if self._hold is None else f"on {self.backend} in {self.precision}"
        return f"<KeptMatrix of shape {self.shape}, {state}>"

    def _held(self, name: str) -> _Hold:
        if (hold := self._hold) is None:
            raise ValueError(f"{name} was kept on the backend, but has been closed")
        return hold

    def _to_java(self, sender: Sender, name: str) -> Any:
        hold = self._held(name)
        sender.lent.append(hold)
        return hold.kept


def keep(A: MatrixLike, **options: Any) -> KeptMatrix:
    """Hand a dense or sparse matrix to a backend once, for many solves.

    A GPU then receives it only once. The CPU backend reads a contiguous array in place, so leave
    the array unchanged while it is kept. The options are `backend`, `precision`, `threads` and
    `device`, and they hold for every solve with this matrix.

    >>> with sparsolve.keep(A) as kept:
    ...     signals = [sparsolve.recover(kept, c).x for c in measurements]
    """
    return KeptMatrix(A, **options)
