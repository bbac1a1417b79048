"""Starts the wheel's Java runtime inside this process, once, when it is first needed."""

import ctypes
import faulthandler
import functools
import gc
import os
import shlex
import sys
import threading
from pathlib import Path
from typing import Any

from sparsolve._errors import BackendError

HOME = Path(__file__).resolve().parent / "_home"

# The launcher explains the collector and the thresholds. -Xrs leaves the signals to Python.
_OPTIONS = (
    "-Xrs",
    "-XX:MaxRAMPercentage=85",
    "-XX:-UsePerfData",
    "-Xlog:disable",
    "-XX:+DisplayVMOutputToStderr",
    "-XX:Tier3MinInvocationThreshold=2",
    "-XX:Tier4MinInvocationThreshold=4",
    "-XX:Tier4BackEdgeThreshold=1000000",
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
    "-Djava.awt.headless=true",
)
_COLLECTOR = ("-XX:+UseSerialGC", "-Xmn32m")
_LEAST_MIB = 1200
_M_ARENA_MAX = -8

_lock = threading.Lock()
_owner: int | None = None
_started = False
_this_thread = threading.local()


class _Attachment:
    """Detaches a Python thread from Java as the thread ends; Java would keep it for ever."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._detach = java_class("java.lang.Thread").detach

    def __del__(self) -> None:
        if threading.get_ident() == self._thread and is_usable():
            self._detach()


def ensure_started() -> None:
    """Start Java if it is not running, and refuse a process in which it cannot run."""
    global _owner, _started
    if _owner not in (None, os.getpid()):
        raise RuntimeError(
            "sparsolve cannot run in a process that was forked after its first solve, because "
            "Java's threads do not survive a fork. Start workers with "
            "multiprocessing.get_context('spawn') or 'forkserver', use joblib's default backend "
            "or threads, or fork before the first solve."
        )
    # Java uses SIGSEGV in its normal work. The fault handler would take that for a crash, and if it
    # was there first, turning it off later, as pytest does, would remove Java's handler too.
    faulthandler.disable()
    if not _started:
        _owner = os.getpid()
        with _lock:
            if not _started:
                _start()
                _started = True
    if threading.current_thread() is not threading.main_thread():
        if not hasattr(_this_thread, "attachment"):
            _this_thread.attachment = _Attachment()


def is_usable() -> bool:
    """Say whether Java is running in this very process."""
    return _started and _owner == os.getpid() and not sys.is_finalizing()


@functools.cache
def java_class(name: str) -> Any:
    """Return a Java class. A bare name is one of the bridge's."""
    import jpype

    return jpype.JClass(name if "." in name else f"io.sparsolve.python.internal.{name}")


@functools.cache
def array_class(component: str) -> Any:
    """Return the class of Java arrays of "Object", "Int" or "Double"."""
    import jpype

    return jpype.JArray(getattr(jpype, f"J{component}"))


def _start() -> None:
    import jpype
    import jpype.config

    jars = [str(jar) for jar in sorted(HOME.glob("lib/*.jar"))]
    library = next(HOME.glob("runtime/*/server/*jvm.*"), None)
    if not jars or library is None:
        raise BackendError(
            f"{HOME} lacks the jars or the Java runtime; install the package with pip, which "
            "builds them"
        )
    if jpype.isJVMStarted():
        _join(jars)
        return
    extra = shlex.split(os.environ.get("SPARSOLVE_JAVA_OPTS", ""))
    chosen = [*extra, *os.environ.get("JAVA_TOOL_OPTIONS", "").split()]
    has_collector = any(word.startswith("-XX:+Use") and word.endswith("GC") for word in chosen)
    options = [*_OPTIONS, *(() if has_collector else _COLLECTOR), *_confined(), *extra]
    callbacks = list(gc.callbacks)
    jpype.startJVM(*options, jvmpath=str(library), classpath=jars, interrupt=False)
    # JPype would run Java's collector from Python's, which hangs a forked child. No Java object
    # refers to a call's data here, so nothing needs that.
    gc.callbacks[:] = callbacks
    # Shutting Java down would hang a forked child too, and wait for a daemon thread's solve.
    jpype.config.onexit = False


def _confined() -> list[str]:
    """Fit Java into what `ulimit -v` leaves, as the launcher does, or it ends the process."""
    if sys.platform != "linux":
        return []
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY:
        return []
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    mib = (limit - used) // 2**20
    if mib < _LEAST_MIB:
        raise BackendError(
            f"ulimit -v leaves {mib} MiB of address space, and at least {_LEAST_MIB} are needed"
        )
    # Each of malloc's arenas, and each of OpenBLAS's own threads, reserves tens of megabytes.
    ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return [
        f"-Xmx{mib // 5}m",
        f"-XX:CompressedClassSpaceSize={32 if mib < 4000 else 256}m",
        "-XX:ReservedCodeCacheSize=48m",
        f"-XX:ActiveProcessorCount={min(len(os.sched_getaffinity(0)), mib // _LEAST_MIB)}",
        f"-Dsparsolve.addressSpace={limit}",
    ]


def _join(jars: list[str]) -> None:
    """Use the Java that another package has started, since a process can hold only one."""
    import jpype

    version = jpype.getJVMVersion()[0]
    if version < 25:
        raise BackendError(
            f"another package has started Java {version} in this process, and sparsolve needs 25 "
            "or later; call sparsolve first, or use separate processes"
        )
    for jar in jars:
        jpype.addClassPath(jar)
