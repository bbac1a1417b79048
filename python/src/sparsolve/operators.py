"""Operators that the backend applies without a matrix, and without calling back into Python.

They combine with each other, with arrays and with SciPy's and PyLops's operators:

>>> A = operators.side_by_side(operators.identity(n), operators.dct(n).T)
>>> x = sparsolve.recover(A, c).x
"""

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, MatrixLike, dense
from sparsolve._call import run
from sparsolve._values import Described, Sender, matrix

__all__ = ["Operator", "dct", "identity", "side_by_side", "stacked"]


class Operator(Described):
    """The linear map that the Java library's ``Operators.name(*arguments)`` makes."""

    # NumPy then leaves `array @ operator` to this class.
    __array_ufunc__ = None

    def __init__(self, name: str, *arguments: Any) -> None:
        self._recipe = (name, *arguments)

    @functools.cached_property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and columns."""
        return tuple(run("shape", {"A": self}, {"backend": "cpu"})["shape"].tolist())

    @property
    def T(self) -> "Operator":
        """The transpose."""
        return Operator("transpose", self)

    def matvec(self, x: ArrayLike) -> Array:
        """Return A·x."""
        product: Array = run("apply", {"A": self, "x": dense("x", x, 1, 2)}, {"backend": "cpu"})[
            "y"
        ]
        return product

    def rmatvec(self, y: ArrayLike) -> Array:
        """Return Aᵀ·y."""
        return self.T.matvec(y)

    def __matmul__(self, other: Any) -> Any:
        """Apply the operator to a vector, or compose it with a matrix or another operator."""
        if not isinstance(other, Described) and len(np.shape(other)) == 1:
            return self.matvec(other)
        return Operator("compose", self, matrix("the right factor", other))

    def __rmatmul__(self, other: Any) -> Any:
        if not isinstance(other, Described) and len(np.shape(other)) == 1:
            return self.rmatvec(other)
        return Operator("compose", matrix("the left factor", other), self)

    def __repr__(self) -> str:
        return f"<Operator {self._recipe[0]}>"

    def _to_java(self, sender: Sender, name: str) -> Any:
        return sender.send(name, self._recipe)


def identity(size: int, factor: float = 1.0) -> Operator:
    """Return a multiple of the identity."""
    return Operator("identity", size, factor)


def dct(length: int, frequencies: ArrayLike | None = None) -> Operator:
    """Return the orthonormal DCT-II, as ``scipy.fft.dct(x, norm="ortho")``, or the listed rows."""
    if frequencies is None:
        return Operator("dct", length)
    if np.asarray(frequencies).dtype == bool:
        frequencies = np.flatnonzero(np.asarray(frequencies))
    return Operator("subsampled_dct", length, dense("frequencies", frequencies, 1))


def side_by_side(first: MatrixLike, *others: MatrixLike) -> Operator:
    """Return [A₁ A₂ …], for parts with equally many rows."""
    return Operator("side_by_side", matrix("a part", first), [matrix("a part", a) for a in others])


def stacked(first: MatrixLike, *others: MatrixLike) -> Operator:
    """Return A₁ above A₂ and so on, for parts with equally many columns."""
    return Operator("stacked", matrix("a part", first), [matrix("a part", a) for a in others])
