"""Optimisation and averaging by agents that talk only to their neighbours in a graph."""

import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparsolve._arrays import MatrixLike, compressed_rows, dense, is_sparse, targets
from sparsolve._call import solve
from sparsolve.results import AveragingResult, GossipResult


def gossip(
    X: MatrixLike,
    y: ArrayLike,
    graph: Any,
    *,
    loss: str = "squared",
    huber_delta: float = 1.0,
    l1: float = 0.0,
    l2: float = 0.0,
    intercept: bool = True,
    owners: Any = None,
    **options: Any,
) -> GossipResult:
    """Fit a linear model to rows that are dealt among agents, with the objective of `fit`.

    Parameters
    ----------
    X : array or sparse matrix of shape (samples, features)
    y : array of shape (samples,)
        The targets, which are ±1, or 0 and 1, for the logistic loss.
    graph : NetworkX graph, adjacency matrix or tuple
        Connected and undirected. A tuple names a family: ``("ring", 20)``, ``("chain", n)``,
        ``("star", n)``, ``("complete", n)``, ``("grid", rows, columns)`` or
        ``("erdos_renyi", n, mean_degree, seed)``. NetworkX's "weight" attribute is used.
    loss : {"squared", "logistic", "huber"}
    huber_delta : float
        The miss beyond which Huber's loss is linear.
    l1, l2 : float
        The penalty is l1·‖w‖₁ + (l2/2)·‖w‖².
    intercept : bool
    owners : sequence of length samples, optional
        The node that holds each row. By default the nodes, in order, get equal runs of rows.
    **options
        `method`, `rounds`, `step`, `standardising`, a convex `penalty` such as ``("box", 0, 1)``,
        and the keywords that all solvers take: see ``help(sparsolve)``.

    Returns
    -------
    GossipResult
        With the `solution` (also `x`), `intercept`, `objective` and the counts.
    """
    if owners is not None and _is_networkx(graph):
        positions = {node: position for position, node in enumerate(graph)}
        try:
            owners = [positions[owner] for owner in owners]
        except KeyError as error:
            raise ValueError(f"owners names {error}, which is no node of the graph") from None
    own_penalty = options.get("penalty") is not None or options.get("penalties") is not None
    if own_penalty and (l1 or l2):
        raise ValueError("give either l1 and l2 or a penalty, not both")
    options.update(
        elastic_net=None if own_penalty else (l1, l2),
        intercept=intercept,
        owners=None if owners is None else dense("owners", owners, 1),
    )
    arguments = {
        "X": X if is_sparse(X) else dense("X", X, 2),
        "y": targets(y, loss),
        "graph": _edges(graph),
        "loss": loss,
        "huber_delta": huber_delta,
    }
    return solve(GossipResult, "gossip", arguments, options)


def gossip_average(values: ArrayLike, graph: Any, **options: Any) -> AveragingResult:
    """Average over a graph. `values` has a number or a row for each node, in the graph's order.

    The graph and the options are as in `gossip`.
    """
    rows = dense("values", values, 1, 2)
    arguments = {"values": np.atleast_2d(rows.T), "graph": _edges(graph)}
    result = solve(AveragingResult, "gossip_average", arguments, options)
    result.values = result.values.T.reshape(rows.shape)
    return result


def _is_networkx(graph: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def _edges(graph: Any) -> Any:
    """Return the graph as a call of one of the factories of the library's Graph."""
    if isinstance(graph, str) or (isinstance(graph, tuple) and graph and isinstance(graph[0], str)):
        return graph
    if _is_networkx(graph):
        if graph.is_directed():
            raise ValueError("links carry messages both ways, so pass graph.to_undirected()")
        positions = {node: position for position, node in enumerate(graph)}
        links = graph.edges(data="weight", default=1.0)
        edges = [(positions[a], positions[b], weight) for a, b, weight in links]
        table = dense("the graph's weights", edges or np.empty((0, 3)), 2)
        return ("of_edges", len(positions), *table.T)
    if isinstance(graph, list) and graph and isinstance(graph[0], tuple):
        raise ValueError("for a list of edges, pass networkx.Graph(edges)")
    adjacency = compressed_rows("graph", graph).tocoo()
    if adjacency.shape[0] != adjacency.shape[1]:
        raise ValueError(f"an adjacency matrix is square, but this one is {adjacency.shape}")
    return ("of_edges", adjacency.shape[0], adjacency.row, adjacency.col, adjacency.data)
