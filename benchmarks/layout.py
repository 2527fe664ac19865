"""The layouts' speed, quality, memory and readiness to stop: `python -m benchmarks.layout`.

With EXPLORER_CORPUS set, the networks of that folder are included.
"""

import os
import random
import threading
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import igraph
import numpy as np
from scipy.spatial import KDTree

from benchmarks.colouring import Row, afresh, beside, family
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.colouring.chromatic_number import colour
from explorer.algorithms.layout import layout
from explorer.algorithms.layout.spacing import GAP
from explorer.formats import read_document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Cancelled, Progress

NETWORKS = ("karate.gml", "miserables.json", "netscience.gml", "power_grid.gml")


def faithfulness(graph: Graph, positions: Floats) -> str:
    """How well drawn distances follow true ones, and how often the nearest vertex is a neighbour."""
    sources = np.random.default_rng(0).choice(graph.n, min(graph.n, 30), replace=False)
    true = np.concatenate([distances_from(graph, source) for source in sources])
    drawn = np.concatenate([np.linalg.norm(positions - positions[source], axis=1) for source in sources])
    nearest = KDTree(positions).query(positions, 2)[1]
    adjacent = np.mean(graph.edge_rows(nearest) >= 0)
    return f"{np.corrcoef(true[true > 0], drawn[true > 0])[0, 1]:.2f}, {adjacent:.0%}"


def quality_rows() -> Iterator[Row]:
    corpus = os.environ.get("EXPLORER_CORPUS")
    cases = [(name, read_document(Path(corpus) / name).graph) for name in (NETWORKS if corpus else ())]
    cases += [
        ("Grid", family("grid", 25, 40)),
        ("Random tree", family("tree", 1000, 1000)),
        ("Delaunay", family("delaunay", 1000)),
    ]
    for title, graph in cases:
        seconds, positions = best_time(lambda graph=graph: layout(afresh(graph), "stress"))
        peer = igraph.Graph(graph.n, graph.edges)
        random.seed(0)
        small = graph.n <= 2500
        theirs, drawn = best_time(peer.layout_kamada_kawai if small else peer.layout_drl, repeats=1)
        yield (
            title,
            f"{graph.n:,}",
            duration(seconds),
            faithfulness(graph, positions),
            f"{'Kamada–Kawai' if small else 'DrL'}, {beside(theirs, seconds)}",
            faithfulness(graph, np.array(drawn.coords)),
        )


def size_rows() -> Iterator[Row]:
    cases = (
        ("Delaunay", ("delaunay", 100_000)),
        ("Barabási–Albert", ("barabasi_albert", 100_000, 3)),
        ("Many small components", ("random", 100_000, 45_000)),
        ("Delaunay", ("delaunay", 1_000_000)),
    )
    for title, recipe in cases:
        graph = family(*recipe)
        tracemalloc.start()
        seconds, positions = best_time(partial(layout, afresh(graph)), repeats=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert KDTree(positions).query(positions, 2)[0][:, 1].min() > 0.999 * GAP
        others = [
            best_time(partial(layout, afresh(graph), name), repeats=1)[0]
            for name in ("circular", "rows", "layers")
        ]
        yield title, f"{graph.n:,}", duration(seconds), f"{peak / 2**20:,.0f} MB", *map(duration, others)


def patience(work: Callable[[Progress], object], delay: float) -> tuple[float, float]:
    """The longest that another thread waits while the work runs, and how long Cancel then takes."""
    progress = Progress()

    def run() -> None:
        try:
            work(progress)
        except Cancelled:
            return

    worker = threading.Thread(target=run)
    started = last = time.perf_counter()
    worker.start()
    stall = 0.0
    while last - started < delay:
        time.sleep(0.001)
        stall, last = max(stall, time.perf_counter() - last), time.perf_counter()
    progress.cancel()
    worker.join()
    return stall, time.perf_counter() - last


def patience_rows() -> Iterator[Row]:
    mesh, hard = family("delaunay", 100_000), family("random", 100_000, 500_000)
    jobs = {
        "Stress layout": lambda progress: layout(afresh(mesh), progress=progress),
        "Rows by colour": lambda progress: layout(afresh(mesh), "rows", progress=progress),
        "Colouring a hard graph": lambda progress: colour(afresh(hard), None, progress),
    }
    for title, work in jobs.items():
        stalls, waits = zip(*(patience(work, delay) for delay in (0.02, 0.1, 0.3, 1.0, 3.0)), strict=True)
        yield title, duration(max(stalls)), duration(max(waits))


def main() -> None:
    for name in ("stress", "circular", "rows", "layers"):
        layout(family("random", 50_000, 60_000), name)
    print(
        "The stress layout beside igraph; in brackets, its time over ours.\nFaithfulness is the correlation "
        "of drawn with true distances, and the share of vertices whose nearest vertex is a neighbour.\n"
    )
    print_table(("Graph", "Vertices", "Ours", "Faithfulness", "igraph", "Its faithfulness"), quality_rows())
    print_table(
        ("Graph", "Vertices", "Stress", "Its arrays at most", "Circular", "Rows", "Layers"), size_rows()
    )
    print_table(("At 100,000 vertices", "Longest stall of another thread", "Slowest Cancel"), patience_rows())


if __name__ == "__main__":
    main()
