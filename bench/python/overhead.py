"""Compares `sparsolve.recover` with the same call of the Java library, in one process.

Usage: python overhead.py [S]. The two take turns, so that both meet the same machine.
"""

import resource
import statistics
import sys
import time
from collections.abc import Callable

import jpype
import numpy as np
import sparsolve

Array = np.typing.NDArray[np.float64]


def problem(s: int) -> tuple[Array, Array]:
    rng = np.random.default_rng(0)
    a = rng.standard_normal((s // 2, s))
    x = np.zeros(s)
    x[rng.choice(s, s // 50, replace=False)] = rng.standard_normal(s // 50)
    return a, a @ x


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def medians(a: Array, c: Array, rounds: int) -> tuple[float, float]:
    """Return the seconds of Python's call and of Java's, whose matrices are already in place."""
    wrap = jpype.JClass("io.sparsolve.python.internal.NumpyArray").wrap
    solve = jpype.JClass("io.sparsolve.recovery.Recovery").solve
    with jpype.JClass("io.sparsolve.Backend").cpu() as backend:
        matrix = backend.matrix(wrap(a.ctypes.data, *a.shape, False, True))
        vector = backend.vector(c)
        pairs = [
            (seconds(lambda: sparsolve.recover(a, c)), seconds(lambda: solve(matrix, vector)))
            for _ in range(rounds)
        ]
    python, java = zip(*pairs[rounds // 2 :], strict=True)
    return statistics.median(python), statistics.median(java)


def peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    a, c = problem(int(sys.argv[1]) if len(sys.argv) > 1 else 16384)
    before = peak_mib()
    first, second = (seconds(lambda: sparsolve.recover(a, c)) for _ in range(2))
    print(f"A has {a.nbytes / 2**20:.0f} MiB; two calls took {peak_mib() - before:.0f} MiB more")
    python, java = medians(a, c, 12)
    print(
        f"first call {first:.3f} s, second {second:.3f} s, warm {python:.3f} s, Java {java:.3f} s"
    )
    python, java = medians(*problem(128), 6000)
    print(f"at s = 128: {python * 1e3:.2f} ms, Java {java * 1e3:.2f} ms")


if __name__ == "__main__":
    main()
