"""Operators that the backend applies without a matrix, and without calling back into Python.

A shape is a length or (height, width), and an image is flattened as by ``image.ravel()``.
Operators combine with each other, with arrays and with SciPy's and PyLops's operators:

>>> A = operators.side_by_side(operators.identity(n), operators.dct(n).T)
>>> x = sparsolve.recover(A, c).x
"""

import functools
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, MatrixLike, dense, is_complex, parts
from sparsolve._call import run
from sparsolve._values import Described, Sender, matrix

__all__ = [
    "Operator",
    "blur",
    "db4",
    "dct",
    "fourier",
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

    dtype: np.dtype[Any] = np.dtype(float)
    _sensor: "Sampling | Blurring | None" = None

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

    @property
    def H(self) -> "Operator":
        """The adjoint."""
        return self.T

    def matvec(self, x: ArrayLike) -> Array:
        """Return A·x."""
        real, imaginary = parts("x", x, 1, 2)
        product = _apply(self, real)
        return product if imaginary is None else product + 1j * _apply(self, imaginary)

    def rmatvec(self, y: ArrayLike) -> Array:
        """Apply the adjoint."""
        return self.H.matvec(y)

    def __matmul__(self, other: Any) -> Any:
        """Apply the operator to a vector, or compose it with a matrix or another operator."""
        return self.matvec(other) if len(np.shape(other)) == 1 else _compose(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        if len(np.shape(other)) == 1:
            return self.rmatvec(np.conj(other)).conj()
        return _compose(other, self)

    def __repr__(self) -> str:
        return f"<Operator {self._recipe[0]}>"

    def _to_java(self, sender: Sender, name: str) -> Any:
        return sender.send(name, self._recipe)


class _Complex(Operator):
    """A complex map, which the library applies to the real parts followed by the imaginary."""

    dtype = np.dtype(complex)

    @functools.cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(side // 2 for side in Operator(*self._recipe).shape)

    @property
    def T(self) -> Operator:
        raise ValueError("a complex operator has no T here; its adjoint is H")

    @property
    def H(self) -> Operator:
        return _Complex("transpose", self)

    def matvec(self, x: ArrayLike) -> Array:
        real, imaginary = np.split(_apply(self, np.concatenate([np.real(x), np.imag(x)])), 2)
        return np.asarray(real + 1j * imaginary)


class Sampling(NamedTuple):
    """What `recover` needs to use the structure of a sampled transform."""

    transform: str
    shape: tuple[int, ...]
    places: Array
    centred: bool


class Blurring(NamedTuple):
    """What `recover` needs to use the structure of a blur."""

    shape: tuple[int, ...]
    kernel: Array


def identity(size: int, factor: float = 1.0) -> Operator:
    """Return a multiple of the identity."""
    return Operator("identity", size, factor)


def dct(shape: Shape, measured: ArrayLike | None = None) -> Operator:
    """Return the orthonormal DCT-II, as ``scipy.fft.dctn(x, norm="ortho")``, or some `rows`."""
    return _sampled(Operator("dct", *_sides(shape)), shape, measured)


def fourier(shape: Shape, measured: ArrayLike | None = None, *, centred: bool = False) -> Operator:
    """Return ``numpy.fft.fftn(x, norm="ortho")`` or some `rows`; after `fftshift` if `centred`."""
    return _sampled(_Complex("fourier", *_sides(shape)), shape, measured, centred)


def hadamard(shape: Shape, measured: ArrayLike | None = None) -> Operator:
    """Return the orthonormal Hadamard transform, or some `rows`. The sides are powers of two."""
    return _sampled(Operator("hadamard", *_sides(shape)), shape, measured)


def blur(shape: Shape, kernel: ArrayLike) -> Operator:
    """Return ``scipy.signal.fftconvolve(x, kernel, "same")``."""
    weights = dense("kernel", kernel, np.size(shape))
    A = Operator("blur", *_sides(shape), np.atleast_2d(weights).T.copy())
    A._sensor = Blurring(tuple(np.atleast_1d(shape).tolist()), weights.copy())
    return A


def haar(shape: Shape) -> Operator:
    """Return the orthonormal map to Haar coefficients, with the coarsest first."""
    return Operator("haar", *_sides(shape))


def db4(shape: Shape) -> Operator:
    """Return the orthonormal map to periodic Daubechies coefficients, with the coarsest first."""
    return Operator("db4", *_sides(shape))


def gradient(shape: Shape) -> Operator:
    """Return the periodic forward differences: for an image, along axis 1 and then along axis 0."""
    return Operator("gradient", *_sides(shape))


def rows(A: Operator, measured: ArrayLike) -> Operator:
    """Return the rows of A that a list of positions names, or a boolean mask of any shape."""
    chosen = _positions(measured, A.shape[0])
    if is_complex(A):
        return _Complex("rows", A, np.concatenate([chosen, chosen + A.shape[0]]))
    return Operator("rows", A, chosen)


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


def _positions(measured: ArrayLike, count: int) -> Array:
    chosen = np.asarray(measured)
    if chosen.dtype == bool:
        if chosen.size != count:
            raise ValueError(f"the mask has {chosen.size} entries, for {count} rows")
        return np.flatnonzero(chosen)
    if chosen.ndim != 1 or chosen.dtype.kind not in "iu":
        raise ValueError("measured must be a boolean mask, or a list of whole positions")
    if len(np.unique(chosen)) < len(chosen) or not np.all((chosen >= 0) & (chosen < count)):
        raise ValueError(f"measured must list distinct positions from 0 to {count - 1}")
    return chosen.astype(np.int64)


def _sampled(
    whole: Operator, shape: Shape, measured: ArrayLike | None, centred: bool = False
) -> Operator:
    grid = np.arange(whole.shape[0]).reshape(shape)
    if measured is not None and np.ndim(measured) == 2 and np.shape(measured) != grid.shape:
        raise ValueError(f"the mask must have the shape {grid.shape}")
    places = grid.ravel() if measured is None else _positions(measured, grid.size)
    A = whole
    if measured is not None or centred:
        A = rows(whole, np.fft.fftshift(grid).ravel()[places] if centred else places)
    A._sensor = Sampling(whole._recipe[0], grid.shape, places, centred)
    return A


def _apply(A: Operator, x: Array) -> Array:
    product: Array = run("apply", {"A": A, "x": dense("x", x, 1, 2)}, {"backend": "cpu"})["y"]
    return product


def _compose(left: Any, right: Any) -> Any:
    if not is_complex(left) and not is_complex(right):
        return Operator(
            "compose", matrix("the left factor", left), matrix("the right factor", right)
        )
    from scipy.sparse.linalg import aslinearoperator

    return aslinearoperator(left) @ aslinearoperator(right)
