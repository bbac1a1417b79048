"""Sparse recovery."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, MatrixLike, is_complex, is_single, is_sparse, parts
from sparsolve._call import solve
from sparsolve._values import Described, is_operator, operator_shape
from sparsolve.operators import Blurring, Operator, Sampling
from sparsolve.results import RecoveryResult


def recover(
    A: MatrixLike,
    c: ArrayLike,
    *,
    method: str = "auto",
    sparsity: int | None = None,
    noise: float | None = None,
    nonnegative: bool = False,
    **options: Any,
) -> RecoveryResult:
    """Find the x with the fewest non-zeros that satisfies A·x = c, or explains c up to noise.

    Parameters
    ----------
    A : array, sparse matrix, operator or kept matrix of shape (t, s)
        An operator is one of `sparsolve.operators`, or anything with `shape`, `matvec` and
        `rmatvec`. A contiguous array of float64 or float32 is not copied. A and c may be complex.
    c : array of shape (t,) or (t, k)
        The measurements. Each column is a problem of its own. With a named transform or blur, c
        may instead have the signal's shape, which x then has too; entries that were not measured
        are ignored.
    method : str
        A method of ``sparsolve recover --method``. The default needs no parameter.
    sparsity : int, optional
        The most non-zeros in a column of x.
    noise : float, optional
        The standard deviation of the noise in each entry of c, if it is known.
    nonnegative : bool
        Whether x may have no negative entry.
    **options
        As in the command: `basis`, `shape`, `joint`, `groups`, `outliers`, `support`, `weights`
        and ``bounds=(low, high)``. For the keywords that all solvers take, see ``help(sparsolve)``.

    Returns
    -------
    RecoveryResult
        With `x`, `status`, `exact` and `estimated_error`.
    """
    real, imaginary = parts("c", c, 1, 2)
    if is_sparse(real):
        real, imaginary = real.toarray(), None if imaginary is None else imaginary.toarray()
    options.update(method=method, sparsity=sparsity, noise=noise, nonnegative=nonnegative)
    sensor = A._sensor if isinstance(A, Operator) and options.get("shape") is None else None
    if sensor is not None and real.shape in (sensor.shape, np.shape(A)[:1]):
        arguments = _named(sensor, real, imaginary)
    else:
        sensor = None
        arguments = {**_general(A, imaginary is not None), "c": real, "c_imaginary": imaginary}
    result = solve(RecoveryResult, "recover", arguments, options)
    if (second := vars(result).pop("imaginary")) is not None:
        result.solution = result.solution + 1j * second
    if real.ndim == 1 and options.get("shape") is None:
        result.solution = result.solution.ravel()
    if isinstance(sensor, Sampling) and real.shape == sensor.places.shape:
        # The library counts outliers by their places in the whole transform.
        order = np.argsort(sensor.places)
        for column in result.columns:
            column["outliers"] = order[
                np.searchsorted(sensor.places, column["outliers"], sorter=order)
            ].tolist()
    return result


def _named(sensor: Sampling | Blurring, real: Array, imaginary: Array | None) -> dict[str, Any]:
    """Describe a transform or a blur, for which the library takes c in the shape of x."""

    def spread(values: Array | None) -> Array | None:
        if values is None or isinstance(sensor, Blurring):
            return None if values is None else values.reshape(sensor.shape)
        if values.shape != sensor.places.shape:
            return values
        whole = np.zeros(sensor.shape, values.dtype)
        whole.flat[sensor.places] = values
        return whole

    data = {"c": spread(real), "c_imaginary": spread(imaginary)}
    if isinstance(sensor, Blurring):
        return {**data, "kernel": sensor.kernel}
    mask = spread(np.ones(len(sensor.places)))
    return {**data, "transform": sensor.transform, "mask": mask, "centred": sensor.centred}


def _general(A: Any, complex_data: bool) -> dict[str, Any]:
    if isinstance(A, Described):
        return {"A": A, "complex": is_complex(A)}
    if not is_operator(A):
        return dict(zip(("A", "A_imaginary"), parts("A", A, 2), strict=True))
    if is_complex(A) or (complex_data and not hasattr(A, "dtype")):
        return {"A": _OnParts(A), "complex": True}
    return {"A": A, "complex": False}


class _OnParts:
    """A complex operator as a real one, on the real parts followed by the imaginary parts."""

    def __init__(self, A: Any) -> None:
        self._A = A
        self.shape = tuple(2 * side for side in operator_shape("A", A))
        self.dtype = np.dtype(np.float32 if is_single(A) else np.float64)

    def matvec(self, x: Array) -> Array:
        return self._through(self._A.matvec, x)

    def rmatvec(self, y: Array) -> Array:
        return self._through(self._A.rmatvec, y)

    @staticmethod
    def _through(multiply: Callable[[Array], ArrayLike], vector: Array) -> Array:
        real, imaginary = np.split(vector, 2)
        product = np.ravel(multiply(real + 1j * imaginary))
        return np.concatenate([product.real, product.imag])
