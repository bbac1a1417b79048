"""The package's exceptions and warnings."""

import inspect
import warnings


class BackendError(RuntimeError):
    """A backend, or the memory that a problem needs, is unavailable."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called into this package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
