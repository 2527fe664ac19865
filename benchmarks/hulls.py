"""The verified Helly hull beside the bare listing of its vertices, as maximal cliques, by networkx.

python -m benchmarks.hulls
"""

import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

import networkx as nx

import explorer
from benchmarks.harness import best_time, duration, print_table

PEER_SECONDS = 20.0
GRAPHS = {
    "Karate": nx.karate_club_graph(),
    "7×7 grid": nx.grid_2d_graph(7, 7),
    **{f"C{length}": nx.cycle_graph(length) for length in (10, 12, 14, 16)},
    "Dodecahedron": nx.dodecahedral_graph(),
    "C40": nx.cycle_graph(40),
    "40×40 torus": nx.grid_2d_graph(40, 40, periodic=True),
}


def by_cliques(graph: Any) -> int | None:
    """The number of maximal families of balls that meet pairwise, unless that takes too long."""
    distance, deadline = dict(nx.shortest_path_length(graph)), time.monotonic() + PEER_SECONDS
    balls = [(centre, radius) for centre in graph for radius in range(max(distance[centre].values()) + 1)]
    meeting = nx.Graph((a, b) for a, b in combinations(balls, 2) if a[1] + b[1] >= distance[a[0]][b[0]])
    count = 0
    for _ in nx.find_cliques(meeting):
        count += 1
        if time.monotonic() > deadline:
            return None
    return count


def built(graph: Any) -> explorer.Graph | None:
    try:
        return explorer.hull(graph)
    except explorer.ExplorerError:
        return None


def rows() -> Iterator[list[str]]:
    for name, graph in GRAPHS.items():
        seconds, hull = best_time(partial(built, graph), enough=10)
        if hull is None:
            yield [name, "refused", duration(seconds), ""]
            continue
        peer, count = best_time(partial(by_cliques, graph))
        assert count in (None, hull.n)
        beside = f"over {PEER_SECONDS:g} s" if count is None else duration(peer)
        yield [name, f"{hull.n:,}, {hull.m:,}", duration(seconds), beside]


if __name__ == "__main__":
    print_table(["Input", "Vertices, edges", "Built and verified", "networkx, vertices only"], rows())
