"""Puts the jars, a trimmed Java runtime and the launcher into the wheel."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

JDK_FOLDERS = (
    "usr/lib/jvm/*",
    "usr/lib64/jvm/*",
    "usr/java/*",
    "opt/java/*",
    "opt/*jdk*",
    "Library/Java/JavaVirtualMachines/*/Contents/Home",
    "opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    ".sdkman/candidates/java/*",
    ".jdks/*",
)


class JavaBuild(BuildHookInterface):  # type: ignore[misc]
    """Lays out `sparsolve/_home` like an unpacked archive of the command."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Build the Java side, before the wheel's files are listed."""
        checkout = Path(self.root).resolve().parent
        jdk = require_tools(checkout)
        home = Path(self.root, "src", "sparsolve", "_home")
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir()
        with tempfile.TemporaryDirectory() as scratch:
            build = Path(scratch, "build-wheel")
            run(jdk, "sh", checkout / "dist/build-jars", checkout, build, "java/cli", "java/python")
            shutil.move(build / "lib", home)
        run(jdk, jdk / "bin/java", checkout / "dist/BuildRuntime.java", home / "runtime")
        shutil.copy(checkout / "sparsolve", home)
        shutil.copy(checkout / "LICENSE", home)

        platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
        for jar in home.glob("lib/*-natives-*.jar"):
            if not jar.stem.replace("-", "_").endswith(platform):
                jar.unlink()
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"


def require_tools(checkout: Path) -> Path:
    """Return the JDK to build with, or stop with everything that is missing."""
    if not (checkout / "pom.xml").exists():
        raise SystemExit(
            "sparsolve: the wheel is built from a whole checkout: run 'pip wheel ./python' there"
        )
    jdk = next(filter(is_new_jdk, candidate_jdks()), None)
    missing = []
    if jdk is None:
        missing.append("JDK 25 or later (install it, or set JAVA_HOME to its folder)")
    if shutil.which("mvn") is None:
        missing.append("Maven 3.8 or later (install the package 'maven')")
    if shutil.which("sh") is None:
        missing.append("a POSIX shell")
    if missing or jdk is None:
        raise SystemExit(
            f"sparsolve: building the wheel needs {' and '.join(missing)}. A built wheel does not."
        )
    return jdk


def candidate_jdks() -> Iterator[Path]:
    """Yield the folders that may hold a JDK, in the launcher's order."""
    if named := os.environ.get("JAVA_HOME"):
        yield Path(named)
    if java := shutil.which("java"):
        yield Path(java).resolve().parents[1]
    for pattern in JDK_FOLDERS:
        yield from sorted(Path("/").glob(pattern)) + sorted(Path.home().glob(pattern))


def is_new_jdk(folder: Path) -> bool:
    """Say whether the folder holds JDK 25 or later."""
    release = folder / "release"
    if not release.is_file() or not (folder / "bin/jlink").exists():
        return False
    version = re.search(r'^JAVA_VERSION="(\d+)', release.read_text(), re.MULTILINE)
    return version is not None and int(version[1]) >= 25


def run(jdk: Path, *command: str | Path) -> None:
    """Run one of the project's build scripts, which explain their own failures."""
    if subprocess.run(command, env={**os.environ, "JAVA_HOME": str(jdk)}).returncode != 0:
        raise SystemExit("sparsolve: the Java side did not build")
