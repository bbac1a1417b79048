"""Operators that the backend applies without a matrix, and without calling back into Python.

A shape is a length or (height, width), and an image is flattened as by ``image.ravel()``.
Operators combine with each other, with arrays and with SciPy's and PyLops's operators:

>>> A = operators.side_by_side(operators.identity(n), operators.dct(n).T)
>>> x = sparsolve.recover(A, c).x
"""

import functools
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, MatrixLike, dense
from sparsolve._call import run
from sparsolve._values import Described, Sender, matrix

__all__ = [
    "Operator",
    "blur",
    "db4",
    "dct",
    "gradient",
    "haar",
    "hadamard",
    "identity",
    "rows",
    "side_by_side",
    "stacked",
]

Shape: TypeAlias = int | tuple[int, ...]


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


def dct(shape: Shape, measured: ArrayLike | None = None) -> Operator:
    """Return the orthonormal DCT-II, as ``scipy.fft.dctn(x, norm="ortho")``, or some `rows`."""
    return rows(Operator("dct", *_sides(shape)), measured)


def hadamard(shape: Shape, measured: ArrayLike | None = None) -> Operator:
    """Return the orthonormal Hadamard transform, or some `rows`. The sides are powers of two."""
    return rows(Operator("hadamard", *_sides(shape)), measured)


def blur(shape: Shape, kernel: ArrayLike) -> Operator:
    """Return ``scipy.signal.fftconvolve(x, kernel, "same")``."""
    weights = dense("kernel", kernel, np.size(shape))
    return Operator("blur", *_sides(shape), np.atleast_2d(weights).T.copy())


def haar(shape: Shape) -> Operator:
    """Return the orthonormal map to Haar coefficients, with the coarsest first."""
    return Operator("haar", *_sides(shape))


def db4(shape: Shape) -> Operator:
    """Return the orthonormal map to periodic Daubechies coefficients, with the coarsest first."""
    return Operator("db4", *_sides(shape))


def gradient(shape: Shape) -> Operator:
    """Return the periodic forward differences: for an image, along axis 1 and then along axis 0."""
    return Operator("gradient", *_sides(shape))


def rows(A: Operator, measured: ArrayLike | None) -> Operator:
    """Return the rows of A that a list of positions names, or a boolean mask of any shape."""
    if measured is None:
        return A
    chosen = np.asarray(measured)
    if chosen.dtype == bool:
        if chosen.size != A.shape[0]:
            raise ValueError(f"the mask has {chosen.size} entries, for {A.shape[0]} rows")
        chosen = np.flatnonzero(chosen)
    return Operator("rows", A, dense("measured", chosen, 1))


def side_by_side(first: MatrixLike, *others: MatrixLike) -> Operator:
    """Return [A₁ A₂ …], for parts with equally many rows."""
    return Operator("side_by_side", matrix("a part", first), [matrix("a part", a) for a in others])


def stacked(first: MatrixLike, *others: MatrixLike) -> Operator:
    """Return A₁ above A₂ and so on, for parts with equally many columns."""
    return Operator("stacked", matrix("a part", first), [matrix("a part", a) for a in others])


def _sides(shape: Shape) -> tuple[Any, Any]:
    """The library flattens by columns and NumPy by rows, so it is given the transposed image."""
    sides = np.atleast_1d(shape).tolist()
    if len(sides) not in (1, 2):
        raise ValueError(f"a signal has one side and an image two, but the shape is {shape}")
    return sides[-1], sides[0] if len(sides) == 2 else 1
