from typing import Any

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from conftest import Array
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.linear_model import Ridge, lasso_path, orthogonal_mp

import sparsolve


def test_batch_omp_agrees_with_scikit_learn(rng: np.random.Generator) -> None:
    atoms = rng.normal(size=(20, 50))
    atoms /= np.linalg.norm(atoms, axis=0)
    signals = rng.normal(size=(20, 30))
    expected = orthogonal_mp(atoms, signals, n_nonzero_coefs=4)
    assert_allclose(sparsolve.batch_omp(atoms, signals, 4).codes.toarray(), expected, atol=1e-9)
    assert sparsolve.batch_omp(atoms, signals, tol=1.0).residuals.max() <= 1.0
    signals[3, 7] = np.nan
    with pytest.raises(ValueError, match="signal 7"):
        sparsolve.batch_omp(atoms, signals, 4)


def stripes(channels: tuple[int, ...]) -> Array:
    rows, columns = np.mgrid[:40, :52]
    grey: Array = 128 + 60 * np.sin(rows / 4) + 40 * np.cos(columns / 5)
    return np.multiply.outer(grey, np.linspace(1, 0.5, 3)) if channels else grey


@pytest.mark.parametrize("channels", [(), (3,)])
def test_denoise_and_inpaint(rng: np.random.Generator, channels: tuple[int, ...]) -> None:
    clean = stripes(channels)
    noisy = np.asfortranarray(clean + rng.normal(0, 15, clean.shape))
    assert np.std(sparsolve.denoise(noisy, 15).image - clean) < 7.5

    missing = rng.random(clean.shape[:2]) < 0.3
    damaged = clean.copy()
    damaged[missing] = np.nan
    filled = sparsolve.inpaint(damaged, missing).image
    assert_array_equal(filled[~missing], clean[~missing])
    assert np.median(np.abs(filled - clean)[missing]) < 1


@pytest.mark.parametrize("form", ["networkx", "adjacency", "family"])
def test_gossip_reaches_the_ridge_solution(rng: np.random.Generator, form: str) -> None:
    X, y = rng.normal(size=(60, 4)), rng.normal(size=60)
    named = nx.relabel_nodes(nx.petersen_graph(), lambda node: f"agent {node}")
    graphs = {"networkx": named, "adjacency": nx.adjacency_matrix(named), "family": ("ring", 10)}
    result = sparsolve.gossip(X, y, graphs[form], l2=0.1, tol=1e-12)
    expected = Ridge(alpha=0.1 * 60).fit(X, y)
    assert_allclose(result.x, expected.coef_, atol=1e-5)
    assert result.intercept == pytest.approx(expected.intercept_, abs=1e-5)


@pytest.mark.parametrize("options", [{"loss": "logistic"}, {"loss": "huber", "huber_delta": 0.2}])
def test_gossip_agrees_with_a_central_fit(
    rng: np.random.Generator, options: dict[str, Any]
) -> None:
    X, y = rng.normal(size=(60, 4)), rng.random(60) < 0.4
    central = sparsolve.fit(X, y, l2=0.1, **options).coefficients
    assert_allclose(sparsolve.gossip(X, y, ("star", 5), l2=0.1, **options).x, central, atol=1e-3)


def test_gossip_averages_and_refuses_a_split_graph(rng: np.random.Generator) -> None:
    values = rng.normal(size=(12, 2))
    averaged = sparsolve.gossip_average(values, nx.grid_2d_graph(3, 4)).values
    assert_allclose(averaged, np.tile(values.mean(axis=0), (12, 1)), atol=1e-5)
    with pytest.raises(ValueError, match="connected|parts|pieces"):
        sparsolve.gossip_average(values, nx.disjoint_union(nx.path_graph(6), nx.path_graph(6)))
    with pytest.raises(ValueError, match="list of edges"):
        sparsolve.gossip_average(values[:2], [(0, 1), (1, 2)])


def test_mdp_values_satisfy_bellmans_equation(rng: np.random.Generator) -> None:
    transitions = rng.dirichlet(np.ones(9), size=(3, 9))
    rewards = rng.normal(size=(9, 3))
    result = sparsolve.solve_mdp(transitions, rewards, 0.9, tol=1e-10)
    returns = rewards + 0.9 * (transitions @ result.values).T
    assert_allclose(result.values, returns.max(axis=1), atol=1e-9)
    assert_array_equal(result.policy, returns.argmax(axis=1))

    by_arrival = rng.normal(size=transitions.shape)
    assert_allclose(
        sparsolve.solve_mdp(transitions, by_arrival, 0.9).values,
        sparsolve.solve_mdp(transitions, (transitions * by_arrival).sum(axis=2).T, 0.9).values,
    )

    parts = [scipy.sparse.csr_array(part) for part in transitions]
    cheapest = sparsolve.solve_mdp(parts, costs=-rewards, discount=0.9, tol=1e-10)
    assert_allclose(cheapest.values, -result.values, atol=1e-9)


def test_a_horizon_with_endings_is_backward_induction(rng: np.random.Generator) -> None:
    outcomes = rng.dirichlet(np.ones(6), size=(2, 5))
    transitions, endings, rewards = outcomes[..., :5], outcomes[..., 5].T, rng.normal(size=(5, 2))
    result = sparsolve.solve_mdp(transitions, rewards, horizon=4, endings=endings)
    values = np.zeros(5)
    for stage in reversed(range(4)):
        returns = rewards + (transitions @ values).T
        values = returns.max(axis=1)
        assert_allclose(result.values_by_stage[stage], values)
        assert_array_equal(result.policy_by_stage[stage], returns.argmax(axis=1))


def test_a_path_agrees_with_scikit_learn(rng: np.random.Generator) -> None:
    X, y = rng.normal(size=(50, 8)), rng.normal(size=50)
    path = sparsolve.fit_path(X, y, length=10, folds=3, intercept=False)
    _, expected, _ = lasso_path(X, y, alphas=path.weights, tol=1e-12)
    assert_allclose(path.coefficient_path, expected.T, atol=1e-5)
    assert path.chosen == path.held_out_losses.argmin()
