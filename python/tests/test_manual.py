"""Runs the examples and the manual's Python, and holds the tutorial to what its commands print."""

import json
import re
import runpy
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import CHECKOUT

DECIMAL = re.compile(r"\d+\.\d+")


@pytest.fixture(autouse=True)
def clone(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Work in a folder that looks like a reader's clone."""
    (tmp_path / "examples").symlink_to(CHECKOUT / "examples")
    (tmp_path / "sparsolve").symlink_to(Path(sys.executable).with_name("sparsolve"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(CHECKOUT / "examples")
    monkeypatch.setenv("MPLBACKEND", "agg")


def blocks(page: str, language: str) -> list[str]:
    return re.findall(f"(?s)```{language}\n(.*?)```", (CHECKOUT / page).read_text())


def shell(command: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def psnr(image: Any, clean: Any) -> float:
    return float(10 * np.log10(255**2 / np.mean((image - clean) ** 2)))


# What each picture is meant to show, against the truth that its program planted.
CLAIMS = {
    "antennas": lambda v: list(v["result"].support) == list(np.flatnonzero(v["present"])),
    "deconvolution": lambda v: v["error"] < 0.03,
    "denoising": lambda v: (
        psnr(v["denoised"].image, v["clean"]) > 28 and psnr(v["inpainted"].image, v["clean"]) > 29.5
    ),
    "genes": lambda v: list(np.flatnonzero(v["mcp"].coefficients)) == list(v["causal"]),
    # Scarf's theorem: with a fixed fee, all stocks below one level are filled up to another.
    "inventory": lambda v: list(v["result"].policy) == [45] * 8 + list(range(8, 61)),
    "mri": lambda v: v["after"] < 0.7 * v["before"] and v["result"].status == "converged",
    "sensors": lambda v: list(np.flatnonzero(v["network"].x > 0.5)) == [7, 22, 31],
    "waveforms": lambda v: abs(v["cosines"]).max(axis=0).min() > 0.99,
}
PROGRAMS = {path.stem for path in (CHECKOUT / "examples").glob("*.py")} - {"pictures"}


@pytest.mark.parametrize("name", sorted(PROGRAMS))
def test_an_example_shows_what_it_claims(name: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(sys, "argv", [name])
    names = runpy.run_path(f"examples/{name}.py")
    claim: Any = CLAIMS[name]
    assert claim(names)
    assert Path(f"{name}.png").stat().st_size > 5000
    assert (CHECKOUT / f"docs/{name}.png").exists()


def test_the_readme(capsys: pytest.CaptureFixture[str]) -> None:
    (code,) = blocks("README.md", "python")
    exec(code, {})
    assert capsys.readouterr().out == code.rsplit("# ", 1)[1]
    (command,) = (block for block in blocks("README.md", "sh") if "--blur" in block)
    done = shell(f"{command.strip()} --json")
    assert done.returncode == 0, done.stdout
    assert json.loads(done.stdout.splitlines()[-1])["nonzeros"] == 36


def test_the_tutorial() -> None:
    steps = "".join(blocks("docs/tutorial.md", "console")).split("$ ")[1:]
    assert len(steps) >= 6
    for step in steps:
        command, *shown = step.splitlines()
        done = shell(command)
        assert done.returncode == (3 if "stalled" in step else 0), done.stdout
        # Last digits differ between processors, so decimals are compared as numbers.
        printed = {DECIMAL.sub("#", line): line for line in done.stdout.splitlines()}
        for line in shown:
            if line not in ("", "…"):
                assert DECIMAL.sub("#", line) in printed, done.stdout
                numbers = DECIMAL.findall(printed[DECIMAL.sub("#", line)])
                promised = [float(number) for number in DECIMAL.findall(line)]
                assert [float(number) for number in numbers] == pytest.approx(promised, rel=0.2)
