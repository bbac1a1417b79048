"""scikit-learn estimators for sparse linear models, with that library's names and scaling."""

import numbers
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax
from sklearn.base import ClassifierMixin, MultiOutputMixin, RegressorMixin
from sklearn.model_selection import check_cv
from sklearn.utils import Tags
from sklearn.utils.class_weight import compute_class_weight
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from sparsolve._arrays import Array, MatrixLike, dense
from sparsolve._estimator import FLOATS, Estimator, require_within, row_weights
from sparsolve._fit import fit, fit_path
from sparsolve.results import FitResult

_FEATURES = {"accept_sparse": "csr", "dtype": FLOATS}


class _LinearModel(Estimator):
    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _solver_options(self) -> dict[str, Any]:
        options = super()._solver_options()
        return {**options, "intercept": self.fit_intercept, "nonnegative": self.positive}

    def _scores(self, X: MatrixLike) -> Array:
        check_is_fitted(self)
        features = validate_data(self, X, reset=False, **_FEATURES)
        return np.asarray(features @ self.coef_.T + self.intercept_)


class _Regressor(RegressorMixin, _LinearModel):  # type: ignore[misc]
    def predict(self, X: MatrixLike) -> Array:
        """Return X·coef_ + intercept_."""
        return self._scores(X)

    def _record(self, fits: list[FitResult]) -> None:
        def each(values: list[Any]) -> Any:
            return values[0] if len(fits) == 1 else np.array(values)

        self.coef_ = each([one.coefficients for one in fits])
        self.intercept_ = each([one.intercept for one in fits])
        self.n_iter_ = each([max(1, one.iterations) for one in fits])
        self.dual_gap_ = each([np.nan if one.gap is None else one.gap for one in fits])


class _FixedPenalty(MultiOutputMixin, _Regressor):  # type: ignore[misc]
    def fit(self, X: MatrixLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Fit the model. Each column of a y with two dimensions gets a model of its own."""
        features, targets = validate_data(
            self, X, y, multi_output=True, y_numeric=True, **_FEATURES
        )
        columns = dense("y", targets, 1, 2).reshape(features.shape[0], -1).T
        options = {**self._penalty(), **self._solver_options()}
        weights = row_weights(sample_weight, features.shape[0])
        self._record(
            [fit(features, column, sample_weight=weights, **options) for column in columns]
        )
        return self

    def _penalty(self) -> dict[str, Any]:
        raise NotImplementedError


class ElasticNet(_FixedPenalty):
    """Minimises ‖y − Xw − b‖²/(2n) + alpha·l1_ratio·‖w‖₁ + alpha·(1 − l1_ratio)·‖w‖²/2.

    Parameters
    ----------
    alpha : float
    l1_ratio : float from 0 to 1
    fit_intercept : bool
    positive : bool
        Whether no coefficient may be negative.
    max_iter, tol, random_state, verbose, backend, precision, threads
        See ``help(sparsolve)``. `tol` bounds the duality gap as a share of the objective at w = 0.

    Attributes
    ----------
    coef_ : array of shape (features,) or (targets, features)
    intercept_, dual_gap_, n_iter_ : a number, or an array with one for each target
    """

    def __init__(
        self,
        alpha: float = 1.0,
        *,
        l1_ratio: float = 0.5,
        fit_intercept: bool = True,
        positive: bool = False,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.alpha = alpha
        self.l1_ratio = l1_ratio
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def _penalty(self) -> dict[str, Any]:
        alpha = require_within("alpha", self.alpha, 0)
        ratio = require_within("l1_ratio", self.l1_ratio, 0, 1)
        return {"l1": alpha * ratio, "l2": alpha * (1 - ratio)}


class Lasso(_FixedPenalty):
    """Minimises ‖y − Xw − b‖²/(2n) + alpha·‖w‖₁.

    The other parameters and the attributes are those of `ElasticNet`.
    """

    def __init__(
        self,
        alpha: float = 1.0,
        *,
        fit_intercept: bool = True,
        positive: bool = False,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.alpha = alpha
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def _penalty(self) -> dict[str, Any]:
        return {"l1": require_within("alpha", self.alpha, 0)}


class BestSubset(_FixedPenalty):
    """Least squares on the best few features.

    Parameters
    ----------
    n_nonzero_coefs : int, optional
        The size of the subset. Without this and `alpha`, it is a tenth of the features.
    alpha : float, optional
        Instead of a size: minimise ‖y − Xw − b‖²/(2n) + alpha·‖w‖₀.
    l2 : float
        Adds l2·‖w‖²/2.

    The other parameters and the attributes are those of `ElasticNet`.
    """

    def __init__(
        self,
        n_nonzero_coefs: int | None = None,
        *,
        alpha: float | None = None,
        l2: float = 0.0,
        fit_intercept: bool = True,
        positive: bool = False,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.n_nonzero_coefs = n_nonzero_coefs
        self.alpha = alpha
        self.l2 = l2
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def _penalty(self) -> dict[str, Any]:
        size = self.n_nonzero_coefs
        if self.alpha is None:
            usual = max(1, self.n_features_in_ // 10)
            return {"subset_size": usual if size is None else size, "l2": self.l2}
        if size is not None:
            raise ValueError("give either n_nonzero_coefs or alpha, not both")
        return {"l0": require_within("alpha", self.alpha, 0), "l2": self.l2}


class LassoCV(_Regressor):
    """The `Lasso` whose alpha has the least held-out squared error.

    Parameters
    ----------
    eps : float
        The smallest alpha, as a share of the least one that selects nothing.
    alphas : int or array
        The number of alphas, in equal ratios, or the alphas themselves.
    cv : int, splitter or iterable of splits, optional
        As everywhere in scikit-learn; by default five folds of neighbouring rows.

    The other parameters are those of `ElasticNet`.

    Attributes
    ----------
    alpha_ : float
    alphas_ : array in decreasing order
    mse_path_ : array of shape (alphas, folds)
    coef_, intercept_, dual_gap_, n_iter_
        Those of the fit to all rows at `alpha_`.
    """

    def __init__(
        self,
        *,
        eps: float = 1e-3,
        alphas: int | ArrayLike = 100,
        cv: Any = None,
        fit_intercept: bool = True,
        positive: bool = False,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.eps = eps
        self.alphas = alphas
        self.cv = cv
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def fit(
        self,
        X: MatrixLike,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> Self:
        """Fit a path for each split, and then all rows. `groups` goes to the splitter."""
        features, targets = validate_data(self, X, y, y_numeric=True, **_FEATURES)
        weights = row_weights(sample_weight, len(targets))
        splits = list(check_cv(self.cv).split(features, targets, groups))
        options = self._solver_options()
        grid: dict[str, Any]
        if isinstance(self.alphas, numbers.Integral):
            grid = {"length": self.alphas, "ratio": self.eps}
        else:
            grid = {"grid": np.unique(dense("alphas", self.alphas, 1))[::-1]}
        path = fit_path(features, targets, sample_weight=weights, **grid, **options)
        self.alphas_ = path.weights
        errors = [self._errors(features, targets, weights, split, options) for split in splits]
        self.mse_path_ = np.transpose(errors)
        self.alpha_ = float(self.alphas_[self.mse_path_.mean(axis=1).argmin()])
        self._record([fit(features, targets, l1=self.alpha_, sample_weight=weights, **options)])
        return self

    def _errors(
        self, X: Any, y: Array, weights: Array | None, split: Any, options: dict[str, Any]
    ) -> Array:
        train, test = split
        fitted, held_out = (None, None) if weights is None else (weights[train], weights[test])
        if held_out is not None and not held_out.any():
            raise ValueError("sample_weight is zero for every sample that one split holds out")
        path = fit_path(X[train], y[train], sample_weight=fitted, grid=self.alphas_, **options)
        misses = X[test] @ path.coefficient_path.T + path.intercept_path - y[test, None]
        return np.asarray(np.average(misses**2, axis=0, weights=held_out))


class SparseLogisticRegression(ClassifierMixin, _LinearModel):  # type: ignore[misc]
    """Minimises the mean logistic loss plus alpha·‖w‖₁; multinomial for three or more classes.

    scikit-learn's ``LogisticRegression`` has the same minimiser at C = 1/(n·alpha).

    Parameters
    ----------
    alpha : float
    class_weight : dict or "balanced", optional
        Multiplies `sample_weight`.

    The other parameters are those of `ElasticNet`.

    Attributes
    ----------
    classes_ : array
    coef_ : array of shape (1, features) for two classes, and else (classes, features)
    intercept_ : array of shape (1,) or (classes,)
    n_iter_ : int
    """

    def __init__(
        self,
        alpha: float = 0.01,
        *,
        class_weight: dict[Any, float] | str | None = None,
        fit_intercept: bool = True,
        positive: bool = False,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        verbose: bool = False,
        backend: str = "auto",
        precision: str | None = None,
        threads: int | None = None,
    ) -> None:
        self.alpha = alpha
        self.class_weight = class_weight
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.verbose = verbose
        self.backend = backend
        self.precision = precision
        self.threads = threads

    def fit(self, X: MatrixLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Fit the model to labels of any type."""
        features, labels = validate_data(self, X, y, **_FEATURES)
        check_classification_targets(labels)
        weights = row_weights(sample_weight, len(labels))
        if weights is not None and not weights.all():
            # A class whose rows all lack weight is no class of the model.
            features, labels, weights = (each[weights > 0] for each in (features, labels, weights))
        classes, codes = np.unique(labels, return_inverse=True)
        if len(classes) < 2:
            raise ValueError(f"y has only one class, {classes[0]}, and a classifier needs two")
        if self.class_weight is not None:
            factors = compute_class_weight(
                self.class_weight, classes=classes, y=labels, sample_weight=weights
            )
            weights = factors[codes] * (1 if weights is None else weights)
        loss, targets = ("logistic", 2 * codes - 1) if len(classes) == 2 else ("multinomial", codes)
        l1 = require_within("alpha", self.alpha, 0)
        result = fit(
            features, targets, loss=loss, l1=l1, sample_weight=weights, **self._solver_options()
        )
        self.classes_ = classes
        self.coef_ = np.atleast_2d(result.coefficients)
        self.intercept_ = result.intercepts
        self.n_iter_ = max(1, result.iterations)
        return self

    def decision_function(self, X: MatrixLike) -> Array:
        """Return a score for each class, or with two classes the log-odds of the second."""
        scores = self._scores(X)
        return scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: MatrixLike) -> Array:
        """Return the likeliest class of each row."""
        likeliest = self._class_scores(X).argmax(axis=1)
        return np.asarray(self.classes_[likeliest])

    def predict_proba(self, X: MatrixLike) -> Array:
        """Return the probabilities, with a column for each of `classes_`."""
        return np.asarray(np.exp(self.predict_log_proba(X)))

    def predict_log_proba(self, X: MatrixLike) -> Array:
        """Return the logarithms of the probabilities."""
        return np.asarray(log_softmax(self._class_scores(X), axis=1))

    def _class_scores(self, X: MatrixLike) -> Array:
        scores = self._scores(X)
        return np.hstack([np.zeros_like(scores), scores]) if len(self.classes_) == 2 else scores
