"""What the examples share: panels in a row, saved to the file that the first argument names."""

import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from PIL import Image


def panels(*titles: str, width: float = 3.3, height: float = 3.3) -> list[Any]:
    """Start a picture, and return a panel for each title."""
    size = (width * len(titles), height)
    _, axes = plt.subplots(1, len(titles), figsize=size, layout="constrained", squeeze=False)
    for panel, title in zip(axes[0], titles, strict=True):
        panel.set_title(title, fontsize=11)
        panel.spines[["top", "right"]].set_visible(False)
    return list(axes[0])


def images(titled: dict[str, Any], white: float, width: float = 2.6, height: float = 2.85) -> None:
    """Start a picture of grey images on one scale."""
    row = panels(*titled, width=width, height=height)
    for panel, image in zip(row, titled.values(), strict=True):
        panel.imshow(image, cmap="gray", vmin=0, vmax=white)
        panel.set_axis_off()


def save() -> None:
    """Write the picture, by default to a PNG with the program's name in the current folder."""
    path = Path(sys.argv[1] if len(sys.argv) > 1 else f"{Path(sys.argv[0]).stem}.png")
    plt.savefig(path)
    if path.suffix == ".png":
        # A palette makes the file a third of the size.
        Image.open(path).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(path)
    print(f"Wrote {path}")
