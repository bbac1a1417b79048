"""Sparse recovery, dictionary learning, sparse regression, gossip and decision processes.

The algorithms are those of the Java library, which this package carries together with a Java
runtime. Java starts at the first solve, and stays warm for the rest of the process.

Every function that solves takes these keywords beside its own:

backend : {"auto", "cpu", "cuda", "reference"}
    Where the heavy steps run. "auto" takes a GPU if one is usable and the problem is large.
precision : {"f64", "f32"}
    By default "f32" for a matrix or operator of single precision, and else "f64".
threads : int
    The CPU threads; by default OMP_NUM_THREADS, which joblib sets in its workers, or all cores.
device : int
    The GPU, in CUDA's numbering.
cuda_libs : path
    A folder to search for CUDA's libraries; by default that of NVIDIA's wheels.
tol, max_iter, time_limit, seed
    The stopping tolerance, the most steps, the most seconds, and the seed of random choices.
progress : bool or callable
    True shows a progress line. A callable gets a `Progress`, about ten times a second.

Any further keyword is an option of the Java library: ``some_name=value`` calls
``withSomeName(value)``. An unknown keyword raises a TypeError that lists the known ones.
"""

import importlib
from typing import TYPE_CHECKING, Any

from sparsolve import operators
from sparsolve._dictionary import batch_omp, learn_dictionary
from sparsolve._errors import BackendError
from sparsolve._fit import fit, fit_path
from sparsolve._gossip import gossip, gossip_average
from sparsolve._images import denoise, inpaint
from sparsolve._kept import KeptMatrix, keep
from sparsolve._mdp import solve_mdp
from sparsolve._recovery import recover
from sparsolve.results import Progress, Result

if TYPE_CHECKING:
    from sklearn.exceptions import ConvergenceWarning

    from sparsolve._decomposition import DictionaryLearning, SparseCoder
    from sparsolve._linear_model import (
        BestSubset,
        ElasticNet,
        Lasso,
        LassoCV,
        SparseLogisticRegression,
    )

__version__ = "0.2.0"

__all__ = [
    "BackendError",
    "BestSubset",
    "ConvergenceWarning",
    "DictionaryLearning",
    "ElasticNet",
    "KeptMatrix",
    "Lasso",
    "LassoCV",
    "Progress",
    "Result",
    "SparseCoder",
    "SparseLogisticRegression",
    "batch_omp",
    "denoise",
    "fit",
    "fit_path",
    "gossip",
    "gossip_average",
    "inpaint",
    "keep",
    "learn_dictionary",
    "operators",
    "recover",
    "solve_mdp",
]

# scikit-learn takes a second to import, so the names that need it are loaded on first use.
_LAZY = {
    "ConvergenceWarning": "sklearn.exceptions",
    "DictionaryLearning": "sparsolve._decomposition",
    "SparseCoder": "sparsolve._decomposition",
    "BestSubset": "sparsolve._linear_model",
    "ElasticNet": "sparsolve._linear_model",
    "Lasso": "sparsolve._linear_model",
    "LassoCV": "sparsolve._linear_model",
    "SparseLogisticRegression": "sparsolve._linear_model",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'sparsolve' has no attribute '{name}'")
        return getattr(importlib.import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__", "results"]
