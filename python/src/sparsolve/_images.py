"""Image restoration, in a dictionary learned from the damaged image itself."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, dense
from sparsolve._call import solve
from sparsolve.results import RestorationResult


def denoise(
    image: ArrayLike, sigma: float | None = None, *, method: str | None = None, **options: Any
) -> RestorationResult:
    """Remove white noise from an image.

    Parameters
    ----------
    image : array of shape (height, width) or (height, width, 3)
        In any units; integers are not rescaled.
    sigma : float, optional
        The standard deviation of the noise, in those units. By default it is estimated.
    method : str, optional
        A method of ``sparsolve denoise --method``.
    **options
        `size`, `stride`, `atoms` and `dictionary` for the patches, `lam`, and the keywords that
        all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    RestorationResult
        With the `image`, the `dictionary` and `sigma`.
    """
    options.update(sigma=sigma, method=method)
    return _restore("denoise", dense("image", image, 2, 3), {}, options)


def inpaint(image: ArrayLike, mask: ArrayLike, **options: Any) -> RestorationResult:
    """Fill the missing pixels of an image, and keep the others exactly.

    Parameters
    ----------
    image : array of shape (height, width) or (height, width, 3)
        The missing pixels may hold anything, NaN included.
    mask : array of shape (height, width)
        True, or not zero, where a pixel is missing.
    **options
        `size`, `stride`, `atoms` and `dictionary` for the patches, and the keywords that all
        solvers take: see ``help(sparsolve)``.

    Returns
    -------
    RestorationResult
        With the `image` and the `dictionary`.
    """
    missing = {"mask": dense("mask", mask, 2)}
    return _restore("inpaint", dense("image", image, 2, 3), missing, options)


def _restore(
    job: str, image: Array, arguments: dict[str, Any], options: dict[str, Any]
) -> RestorationResult:
    channels = image.shape[2] if image.ndim == 3 else 1
    rows = np.ascontiguousarray(image).reshape(len(image), image.shape[1] * channels)
    result = solve(
        RestorationResult, job, {"image": rows, "channels": channels, **arguments}, options
    )
    result.image = result.image.reshape(image.shape)
    return result
