"""Colouring, cliques and retractions: `python -m benchmarks.colouring`.

With EXPLORER_CORPUS set, the DIMACS graphs of that folder are included.
"""

import contextlib
import itertools
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.basic.cliques import CLIQUE_CAP, maximal_cliques
from explorer.algorithms.basic.sat import satisfy
from explorer.algorithms.colouring.chromatic_number import colour, colourings
from explorer.algorithms.generators import generate
from explorer.algorithms.retraction.search import Stuck, complete, fold_greedily
from explorer.formats import read_document
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress

PEER_SECONDS = 5
TIME_LIMIT = 5

Row = tuple[object, ...]


def family(name: str, *parameters: int) -> Graph:
    graph = generate(name, parameters).graph
    return graph.induced(np.random.default_rng(0).permutation(graph.n))


def afresh(graph: Graph) -> Graph:
    """The same graph, remembering nothing."""
    return Graph(graph.indptr, graph.indices)


def queens(side: int) -> Graph:
    attacks = [
        (one, other)
        for one, other in itertools.combinations(itertools.product(range(side), repeat=2), 2)
        if one[0] == other[0] or one[1] == other[1] or abs(one[0] - other[0]) == abs(one[1] - other[1])
    ]
    return Graph.from_edges(attacks)


def beside(theirs: float, ours: float) -> str:
    return f"{duration(theirs)} ({theirs / ours:.1f}×)"


def chromatic_number_by_solver_alone(graph: Graph) -> int | None:
    progress, k = Progress().limited(PEER_SECONDS), 0
    with contextlib.suppress(OutOfTime):
        while True:
            k += 1
            has = 1 + np.arange(graph.n * k).reshape(graph.n, k)
            if (
                satisfy(has.size, [has, *(-has[graph.edges, each] for each in range(k))], progress)
                is not None
            ):
                return k
    return None


def is_proper(graph: Graph, colours: np.ndarray) -> bool:
    return bool(np.diff(colours[graph.edges]).all())


def exact_rows() -> Iterator[Row]:
    corpus = os.environ.get("EXPLORER_CORPUS")
    files = sorted(Path(corpus).glob("*.col")) if corpus else []
    cases = [(path.name, read_document(path).graph) for path in files]
    cases += [
        ("Queens, 8 × 8", queens(8)),
        ("Mycielski, χ = 6", Graph.from_networkx(nx.mycielski_graph(6))),
        ("Random, half of all pairs", family("random", 50, 612)),
    ]
    for title, graph in cases:
        seconds, found = best_time(lambda graph=graph: colour(afresh(graph)), enough=0.5)
        assert is_proper(graph, found.colour)
        theirs, colours = best_time(partial(chromatic_number_by_solver_alone, graph), enough=0.5)
        assert colours is None or found.lower_bound <= colours <= found.colours
        cell = f"over {PEER_SECONDS} s" if colours is None else beside(theirs, seconds)
        yield title, graph.n, graph.m, found.statement, duration(seconds), cell


def range_rows() -> Iterator[Row]:
    cases = (
        ("Random, half of all pairs", ("random", 250, 15_562)),
        ("Random, half of all pairs", ("random", 1000, 249_750)),
        ("Random, sparse", ("random", 100_000, 500_000)),
        ("Delaunay", ("delaunay", 100_000)),
        ("4-chromatic absolute retract", ("chromatic_tree", 25_000, 50, 4)),
        ("Delaunay", ("delaunay", 1_000_000)),
    )
    for title, recipe in cases:
        graph = family(*recipe)
        at_once, first = best_time(lambda graph=graph: next(colourings(afresh(graph))))
        seconds, found = best_time(partial(colour, afresh(graph), TIME_LIMIT), repeats=1)
        assert is_proper(graph, found.colour)
        peer = igraph.Graph(graph.n, graph.edges)
        theirs, colours = best_time(partial(peer.vertex_coloring_greedy, "dsatur"), repeats=1)
        assert max(colours) + 1 >= found.lower_bound
        yield (
            title,
            f"{graph.n:,}",
            f"{first.statement} in {duration(at_once)}",
            f"{found.statement} in {duration(seconds)}",
            f"{max(colours) + 1} colours in {beside(theirs, at_once)}",
        )


def clique_rows() -> Iterator[Row]:
    cases = (
        ("Delaunay", ("delaunay", 100_000)),
        ("Barabási–Albert", ("barabasi_albert", 100_000, 5)),
        ("Complete", ("complete", 1000)),
        ("Random, half of all pairs", ("random", 150, 5587)),
    )
    for title, recipe in cases:
        graph = family(*recipe)
        seconds, found = best_time(lambda graph=graph: maximal_cliques(afresh(graph)))
        theirs, everything = best_time(igraph.Graph(graph.n, graph.edges).maximal_cliques)
        sizes = sorted(map(len, everything), reverse=True)[:CLIQUE_CAP]
        assert not found.largest or sizes == list(map(len, found.cliques))
        yield title, f"{graph.n:,}", f"{len(everything):,}", duration(seconds), beside(theirs, seconds)


def retracts_by_solver_alone(graph: Graph, kept: np.ndarray, reflexive: bool) -> bool:
    has = 1 + np.arange(graph.n * len(kept)).reshape(graph.n, -1)
    allowed = np.eye(len(kept), dtype=bool) & reflexive
    allowed[tuple(graph.induced(kept).edges.T)] = True
    one, other = np.nonzero(~(allowed | allowed.T))
    clashes = (np.column_stack((-has[u, one], -has[v, other])) for u, v in graph.edges)
    formula = itertools.chain([has[kept, np.arange(len(kept))][:, None], has], clashes)
    return satisfy(has.size, formula, UNWATCHED) is not None


def retracts(graph: Graph, kept: np.ndarray, reflexive: bool) -> bool:
    kept = kept.astype(np.int32)
    image = fold_greedily(graph, kept, reflexive, UNWATCHED)
    return not isinstance(complete(graph, kept, reflexive, image, UNWATCHED), Stuck)


def retraction_rows() -> Iterator[Row]:
    def square(side: int, start: int, end: int) -> np.ndarray:
        return np.arange(side * side).reshape(side, side)[start:end, start:end].ravel()

    dodecahedron = nx.dodecahedral_graph()
    pentagon = np.sort(nx.minimum_cycle_basis(dodecahedron)[0])
    cases = (
        ("Dodecahedron onto a face", Graph.from_networkx(dodecahedron), pentagon, False),
        ("Grid onto a square", generate("grid", [14, 14]).graph, square(14, 3, 9), False),
        ("King grid onto a square, reflexive", generate("king_grid", [14, 14]).graph, square(14, 3, 9), True),
        ("Grid onto a square", generate("grid", [316, 316]).graph, square(316, 50, 200), False),
    )
    for title, graph, kept, reflexive in cases:
        seconds, found = best_time(partial(retracts, graph, kept, reflexive))
        cell = "too large"
        if graph.m * len(kept) ** 2 < 2_000_000:
            theirs, exists = best_time(partial(retracts_by_solver_alone, graph, kept, reflexive), repeats=1)
            assert exists == found
            cell = beside(theirs, seconds)
        yield title, f"{graph.n:,}", "yes" if found else "no", duration(seconds), cell


def main() -> None:
    for graph in (family("delaunay", 5000), family("random", 150, 5587)):
        list(colourings(graph, rounds=1))
    print("In brackets, the peer's time over ours.\n")
    print("The chromatic number, beside the same solver on the plain encoding:\n")
    print_table(("Graph", "Vertices", "Edges", "Result", "Ours", "Solver alone"), exact_rows())
    print(f"Hard and large graphs, with a limit of {TIME_LIMIT} s. The ratio is to our first answer.\n")
    print_table(("Graph", "Vertices", "At once", "At the end", "igraph's DSATUR"), range_rows())
    print(f"The {CLIQUE_CAP} largest maximal cliques, beside listing them all:\n")
    print_table(("Graph", "Vertices", "Maximal cliques", "Ours", "igraph"), clique_rows())
    print("Retractions, beside the same solver on the plain encoding:\n")
    print_table(("Question", "Vertices", "Retract", "Ours", "Solver alone"), retraction_rows())


if __name__ == "__main__":
    main()
