import os
import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

# CI runs a copy of these tests outside the checkout.
CHECKOUT = Path(os.environ.get("SPARSOLVE_CHECKOUT", Path(__file__).parents[2]))

Array = NDArray[Any]
Problem = tuple[Array, Array, Array]
Script = Callable[[str], "subprocess.CompletedProcess[str]"]


@pytest.fixture
def rng() -> np.random.Generator:
    return np.random.default_rng(7)


@pytest.fixture
def problem(rng: np.random.Generator) -> Problem:
    """A, a sparse x, and A·x."""
    A = rng.normal(size=(60, 128))
    x = np.zeros(128)
    x[rng.choice(128, 6, replace=False)] = rng.choice([-1, 1], 6) * rng.uniform(1, 2, 6)
    return A, x, A @ x


@pytest.fixture
def script() -> Script:
    """Runs code in a new interpreter, which must succeed."""

    def run(code: str) -> "subprocess.CompletedProcess[str]":
        command = [sys.executable, "-c", textwrap.dedent(code)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=180)
        assert done.returncode == 0, done.stderr
        return done

    return run
