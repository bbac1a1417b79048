"""Carries values to Java and back."""

import numbers
import os
from datetime import timedelta
from typing import Any

import numpy as np

from sparsolve._arrays import Array, compressed_rows, dense, is_complex, is_sparse
from sparsolve._jvm import array_class, java_class


class Described:
    """A matrix or an operator that Java holds or makes, and that Python only describes."""

    def _to_java(self, sender: "Sender", name: str) -> Any:
        raise NotImplementedError


def is_operator(value: object) -> bool:
    """Say whether the value is applied through its own `matvec`."""
    return hasattr(value, "matvec") and not isinstance(value, Described)


def operator_shape(name: str, operator: Any) -> tuple[int, ...]:
    """Check an object that has `matvec`, and return its shape."""
    if not hasattr(operator, "rmatvec") or len(getattr(operator, "shape", ())) != 2:
        raise ValueError(f"{name} has matvec, but also needs rmatvec and a shape of two sides")
    return tuple(map(int, operator.shape))


def matrix(name: str, value: Any) -> Any:
    """Check anything that may stand for a real matrix."""
    if is_complex(value):
        raise ValueError(f"{name} is complex, and only real data are supported here")
    if isinstance(value, Described) or is_operator(value) or is_sparse(value):
        return value
    return dense(name, value, 2)


class Sender:
    """Converts the arguments of one call, and keeps alive all memory that Java is lent."""

    def __init__(self, call: Any) -> None:
        self._call = call
        self.lent: list[object] = []
        self.operators: list[Any] = []

    def pairs(self, pairs: list[tuple[str, Any]]) -> Any:
        """Return names and values in turn, without those whose value is None."""
        items = []
        for name, value in pairs:
            if value is not None:
                items += [name, self.send(name, value)]
        return array_class("Object")(items)

    def send(self, name: str, value: Any) -> Any:
        """Return the value as one of the kinds that the bridge's Conversions take."""
        if isinstance(value, str | os.PathLike):
            return str(value)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            return self.send(name, value.item())
        if isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
            return int(value)
        if isinstance(value, numbers.Real):
            return float(value)
        if isinstance(value, timedelta):
            return value.total_seconds()
        if isinstance(value, list | tuple | range):
            return array_class("Object")([self.send(name, item) for item in value])
        if isinstance(value, Described):
            return value._to_java(self, name)
        if is_operator(value):
            return self._operator(name, value)
        if is_sparse(value):
            return _send_sparse(compressed_rows(name, value))
        if not hasattr(value, "__array__"):
            raise ValueError(f"{name} cannot be a {type(value).__name__}")
        return self._dense(dense(name, value, 1, 2))

    def _dense(self, array: Array) -> Any:
        self.lent.append(array)
        columns = array.shape[1] if array.ndim == 2 else 1
        return java_class("NumpyArray").wrap(
            array.ctypes.data,
            len(array),
            columns,
            array.itemsize == 4,
            not array.flags.f_contiguous,
        )

    def _operator(self, name: str, operator: Any) -> Any:
        rows, columns = operator_shape(name, operator)
        self.operators.append(operator)
        return java_class("PythonOperator")(self._call, len(self.operators) - 1, rows, columns)


def _send_sparse(rows: Any) -> Any:
    integers = array_class("Int")
    return java_class("io.sparsolve.HostSparseMatrix").ofCompressedRows(
        *rows.shape,
        integers(np.ascontiguousarray(rows.indptr, dtype=np.int32)),
        integers(np.ascontiguousarray(rows.indices, dtype=np.int32)),
        array_class("Double")(np.ascontiguousarray(rows.data)),
    )


def receive(value: Any) -> Any:
    """Return a value from the bridge's Fields as plain Python, NumPy and SciPy."""
    if value is None:
        return None
    if isinstance(value, java_class("java.lang.String")):
        return str(value)
    if isinstance(value, float):
        return float(value)
    if isinstance(value, java_class("java.lang.Boolean")):
        return bool(value)
    if isinstance(value, int):
        return int(value)
    if isinstance(value, java_class("io.sparsolve.HostMatrix")):
        return _receive_dense(value)
    if isinstance(value, java_class("io.sparsolve.HostSparseMatrix")):
        from scipy.sparse import csr_array

        parts = map(receive, (value.values(), value.columnIndices(), value.rowStarts()))
        return csr_array(tuple(parts), shape=(int(value.rows()), int(value.columns())))
    if isinstance(value, java_class("java.util.Map")):
        return {str(entry.getKey()): receive(entry.getValue()) for entry in value.entrySet()}
    if isinstance(value, java_class("java.util.List")):
        return [receive(item) for item in value]
    if isinstance(value, java_class("KeptMatrix")):
        return value
    return np.array(memoryview(value))


def _receive_dense(host: Any) -> Array:
    arrays = java_class("NumpyArray")
    rows, columns, size, row_major = arrays.layout(host)
    array = np.empty((rows, columns), dtype=f"f{size}", order="C" if row_major else "F")
    arrays.fill(array.ctypes.data, host)
    return array
