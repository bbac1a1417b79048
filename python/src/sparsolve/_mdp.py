"""Markov decision processes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import Array, compressed_rows, dense, is_sparse
from sparsolve._call import solve
from sparsolve.results import MdpResult


def solve_mdp(
    transitions: Any,
    rewards: ArrayLike | None = None,
    discount: float | None = None,
    *,
    costs: ArrayLike | None = None,
    horizon: int | None = None,
    endings: ArrayLike | None = None,
    action_starts: ArrayLike | None = None,
    **options: Any,
) -> MdpResult:
    """Find the best policy of a Markov decision process, with a bound on its values' error.

    Parameters
    ----------
    transitions : array of shape (actions, states, states), or a list of sparse matrices
        ``transitions[a][s, n]`` is the probability that action a leads from state s to state n.
    rewards, costs : array of shape (states, actions), (states,) or (actions, states, states)
        Give one: rewards are maximised and costs are minimised. An infinitely bad one forbids.
    discount : float from 0 to 1
        With a `horizon` it is 1 by default.
    horizon : int, optional
        The number of stages, each with a policy of its own.
    endings : array of shape (states, actions) or (states,), optional
        The probability that the episode ends, which the transitions then leave over.
    action_starts : array of shape (states + 1,), optional
        For states with differing numbers of actions. `transitions` is then one matrix with a row
        for each pair of a state and an action, and `rewards` has an entry for each row. State s
        has the rows from ``action_starts[s]`` up to ``action_starts[s + 1]``.
    **options
        `method`, `failure_probability`, and the keywords that all solvers take: see
        ``help(sparsolve)``. `tol` is the error bound to reach.

    Returns
    -------
    MdpResult
        With the `policy`, the `values` and their `error_bound`.
    """
    if (rewards is None) == (costs is None):
        raise ValueError("give either rewards or costs")
    if discount is None and horizon is None:
        raise ValueError("give the discount or a horizon")
    name, given = ("rewards", rewards) if costs is None else ("costs", costs)
    if action_starts is None:
        rows, actions = _by_state(transitions)
        starts = np.arange(0, rows.shape[0] + 1, actions)
        payoffs = _by_pair(name, dense(name, given, 1, 2, 3), rows, actions)
        if endings is not None:
            endings = _by_pair("endings", dense("endings", endings, 1, 2), rows, actions)
    else:
        rows = compressed_rows("transitions", transitions)
        starts = dense("action_starts", action_starts, 1)
        payoffs = dense(name, given, 1)
    arguments = {
        "transitions": rows,
        "action_starts": starts,
        name: payoffs,
        "endings": endings,
        "discount": 1 if discount is None else discount,
    }
    result = solve(MdpResult, "solve_mdp", arguments, {**options, "horizon": horizon})
    result.policy_by_stage = np.array(result.policy_by_stage)
    result.values_by_stage = np.array(result.values_by_stage)
    return result


def _by_state(transitions: Any) -> tuple[Any, int]:
    """Return one matrix in which each state's actions are neighbouring rows, and their number."""
    from scipy.sparse import vstack

    wanted = "transitions must hold a square matrix of one size for each action"
    if is_sparse(transitions) or not hasattr(transitions, "__len__") or len(transitions) == 0:
        raise ValueError(f"{wanted}, unless action_starts is given")
    parts = [compressed_rows(f"transitions[{a}]", part) for a, part in enumerate(transitions)]
    states = parts[0].shape[1]
    for action, part in enumerate(parts):
        if part.shape != (states, states):
            raise ValueError(f"{wanted}, but transitions[{action}] has the shape {part.shape}")
    order = np.arange(len(parts) * states).reshape(len(parts), states).T.ravel()
    return vstack(parts, format="csr")[order], len(parts)


def _by_pair(name: str, payoffs: Array, rows: Any, actions: int) -> Array:
    states = rows.shape[1]
    if payoffs.shape == (actions, states, states):
        return np.ravel(rows.multiply(payoffs.transpose(1, 0, 2).reshape(rows.shape)).sum(axis=1))
    if payoffs.shape == (states,):
        return np.repeat(payoffs, actions)
    if payoffs.shape != (states, actions):
        raise ValueError(
            f"{name} must have the shape ({states}, {actions}) of states and actions, "
            f"not {payoffs.shape}"
        )
    return payoffs.ravel()
