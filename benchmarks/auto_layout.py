"""The layout `auto`: its time on well-known graphs, and its drawings of all small planar graphs."""

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.layout import layout
from explorer.algorithms.layout.looks import clearances, crossing_count, made_exact, size_of
from explorer.algorithms.layout.packing import as_points
from explorer.model.graph import Graph

HALF_A_SECOND = 0.5
SOLIDS = ("tetrahedral", "cubical", "octahedral", "dodecahedral", "icosahedral")


def drawn(known: nx.Graph, name: str = "auto") -> tuple[Graph, np.ndarray]:
    """With shuffled vertices, and nothing remembered from an earlier run."""
    edges = Graph.from_networkx(known).edges
    graph = Graph.from_pairs(len(known), np.random.default_rng(0).permutation(len(known))[edges])
    return graph, as_points(layout(graph, name))


def groups() -> dict[str, list[nx.Graph]]:
    random = np.random.default_rng(0)
    sizes = random.integers(7, 101, 60).tolist()
    circulants = [nx.circulant_graph(n, random.integers(1, n // 2 + 1, 2 + n % 3).tolist()) for n in sizes]
    return {
        "Petersen": [nx.petersen_graph()],
        "Heawood": [nx.heawood_graph()],
        "Grötzsch": [nx.mycielski_graph(4)],
        "Tutte": [nx.tutte_graph()],
        "Platonic solids": [getattr(nx, f"{name}_graph")() for name in SOLIDS],
        "Prisms, to 100 vertices": [nx.circular_ladder_graph(n) for n in (*range(3, 13), 17, 24, 37, 50)],
        "Antiprisms, to 100": [nx.circulant_graph(2 * n, [1, 2]) for n in (4, 5, 6, 9, 16, 30, 50)],
        "Random circulants, to 100": list(filter(nx.is_connected, circulants)),
    }


def rows() -> Iterator[tuple[str, ...]]:
    for title, members in groups().items():
        runs = [best_time(partial(drawn, known), repeats=2) for known in members]
        slowest = max(seconds for seconds, _ in runs)
        stress = max(best_time(partial(drawn, known, "stress"), repeats=1)[0] for known in members)
        order = min(made_exact(graph, points)[1].order for _, (graph, points) in runs)
        crossed = sum(
            nx.is_planar(known) and crossing_count(graph.edges, points) > 0
            for known, (_, (graph, points)) in zip(members, runs, strict=True)
        )
        verdict = "yes" if slowest < HALF_A_SECOND else "NO"
        yield title, str(len(members)), str(order), str(crossed), duration(slowest), verdict, duration(stress)


def main() -> None:
    drawn(nx.frucht_graph())
    head = ("Graphs", "Count", "Least rotation", "Planar, yet crossed", "Slowest", "Under 0.5 s", "Stress")
    print_table(head, rows())
    planar = [drawn(each) for each in nx.graph_atlas_g()[4:] if nx.is_connected(each) and nx.is_planar(each)]
    crossed = sum(crossing_count(graph.edges, points) > 0 for graph, points in planar)
    room = min(clearances(graph.edges, points).min() / size_of(points) for graph, points in planar)
    print(f"Of the {len(planar)} connected planar graphs of 3 to 7 vertices, {crossed} have a crossing.")
    print(f"No edge is nearer to another vertex than {room:.1%} of the drawing's size.")


if __name__ == "__main__":
    main()
