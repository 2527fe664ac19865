"""The peers of the distance benchmarks. Each runs in a child process, so that it can be stopped."""

import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

import igraph
import networkit
import numpy as np
import passagemath_graphs  # noqa: F401  (sets up the rest of Sage)
from sage.graphs import distances_all_pairs
from sage.graphs.graph import Graph as SageGraph

from benchmarks.harness import best_time
from explorer.model.graph import Graph

# Converts the graph, which is not timed, and returns the work that is.
Peer = Callable[[Graph], Callable[[], Any]]


def _networkit(graph: Graph) -> Callable[[], int]:
    tails, heads = np.ascontiguousarray(graph.edges.T, dtype=np.uint64)
    converted = networkit.GraphFromCoo((tails, heads), n=graph.n)
    exact = networkit.distance.DiameterAlgo.EXACT
    return lambda: networkit.distance.Diameter(converted, exact).run().getDiameter()[0]


def _sage(function: Callable[..., Any], algorithm: str) -> Peer:
    def prepare(graph: Graph) -> Callable[[], Any]:
        # Sage is several times faster on its immutable graphs.
        converted = SageGraph(
            [range(graph.n), graph.edges.tolist()], format="vertices_and_edges", immutable=True
        )
        return lambda: function(converted, algorithm=algorithm)

    return prepare


def _igraph(graph: Graph) -> Callable[[], int]:
    return igraph.Graph(graph.n, graph.edges.tolist()).diameter


DIAMETER_PEERS: dict[str, Peer] = {
    "NetworKit": _networkit,
    "Sage iFUB": _sage(distances_all_pairs.diameter, "iFUB"),
    "Sage DHV": _sage(distances_all_pairs.diameter, "DHV"),
    "igraph": _igraph,
}
SAGE_ECCENTRICITIES = _sage(distances_all_pairs.eccentricity, "DHV")


def run_peer(peer: Peer, graph: Graph, limit: float) -> tuple[float, Any]:
    """Its best time and its answer; or the limit and None, if it takes longer."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_measure, args=(peer, graph, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(limit) else (limit, None)
    finally:
        child.kill()
        child.join()


def _measure(peer: Peer, graph: Graph, sender: Connection) -> None:
    work = peer(graph)
    sender.send("converted")
    sender.send(best_time(work, repeats=5, enough=0.1))
