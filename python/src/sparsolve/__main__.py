"""The `sparsolve` command, run by the launcher on the wheel's own Java runtime."""

import os
import signal
import sys

from sparsolve._jvm import HOME


def main() -> None:
    """Replace this process with the command."""
    # Python ignores these two, and a command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    environment = {**os.environ, "JAVA_HOME": str(HOME / "runtime")}
    # This lets the command find NVIDIA's wheels in an environment that is not activated.
    environment.setdefault("VIRTUAL_ENV", sys.prefix)
    os.execve("/bin/sh", ["sh", str(HOME / "sparsolve"), *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
