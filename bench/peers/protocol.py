"""How `sparsolve bench` talks to a peer.

The harness runs `python SCRIPT REQUEST.json REPLY.json`, once for each peer and problem. A script
passes its peers to `serve`. Each imports its library inside its function, so that one that is not
installed is reported as missing and the others still run.
"""

import json
import math
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

FORMAT_VERSION = 1

# The suite's own parameters, with "peer", "repeats", "budget" (seconds) and "threads".
Request = dict[str, Any]
# "seconds" is the list of times. Any other entries are passed on to the suite.
Reply = dict[str, Any]

T = TypeVar("T")

REPORTED_PACKAGES = (
    "numpy",
    "scipy",
    "sklearn",
    "adelie",
    "celer",
    "skglm",
    "numba",
    "spams",
    "bm3d",
    "mdpsolver",
    "quantecon",
    "pandas",
    "sigpy",
    "pylops",
)


def timed(request: Request, job: Callable[[], T], warm_up: bool = True) -> tuple[list[float], T]:
    """Return the times of repeated runs, and the last run's value."""
    if warm_up:
        job()
    seconds: list[float] = []
    while True:
        start = time.perf_counter()
        value = job()
        seconds.append(time.perf_counter() - start)
        if len(seconds) >= request["repeats"] or sum(seconds) >= request["budget"]:
            return seconds, value


def serve(peers: Mapping[str, Callable[[Request], Reply]]) -> None:
    """Run the peer that the request names, and write its reply."""
    request = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    if request["format_version"] != FORMAT_VERSION:
        sys.exit(f"this script reads requests of version {FORMAT_VERSION}")
    try:
        reply = peers[request["peer"]](request)
        # Looking versions up takes time, which a peer timed as a whole process must not pay.
        if not request.get("whole_process"):
            reply["versions"] = _versions()
    except ImportError as error:
        reply = {"missing": str(error)}
    Path(sys.argv[2]).write_text(json.dumps(_plain(reply)), encoding="utf-8")


def _versions() -> dict[str, str]:
    from importlib import metadata

    versions = {"python": sys.version.split()[0]}
    distributions = metadata.packages_distributions()
    for package in REPORTED_PACKAGES:
        if package in sys.modules:
            for name in distributions.get(package, []):
                versions[name] = metadata.version(name)
    return versions


def _plain(value: object) -> object:
    """Convert NumPy's values, and those that are not finite, to what JSON can hold."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
