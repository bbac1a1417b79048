import itertools
import pickle
from typing import Any

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from conftest import Array
from numpy.testing import assert_allclose, assert_array_equal
from sklearn import decomposition, linear_model
from sklearn.model_selection import GridSearchCV, TimeSeriesSplit
from sklearn.utils import estimator_checks

import sparsolve

Data = tuple[Array, Array]

WIDTHS = {
    "check_dtype_object": 10,
    "check_estimators_dtypes": 5,
    "check_fit_idempotent": 2,
    "check_transformers_unfitted_stateless": 5,
}

ESTIMATORS = [
    sparsolve.Lasso(),
    sparsolve.ElasticNet(),
    sparsolve.LassoCV(alphas=10),
    sparsolve.BestSubset(),
    sparsolve.SparseLogisticRegression(),
    sparsolve.DictionaryLearning(),
    sparsolve.SparseCoder(np.eye(3)),
]

OTHER_WIDTH = "its data have another number of features than the fixed dictionary"
EXCEPTIONS = {
    "DictionaryLearning": {
        "check_sample_weight_equivalence_on_dense_data": (
            "the first atoms are rows drawn at random, so repeating a row changes the start"
        )
    },
    "SparseCoder": dict.fromkeys(WIDTHS, OTHER_WIDTH),
}


@pytest.mark.parametrize("estimator", ESTIMATORS, ids=lambda each: type(each).__name__)
@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_scikit_learns_checks(estimator: Any) -> None:
    expected = EXCEPTIONS.get(type(estimator).__name__, {})
    results = estimator_checks.check_estimator(
        estimator, expected_failed_checks=expected, on_fail=None
    )
    failed = {
        each["check_name"]: each["exception"] for each in results if each["status"] == "failed"
    }
    assert failed == {}
    assert {each["check_name"] for each in results if each["status"] == "xfail"} == set(expected)


@pytest.mark.parametrize("check", WIDTHS)
def test_the_coder_passes_the_other_checks_with_atoms_of_their_width(check: str) -> None:
    getattr(estimator_checks, check)("SparseCoder", sparsolve.SparseCoder(np.eye(WIDTHS[check])))


@pytest.fixture
def data(rng: np.random.Generator) -> Data:
    X = rng.normal(size=(80, 10)) + rng.normal(size=(80, 1)) + 2
    return X, X[:, :3] @ [2, -1.5, 1] + 4 + rng.normal(size=80)


@pytest.mark.parametrize("name", ["Lasso", "ElasticNet"])
@pytest.mark.parametrize("options", [{}, {"fit_intercept": False}, {"positive": True}], ids=str)
@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csc_array])
def test_the_scaling_is_scikit_learns(
    data: Data, rng: np.random.Generator, name: str, options: dict[str, bool], form: Any
) -> None:
    X, y = data
    targets, weights = np.column_stack([y, y[::-1]]), rng.integers(0, 4, len(y))
    ours = getattr(sparsolve, name)(0.1, **options).fit(form(X), targets, sample_weight=weights)
    theirs = getattr(linear_model, name)(0.1, tol=1e-14, max_iter=10**5, **options)
    theirs.fit(X, targets, sample_weight=weights)
    assert_allclose(ours.coef_, theirs.coef_, atol=1e-4)
    assert_allclose(ours.predict(X), theirs.predict(X), atol=1e-4)


@pytest.mark.parametrize("options", [{}, {"alphas": [0.01, 1, 0.1], "cv": TimeSeriesSplit(3)}])
def test_cross_validation_is_scikit_learns(data: Data, options: dict[str, Any]) -> None:
    ours = sparsolve.LassoCV(**options).fit(*data)
    theirs = linear_model.LassoCV(tol=1e-12, max_iter=10**5, **options).fit(*data)
    assert_allclose(ours.alphas_, theirs.alphas_)
    assert_allclose(ours.mse_path_, theirs.mse_path_, rtol=1e-4)
    assert ours.alpha_ == pytest.approx(theirs.alpha_)
    assert_allclose(ours.coef_, theirs.coef_, atol=1e-4)


def test_the_best_subset_is_that_of_an_exhaustive_search(data: Data) -> None:
    X, y = data

    def squares(subset: tuple[int, ...]) -> float:
        return float(np.linalg.lstsq(np.column_stack([X[:, subset], np.ones(80)]), y)[1][0])

    best = min(itertools.combinations(range(10), 5), key=squares)
    assert_array_equal(np.flatnonzero(sparsolve.BestSubset(5).fit(X, y).coef_), best)


@pytest.mark.parametrize("classes", [2, 4])
def test_logistic_regression_is_scikit_learns(data: Data, classes: int) -> None:
    X, y = data
    X = X - 2
    labels = np.array(list("dcba"))[(np.argsort(np.argsort(y)) ** 2 * classes) // 80**2]
    ours = sparsolve.SparseLogisticRegression(0.02, class_weight="balanced").fit(X, labels)
    theirs = linear_model.LogisticRegression(
        C=1 / (80 * 0.02),
        l1_ratio=1,
        solver="saga",
        class_weight="balanced",
        tol=1e-9,
        max_iter=10**5,
    ).fit(X, labels)
    assert ours.coef_.shape == theirs.coef_.shape
    assert_allclose(ours.predict_proba(X), theirs.predict_proba(X), atol=1e-4)
    assert_array_equal(ours.predict(X), theirs.predict(X))


def test_frames_pickles_and_searches(data: Data) -> None:
    X, y = data
    frame = pd.DataFrame(X, columns=list("abcdefghij"))
    search = GridSearchCV(sparsolve.Lasso(), {"alpha": [0.05, 5]}).fit(frame, pd.Series(y))
    model = pickle.loads(pickle.dumps(search.best_estimator_))
    assert model.alpha == 0.05
    assert list(model.feature_names_in_) == list(frame)
    assert_array_equal(model.predict(frame), search.predict(frame))


def test_an_unconverged_fit_warns(rng: np.random.Generator) -> None:
    X, y = rng.normal(size=(100, 2000)), rng.normal(size=100)
    with pytest.warns(sparsolve.ConvergenceWarning):
        sparsolve.Lasso(1e-2, max_iter=1).fit(X, y)


@pytest.mark.parametrize(
    "options",
    [
        {"transform_n_nonzero_coefs": 3},
        {"transform_algorithm": "lasso_lars", "transform_alpha": 0.3},
    ],
)
def test_codes_are_scikit_learns(rng: np.random.Generator, options: dict[str, Any]) -> None:
    atoms, signals = rng.normal(size=(30, 12)), rng.normal(size=(8, 12))
    atoms /= np.linalg.norm(atoms, axis=1, keepdims=True)
    expected = decomposition.SparseCoder(atoms, **options).transform(signals)
    assert_allclose(sparsolve.SparseCoder(atoms, **options).transform(signals), expected, atol=1e-4)


def test_a_planted_dictionary_is_found_despite_rows_without_weight(
    rng: np.random.Generator,
) -> None:
    atoms = rng.normal(size=(12, 16))
    atoms /= np.linalg.norm(atoms, axis=1, keepdims=True)
    codes = rng.permuted(np.pad(rng.normal(size=(600, 2)), ((0, 0), (0, 10))), axis=1)
    signals = np.vstack([codes @ atoms, rng.normal(0, 10, size=(100, 16))])
    learner = sparsolve.DictionaryLearning(12, n_nonzero_coefs=2, random_state=0)
    learner.fit(signals, sample_weight=np.arange(700) < 600)
    assert np.abs(learner.components_ @ atoms.T).max(axis=0).min() > 0.999
    rebuilt = learner.inverse_transform(learner.transform(signals[:600]))
    assert np.median(np.linalg.norm(rebuilt - signals[:600], axis=1)) < 0.01
