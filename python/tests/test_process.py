"""The package as a part of a Python process: start-up, signals, threads, forks and memory."""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import psutil
import pytest
from conftest import CHECKOUT, Problem, Script
from numpy.testing import assert_allclose
from scipy.sparse.linalg import aslinearoperator

import sparsolve

# Gradient steps this short never arrive.
ENDLESS: dict[str, Any] = {"method": "gradient", "step_factor": 1e-9, "max_iter": 2**31 - 1}


def test_importing_starts_nothing_and_solving_prints_nothing(script: Script) -> None:
    done = script("""
        import sys, numpy, sparsolve
        assert not {"jpype", "sklearn", "scipy"} & set(sys.modules)
        sparsolve.Lasso()
        assert "jpype" not in sys.modules
        A = numpy.random.default_rng(0).normal(size=(256, 512))
        assert sparsolve.recover(A, A[:, 3]).exact
    """)
    assert done.stdout + done.stderr == ""


@pytest.mark.parametrize("through", [np.asarray, aslinearoperator])
def test_ctrl_c_interrupts_a_solve(problem: Problem, through: Any) -> None:
    A, x, c = problem
    steps: queue.Queue[sparsolve.Progress] = queue.Queue()

    def press() -> None:
        steps.get()
        os.kill(os.getpid(), signal.SIGINT)

    # That thread can only run if the solve has released the GIL.
    threading.Thread(target=press, daemon=True).start()
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sparsolve.fit(through(A), c, l1=0.1, progress=steps.put, time_limit=60, **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert steps.qsize() < 100, "the solve went on to its time limit"
    assert_allclose(sparsolve.recover(A, c).x, x, atol=1e-9)


def test_progress_goes_through_pythons_own_stream(
    problem: Problem, capsys: pytest.CaptureFixture[str]
) -> None:
    A, _, c = problem
    with pytest.warns(sparsolve.ConvergenceWarning, match="time_limit"):
        sparsolve.fit(A, c, l1=0.1, progress=True, time_limit=0.3, **ENDLESS)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.startswith("\rgradient") and printed.err.endswith("\n")


@pytest.mark.parametrize("workers", ["threading", "loky"])
def test_joblib(problem: Problem, workers: str) -> None:
    A, x, c = problem
    sparsolve.recover(A, c)
    jobs = (joblib.delayed(sparsolve.recover)(A, k * c) for k in range(1, 9))
    results = joblib.Parallel(2, backend=workers, max_nbytes=1000)(jobs)
    assert_allclose([result.x for result in results], np.outer(range(1, 9), x), atol=1e-8)


def test_a_fork_works_before_the_first_solve_and_explains_after(script: Script) -> None:
    done = script("""
        import multiprocessing, numpy, sparsolve

        def solve():
            try:
                return sparsolve.recover(numpy.eye(3), [1, 0, 0]).status
            except RuntimeError as error:
                return str(error)

        for _ in range(2):
            with multiprocessing.get_context("fork").Pool(1) as pool:
                print(pool.apply(solve))
            assert solve() == "converged"
    """)
    before, after = done.stdout.splitlines()
    assert before == "converged"
    assert "forked" in after and "spawn" in after


def test_a_limit_on_address_space_is_met_or_explained(script: Script) -> None:
    done = script("""
        import resource, numpy, psutil, sparsolve

        for mib in (500, 1500):
            limit = psutil.Process().memory_info().vms + mib * 2**20
            resource.setrlimit(resource.RLIMIT_AS, (limit, resource.RLIM_INFINITY))
            try:
                print(sparsolve.recover(numpy.eye(3), [1, 0, 0]).status)
            except sparsolve.BackendError as error:
                print(error)
    """)
    assert done.stdout.startswith("ulimit -v leaves") and done.stdout.endswith("converged\n")


def test_many_calls_and_threads_do_not_grow_the_process(problem: Problem) -> None:
    A, _, c = problem

    def resident_after(calls: int) -> int:
        for _ in range(calls // 50):
            with ThreadPoolExecutor(1) as pool:
                assert all(pool.map(lambda _: sparsolve.recover(A, c).exact, range(50)))
        return int(psutil.Process().memory_info().rss)

    warm = resident_after(2000)
    # Keeping A for each call would take 600 MB. Java's compiler takes and frees a few tens.
    assert resident_after(10_000) - warm < 40 * 2**20


def test_the_manuals_example() -> None:
    page = (CHECKOUT / "docs/python.md").read_text()
    names: dict[str, Any] = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert list(np.flatnonzero(names["model"].coef_)) == [4, 70]


def test_the_command_needs_no_java(tmp_path: Path) -> None:
    options = "-XshowSettings:properties"
    environment = {"PATH": os.defpath, "HOME": str(tmp_path), "SPARSOLVE_JAVA_OPTS": options}
    command = [
        str(Path(sys.executable).with_name("sparsolve")),
        "recover",
        "--demo",
        "256",
        "--json",
    ]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["exact"]
    assert f"java.home = {Path(sparsolve.__file__).resolve().parent}" in done.stderr


@pytest.mark.parametrize("kind", ["parquet", "xlsx"])
def test_the_runtime_has_the_modules_that_readers_need(kind: str) -> None:
    table = CHECKOUT / f"tests/src/test/resources/tables/pandas.{kind}"
    command = [sys.executable, "-m", "sparsolve", "fit", str(table), "--target", "no such column"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "no such column" in done.stderr
