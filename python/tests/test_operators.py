import numpy as np
import pytest
import scipy.fft
import scipy.linalg
import scipy.signal
from numpy.testing import assert_allclose

from sparsolve import operators


@pytest.mark.parametrize("shape", [(21,), (6, 11)])
def test_transforms_agree_with_scipy(rng: np.random.Generator, shape: tuple[int, ...]) -> None:
    x, mask = rng.normal(size=shape), rng.random(shape) < 0.5
    kernel = rng.normal(size=(3, 4)[: len(shape)])
    differences = [np.roll(x, -1, axis) - x for axis in reversed(range(x.ndim))]
    for A, expected in [
        (operators.dct(shape, mask), scipy.fft.dctn(x, norm="ortho")[mask]),
        (operators.blur(shape, kernel), scipy.signal.fftconvolve(x, kernel, "same")),
        (operators.gradient(shape), differences),
    ]:
        assert_allclose(A @ x.ravel(), np.ravel(expected), atol=1e-12)
        y = rng.normal(size=A.shape[0])
        assert (y @ A) @ x.ravel() == pytest.approx(y @ np.ravel(expected))


def test_hadamard_and_wavelets(rng: np.random.Generator) -> None:
    x = rng.normal(size=16 * 32)
    expected = scipy.linalg.hadamard(512) @ x / np.sqrt(512)
    assert_allclose(operators.hadamard((16, 32)) @ x, expected, atol=1e-12)
    for W in (operators.haar((16, 32)), operators.db4((16, 32))):
        assert_allclose(W.T @ (W @ x), x, atol=1e-10)
    halves = np.repeat([[1.0] * 16 + [0.0] * 16], 16, axis=0)
    assert np.count_nonzero(np.abs(operators.haar((16, 32)) @ halves.ravel()) > 1e-12) <= 2
