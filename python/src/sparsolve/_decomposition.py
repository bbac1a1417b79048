"""scikit-learn transformers for sparse coding. As there, signals and atoms are rows."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import Tags, check_array
from sklearn.utils.validation import check_is_fitted, validate_data

from sparsolve._arrays import Array
from sparsolve._dictionary import batch_omp, learn_dictionary
from sparsolve._estimator import FLOATS, Estimator, require_within, row_weights
from sparsolve._fit import fit
from sparsolve._kept import keep


class _Coder(ClassNamePrefixFeaturesOutMixin, TransformerMixin, Estimator):  # type: ignore[misc]
    def transform(self, X: ArrayLike) -> Array:
        """Return the codes, of shape (samples, components)."""
        atoms = self._atoms()
        signals = validate_data(self, X, dtype=FLOATS, reset=False)
        if signals.shape[1] != atoms.shape[1]:
            raise ValueError(
                f"X has {signals.shape[1]} features, but the atoms have {atoms.shape[1]}"
            )
        where = {"backend": self.backend, "precision": self.precision, "threads": self.threads}
        if self.transform_algorithm == "omp":
            codes = self._pursue(atoms, signals, where)
        elif self.transform_algorithm in ("lasso_cd", "lasso_lars"):
            codes = self._lasso(atoms, signals, where)
        else:
            raise ValueError(
                "transform_algorithm must be 'omp', 'lasso_cd' or 'lasso_lars', "
                f"not {self.transform_algorithm!r}"
            )
        return codes.astype(signals.dtype, copy=False)

    def inverse_transform(self, X: ArrayLike) -> Array:
        """Return the signals that the codes X stand for."""
        atoms = self._atoms()
        codes = check_array(X, accept_sparse=True, dtype=FLOATS)
        if codes.shape[1] != len(atoms):
            raise ValueError(f"X has {codes.shape[1]} columns, but there are {len(atoms)} atoms")
        return np.asarray(codes @ atoms)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags

    @property
    def _n_features_out(self) -> int:
        return len(self._atoms())

    def _atoms(self) -> Array:
        raise NotImplementedError

    def _pursue(self, atoms: Array, signals: Array, where: dict[str, Any]) -> Array:
        sparsity, tol = self.transform_n_nonzero_coefs, None
        if self.transform_alpha is not None:
            tol = np.sqrt(require_within("transform_alpha", self.transform_alpha, 0))
        elif sparsity is None:
            sparsity = getattr(self, "n_nonzero_coefs", None) or max(1, atoms.shape[1] // 10)
        return np.asarray(
            batch_omp(atoms.T, signals.T, sparsity, tol=tol, **where).codes.T.toarray()
        )

    def _lasso(self, atoms: Array, signals: Array, where: dict[str, Any]) -> Array:
        alpha = 1 if self.transform_alpha is None else self.transform_alpha
        # The library takes the mean of the squares, and scikit-learn's coders take the sum.
        l1 = require_within("transform_alpha", alpha, 0) / atoms.shape[1]
        with keep(atoms.T, **where) as kept:
            return np.array([fit(kept, y, l1=l1, intercept=False).coefficients for y in signals])


class SparseCoder(_Coder):
    """Sparse codes on a fixed dictionary.

    Parameters
    ----------
    dictionary : array of shape (components, features)
        The atoms may have any norms.
    transform_algorithm : {"omp", "lasso_cd", "lasso_lars"}
        Batch orthogonal matching pursuit, or the lasso, which both of the other names select.
    transform_n_nonzero_coefs : int, optional
        For OMP, the most atoms in a code; by default a tenth of the features.
    transform_alpha : float, optional
        For OMP, the squared residual at which a code ends. For the lasso, the weight in
        ½‖x − wD‖² + alpha·‖w‖₁, by default 1.
    backend, precision, threads
        See ``help(sparsolve)``.
    """

    def __init__(
        self,
        dictionary: ArrayLike,
        *,
        transform_algorithm: str = "omp",
        transform_n_nonzero_coefs: int | None = None,
        transform_alpha: float | None = None,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.dictionary = dictionary
        self.transform_algorithm = transform_algorithm
        self.transform_n_nonzero_coefs = transform_n_nonzero_coefs
        self.transform_alpha = transform_alpha
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Record the features of X. There is nothing to learn, so this call may be left out."""
        validate_data(self, X, dtype=FLOATS)
        self.n_components_ = len(self._atoms())
        return self

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags

    def _atoms(self) -> Array:
        return np.asarray(check_array(self.dictionary, dtype=FLOATS, input_name="dictionary"))


class DictionaryLearning(_Coder):
    """Unit atoms D and codes W that minimise ½‖X − WD‖² + alpha·‖W‖₀.

    The penalty counts non-zeros, where scikit-learn's sums their sizes.

    Parameters
    ----------
    n_components : int, optional
        The number of atoms; by default that of `dict_init`, or else the number of features.
    alpha : float, optional
        The cost of each non-zero.
    n_nonzero_coefs : int, optional
        The most atoms in a code. Without this and `alpha`, it is a tenth of the features.
    fit_algorithm : str, optional
        A method of ``sparsolve learn --method``.
    dict_init : array of shape (components, features), optional
    transform_algorithm, transform_n_nonzero_coefs, transform_alpha
        As in `SparseCoder`, but the number of atoms defaults to `n_nonzero_coefs`.
    max_iter, tol, random_state, verbose, backend, precision, threads
        See ``help(sparsolve)``.

    Attributes
    ----------
    components_ : array of shape (components, features)
    n_iter_ : int
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        alpha: float | None = None,
        n_nonzero_coefs: int | None = None,
        fit_algorithm: str | None = None,
        dict_init: ArrayLike | None = None,
        transform_algorithm: str = "omp",
        transform_n_nonzero_coefs: int | None = None,
        transform_alpha: float | None = None,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.n_components = n_components
        self.alpha = alpha
        self.n_nonzero_coefs = n_nonzero_coefs
        self.fit_algorithm = fit_algorithm
        self.dict_init = dict_init
        self.transform_algorithm = transform_algorithm
        self.transform_n_nonzero_coefs = transform_n_nonzero_coefs
        self.transform_alpha = transform_alpha
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def fit(self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None) -> Self:
        """Learn the atoms from the rows of X. A weight multiplies its row's squared error."""
        signals = validate_data(self, X, dtype=FLOATS)
        dtype = signals.dtype
        if (weights := row_weights(sample_weight, len(signals))) is not None:
            signals = (signals * np.sqrt(weights, dtype=dtype)[:, None])[weights > 0]
        start = None if self.dict_init is None else check_array(self.dict_init, dtype=FLOATS).T
        usual = signals.shape[1] if start is None else start.shape[1]
        sparsity = self.n_nonzero_coefs
        if sparsity is None and self.alpha is None:
            sparsity = self.transform_n_nonzero_coefs
        result = learn_dictionary(
            signals.T,
            usual if self.n_components is None else self.n_components,
            sparsity=sparsity,
            lam=self.alpha,
            method=self.fit_algorithm,
            start=start,
            **self._solver_options(),
        )
        self.components_ = result.dictionary.T.astype(dtype)
        self.n_components_ = len(self.components_)
        self.n_iter_ = result.iterations
        return self

    def _atoms(self) -> Array:
        check_is_fitted(self)
        return np.asarray(self.components_)
