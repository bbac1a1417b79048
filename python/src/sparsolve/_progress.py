"""The line that `progress=True` shows."""

import sys

from sparsolve.results import Progress


class ProgressLine:
    """Rewrites one line of Python's own standard error, so that a notebook shows it too."""

    def __init__(self) -> None:
        self._width = 0

    def __call__(self, step: Progress) -> None:
        measures = "".join(f"  {name} {value:.3g}" for name, value in step.measures.items())
        text = f"{step.method}  {step.fraction:.0%}  step {step.iteration}{measures}"
        text += f"  {step.seconds:.1f} s"
        self._width = max(self._width, len(text))
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        """End the line, if one was begun."""
        if self._width:
            print(file=sys.stderr, flush=True)
