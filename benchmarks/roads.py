"""All eccentricities of roads, beside NetworKit's diameter alone: `python -m benchmarks.roads FILE...`.

A last row joins the files' networks and their copies into a ring of about 1.5 million vertices. Each row has
a process of its own, whose peak memory includes reading. The answers are checked by plain searches from the
extreme vertices and from random ones.
"""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.distance_graphs import benchmark_graph, forgetful
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.distances import eccentricities
from explorer.formats import read_document
from explorer.model.graph import Graph

JOINED_VERTICES = 1_400_000
ROADS_PER_BORDER = 8
CHECKED_VERTICES = 30


def joined(paths: list[Path]) -> Graph:
    """Each network is joined to the one before by a few roads, between two regions on their rims."""
    random = np.random.default_rng(1)

    def border(graph: Graph) -> np.ndarray:
        rim = int(distances_from(graph, int(random.integers(graph.n))).argmax())
        return random.choice(np.argsort(distances_from(graph, rim))[: graph.n // 20], ROADS_PER_BORDER)

    pairs, entries, exits, n = [], [], [], 0
    for graph in cycle([read_document(path).graph for path in paths]):
        if n >= JOINED_VERTICES:
            break
        pairs.append(graph.edges + n)
        entries.append(border(graph) + n)
        exits.append(border(graph) + n)
        n += graph.n
    borders = np.column_stack((np.ravel(entries), np.roll(exits, 1, axis=0).ravel()))
    return Graph.from_pairs(n, np.concatenate((*pairs, borders)))


def check(graph: Graph, values: np.ndarray) -> None:
    matrix = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr))
    sample = np.random.default_rng(2).integers(graph.n, size=CHECKED_VERTICES)
    for vertex in (values.argmin(), values.argmax(), *sample):
        assert dijkstra(matrix, unweighted=True, indices=vertex).max() == values[vertex]


def row(paths: list[Path], join: bool) -> list[str]:
    graph = joined(paths) if join else read_document(paths[0]).graph
    eccentricities(benchmark_graph("Delaunay", 60_000))  # loads the machine code
    ours, found = best_time(lambda: eccentricities(forgetful(graph)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
    check(graph, found.values)

    from benchmarks.distance_peers import DIAMETER_PEERS

    work, started = DIAMETER_PEERS["NetworKit"](graph), time.perf_counter()
    assert work() == found.values.max()
    theirs = time.perf_counter() - started
    name = "Joined" if join else paths[0].name.partition(".")[0]
    cells = [f"{graph.n:,}", found.remark.rstrip("."), duration(ours), f"{peak:.0f} MB"]
    return [name, *cells, duration(theirs), f"{theirs / ours:.2g}×"]


def main(paths: list[Path]) -> None:
    jobs = [*(([path], False) for path in paths), (paths, True)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        print_table(
            ["All eccentricities of", "Vertices", "Work", "Ours", "Memory", "NetworKit's diameter", "Ratio"],
            (pool.submit(row, *job).result() for job in jobs),
        )


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or sys.exit(__doc__))
