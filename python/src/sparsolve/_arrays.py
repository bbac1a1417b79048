"""Checks the user's arrays, and lays them out as Java reads them."""

import sys
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]

LARGEST = 2**31 - 1


class Shaped(Protocol):
    """A SciPy sparse matrix, a kept matrix, or an operator with `matvec` and `rmatvec`."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and columns."""


MatrixLike: TypeAlias = ArrayLike | Shaped


def is_sparse(value: object) -> bool:
    """Say whether this is a SciPy sparse matrix or array, without importing SciPy."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_single(value: object) -> bool:
    """Say whether the value is stored in single precision."""
    return getattr(value, "dtype", None) in (np.dtype(np.float32), np.dtype(np.complex64))


def is_complex(value: object) -> bool:
    """Say whether an array, a sparse matrix or an operator is complex."""
    dtype = getattr(value, "dtype", None)
    return isinstance(dtype, np.dtype | type | str) and np.dtype(dtype).kind == "c"


def parts(name: str, value: Any, *dimensions: int) -> tuple[Any, Any]:
    """Return the real part of an array or a sparse matrix, and its imaginary part or None."""
    if is_sparse(value):
        return (value.real, value.imag) if is_complex(value) else (value, None)
    array = _numbers(name, value)
    if not is_complex(array):
        return dense(name, array, *dimensions), None
    return dense(name, array.real, *dimensions), dense(name, array.imag, *dimensions)


def dense(name: str, value: Any, *dimensions: int) -> Array:
    """Return a contiguous array of f32 or f64, which is the value itself wherever it can be."""
    array = _numbers(name, value)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} is complex, and only real data are supported here")
    if array.ndim not in dimensions:
        wanted = " or ".join(map(str, dimensions))
        raise ValueError(f"{name} must have {wanted} dimensions, but its shape is {array.shape}")
    if max(array.shape, default=0) > LARGEST:
        raise ValueError(f"{name} has the shape {array.shape}, but no side may reach 2**31")
    dtype = np.float32 if array.dtype.type is np.float32 else np.float64
    if array.dtype == dtype and array.flags.forc and array.flags.aligned:
        return array
    return np.array(array, dtype=dtype, order="K")


def targets(y: ArrayLike, loss: str) -> Array:
    """Return the targets, with the classes 0 and 1 of a logistic loss as the library's −1 and 1."""
    values = dense("y", y, 1)
    return 2 * values - 1 if loss == "logistic" and np.isin(values, (0, 1)).all() else values


def compressed_rows(name: str, value: Any) -> Any:
    """Return a CSR array with sorted and distinct entries, leaving the value as it is."""
    from scipy.sparse import csr_array

    if not is_sparse(value):
        value = dense(name, value, 2)
    if value.ndim != 2:
        raise ValueError(f"{name} must have 2 dimensions, but its shape is {value.shape}")
    if value.dtype.kind == "c":
        raise ValueError(f"{name} is complex, and only real data are supported here")
    rows = csr_array(value, dtype=np.float64)
    if max(*rows.shape, rows.nnz) > LARGEST:
        raise ValueError(f"{name} must have fewer than 2**31 rows, columns and stored entries")
    try:
        rows.check_format(full_check=True)
    except ValueError as error:
        raise ValueError(f"{name} is a damaged sparse matrix: {error}") from None
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows


def _numbers(name: str, value: Any) -> Array:
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them or leave them out")
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
        if array.dtype == object and array.ndim > 0:
            array = array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        held = type(value).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise ValueError(f"{name} must be an array of numbers, not {held}")
    return array
