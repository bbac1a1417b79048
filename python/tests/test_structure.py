"""Recovery with complex data, named operators, and what else is known of x."""

from typing import Any

import numpy as np
import pylops
import pytest
import scipy.signal
import scipy.sparse
from conftest import Array, Problem
from numpy.testing import assert_allclose
from test_recover import FORMS

import sparsolve
from sparsolve import operators


@pytest.fixture
def x(problem: Problem, rng: np.random.Generator) -> Array:
    return np.asarray(problem[1] * np.exp(2j * np.pi * rng.random(128)))


COMPLEX_FORMS: dict[str, Any] = {
    **{name: form for name, form in FORMS.items() if name != "own operator"},
    "big-endian": lambda A: A.astype(">c16"),
    "pylops": lambda A: pylops.MatrixMult(A, dtype=complex),
}


@pytest.mark.parametrize("form", COMPLEX_FORMS)
def test_every_form_of_a_complex_matrix(
    problem: Problem, x: Array, rng: np.random.Generator, form: str
) -> None:
    A = problem[0] + 1j * rng.normal(size=(60, 128))
    result = sparsolve.recover(COMPLEX_FORMS[form](A), A @ x)
    assert (result.exact, result.nonzeros) == (True, 6)
    assert_allclose(result.x, x, atol=1e-9)


@pytest.mark.parametrize("form", ["rows", "scipy operator", "own operator", "kept"])
def test_a_real_matrix_with_complex_data(problem: Problem, x: Array, form: str) -> None:
    A = problem[0]
    assert_allclose(sparsolve.recover(FORMS[form](A), A @ x).x, x, atol=1e-9)


@pytest.mark.parametrize("centred", [False, True])
def test_fourier_samples_in_any_order(x: Array, rng: np.random.Generator, centred: bool) -> None:
    places = rng.permutation(128)[:60]
    spectrum = np.fft.fft(x, norm="ortho")
    c = (np.fft.fftshift(spectrum) if centred else spectrum)[places]
    A = operators.fourier(128, places, centred=centred)
    assert_allclose(A @ x, c, atol=1e-12)
    assert_allclose(sparsolve.recover(A, c).x, x, atol=1e-9)
    both = sparsolve.recover(A, np.column_stack([c, 1j * c]), joint=True)
    assert_allclose(both.x, np.column_stack([x, 1j * x]), atol=1e-9)

    # The zero frequency is not measured, so the first column is zero, but for rounding.
    composed = operators.fourier(128, places, centred=centred) @ operators.haar(128).T
    assert_allclose(composed @ x, A @ (operators.haar(128).T @ x), atol=1e-12)
    assert_allclose(sparsolve.recover(composed, composed @ x).x, x, atol=1e-8)


def test_outliers_are_counted_in_the_order_of_c(problem: Problem, rng: np.random.Generator) -> None:
    A = operators.dct(128, rng.permutation(128)[:90])
    c = A @ problem[1]
    c[[5, 17]] += 10
    result = sparsolve.recover(A, c, outliers=True)
    assert sorted(result.columns[0]["outliers"]) == [5, 17]
    assert_allclose(result.x, problem[1], atol=1e-9)


def test_an_image_from_part_of_its_spectrum(rng: np.random.Generator) -> None:
    image = np.zeros((24, 33))
    image[4:15, 6:20] = 1
    mask = rng.random(image.shape) < 0.4
    mask[0, 0] = True
    spectrum = np.fft.fft2(image, norm="ortho")
    A = operators.fourier(image.shape, mask)
    assert_allclose(sparsolve.recover(A, spectrum * mask, basis="gradient").x, image, atol=1e-2)
    flat = sparsolve.recover(A, spectrum[mask], basis="gradient").x
    assert_allclose(flat, image.ravel(), atol=1e-2)


@pytest.mark.parametrize("shape", [(150,), (20, 27)])
def test_deconvolution(rng: np.random.Generator, shape: tuple[int, ...]) -> None:
    points, kernel = 1.0 * (rng.random(shape) < 0.03), rng.random((3, 4)[: len(shape)])
    blurred = scipy.signal.fftconvolve(points, kernel, "same")
    assert_allclose(sparsolve.recover(operators.blur(shape, kernel), blurred).x, points, atol=1e-6)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, sparsolve.keep])
def test_real_solvers_refuse_complex_data(problem: Problem, form: Any) -> None:
    with pytest.raises(ValueError, match="X is complex"):
        sparsolve.fit(form(1j * problem[0]), problem[2], l1=0.1)
