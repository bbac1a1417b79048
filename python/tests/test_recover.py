import pickle
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
import pylops
import pytest
import scipy.fft
import scipy.sparse
from conftest import Array, Problem
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.linalg import aslinearoperator

import sparsolve
from sparsolve import operators


def read_only(A: Array) -> Array:
    view = A.view()
    view.flags.writeable = False
    return view


def with_duplicates(A: Array) -> Any:
    halves = np.hstack([A / 2, A / 2])
    columns = np.tile(np.arange(A.shape[1]), 2 * len(A))
    starts = np.arange(len(A) + 1) * halves.shape[1]
    return scipy.sparse.csr_array((halves.ravel(), columns, starts), shape=A.shape)


FORMS: dict[str, Callable[[Array], Any]] = {
    "rows": np.ascontiguousarray,
    "columns": np.asfortranarray,
    "strided": lambda A: np.repeat(A, 2, axis=1)[:, ::2],
    "reversed": lambda A: A[::-1].copy()[::-1],
    "big-endian": lambda A: A.astype(">f8"),
    "read-only": read_only,
    "lists": lambda A: A.tolist(),
    "frame": pd.DataFrame,
    "csr_matrix": scipy.sparse.csr_matrix,
    "csc_array": scipy.sparse.csc_array,
    "coo_array": scipy.sparse.coo_array,
    "duplicates": with_duplicates,
    "scipy operator": aslinearoperator,
    "pylops": pylops.MatrixMult,
    "own operator": lambda A: SimpleNamespace(shape=A.shape, matvec=A.dot, rmatvec=A.T.dot),
    "kept": sparsolve.keep,
    "kept sparse": lambda A: sparsolve.keep(scipy.sparse.csr_array(A)),
    "pickled kept": lambda A: pickle.loads(pickle.dumps(sparsolve.keep(A))),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_matrix(problem: Problem, form: str) -> None:
    A, x, c = problem
    result = sparsolve.recover(FORMS[form](A), c)
    assert (result.status, result.exact) == ("converged", True)
    assert_allclose(result.x, x, atol=1e-9)
    assert_array_equal(result.support, np.flatnonzero(x))


def test_the_estimated_error_is_near_the_true_one(
    problem: Problem, rng: np.random.Generator
) -> None:
    A, x, c = problem
    result = sparsolve.recover(A, c + rng.normal(0, 0.2, len(c)))
    assert not result.exact
    assert 1 / 3 < result.estimated_error * np.linalg.norm(x) / np.linalg.norm(result.x - x) < 3


def test_a_doubt_is_the_warnings_text(problem: Problem, rng: np.random.Generator) -> None:
    with pytest.warns(sparsolve.ConvergenceWarning) as caught:
        result = sparsolve.recover(problem[0], rng.normal(size=60))
    assert result.doubt and result.doubt in str(caught[0].message)


def test_single_precision_stays_single(problem: Problem) -> None:
    A, x, c = problem
    result = sparsolve.recover(A.astype(np.float32), c)
    assert result.x.dtype == np.float32
    assert_allclose(result.x, x, atol=1e-4)


def test_each_column_is_a_problem(problem: Problem) -> None:
    A, x, _ = problem
    signals = np.column_stack([x, np.roll(x, 3), -x])
    result = pickle.loads(pickle.dumps(sparsolve.recover(A, A @ signals)))
    assert_allclose(result.x, signals, atol=1e-9)
    assert [column["nonzeros"] for column in result.columns] == [6, 6, 6]


def test_inputs_are_left_as_they_were(problem: Problem) -> None:
    A, _, c = problem
    before = A.copy(), c.copy()
    sparsolve.recover(A, c, method="omp", sparsity=6)
    sparsolve.recover(A, c)
    assert_array_equal(A, before[0])
    assert_array_equal(c, before[1])


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_contiguous_array_is_read_in_place(problem: Problem, order: Any, dtype: Any) -> None:
    A, x, c = problem
    shared = np.array(A, dtype=dtype, order=order)
    with sparsolve.keep(shared, backend="cpu") as kept:
        shared *= 2
        assert_allclose(sparsolve.recover(kept, c).x, x / 2, atol=1e-4)
    with pytest.raises(ValueError, match="closed"):
        sparsolve.recover(kept, c)


def test_named_operators_combine(rng: np.random.Generator) -> None:
    A = operators.side_by_side(operators.identity(100), operators.dct(100).T)
    x = np.zeros(200)
    x[[3, 40, 111, 170]] = [1, -2, 3, 1.5]
    c = x[:100] + scipy.fft.idct(x[100:], norm="ortho")
    assert A.shape == (100, 200)
    assert_allclose(A @ x, c, atol=1e-12)
    assert_allclose(sparsolve.recover(A, c).x, x, atol=1e-9)
    kept = operators.stacked(sparsolve.keep(np.eye(100), threads=1), np.ones((1, 100)))
    assert_allclose(kept @ c, [*c, c.sum()])
    mixing = rng.normal(size=(40, 100))
    assert_allclose((mixing @ A) @ x, mixing @ c, atol=1e-10)


def test_an_operators_exception_reaches_the_caller(problem: Problem) -> None:
    A, x, c = problem

    def broken(_: Array) -> Array:
        raise ZeroDivisionError("from the operator")

    with pytest.raises(ZeroDivisionError, match="from the operator"):
        sparsolve.recover(SimpleNamespace(shape=A.shape, matvec=broken, rmatvec=broken), c)
    short = SimpleNamespace(shape=A.shape, matvec=A[1:].dot, rmatvec=A.T[1:].dot)
    with pytest.raises(ValueError, match="matvec returned"):
        sparsolve.recover(short, c)
    assert_allclose(sparsolve.recover(A, c).x, x, atol=1e-9)


BAD: dict[str, Callable[[Array, Array], object]] = {
    "60.*59|59.*60": lambda A, c: sparsolve.recover(A, c[1:]),
    "NaN|finite": lambda A, c: sparsolve.recover(np.where(A > 3, np.nan, A), c),
    "[Ii]nfinit|finite": lambda A, c: sparsolve.recover(A, c * np.inf),
    "2 dimensions": lambda A, c: sparsolve.recover(c, c),
    "array of numbers": lambda A, c: sparsolve.recover("A.npy", c),
    "masked": lambda A, c: sparsolve.recover(np.ma.masked_greater(A, 2), c),
    "method must be one of": lambda A, c: sparsolve.recover(A, c, method="magic"),
    "sparsity": lambda A, c: sparsolve.recover(A, c, sparsity=-1),
    "whole number": lambda A, c: sparsolve.recover(A, c, max_iter=2.5),
    "unknown backend": lambda A, c: sparsolve.recover(A, c, backend="tpu"),
    "kept on the cpu": lambda A, c: sparsolve.recover(sparsolve.keep(A), c, precision="f32"),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_a_value_error(problem: Problem, message: str) -> None:
    A, _, c = problem
    with pytest.raises(ValueError, match=message) as caught:
        BAD[message](A, c)
    assert "java" not in str(caught.value).lower()
    assert caught.value.__cause__ is None


def test_an_unknown_keyword_lists_the_known(problem: Problem) -> None:
    A, _, c = problem
    with pytest.raises(TypeError, match="unknown option 'sparcity'.*sparsity"):
        sparsolve.recover(A, c, sparcity=3)


def test_an_unconverged_solve_warns_at_the_callers_line(problem: Problem) -> None:
    A, _, c = problem
    with pytest.warns(sparsolve.ConvergenceWarning, match="iteration_limit") as caught:
        assert sparsolve.recover(A, c, method="ladmp", max_iter=1).status == "iteration_limit"
    assert caught[0].filename == __file__
