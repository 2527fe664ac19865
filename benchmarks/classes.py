"""Class recognition, certificates included: `python -m benchmarks.classes [all] [large] [peers] [stream]`."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.classes import Verdict
from explorer.algorithms.generators import generate
from explorer.model.graph import Graph
from explorer.properties import recognise
from tests.checkers import check
from tests.samples import CLASSES, is_member, recognise_all


def family(name: str, *parameters: int) -> Graph:
    return generate(name, parameters, seed=1).graph


def shuffled(graph: Graph) -> Graph:
    """A generator's own numbering would hand the recognisers an elimination order."""
    return Graph.from_pairs(graph.n, np.random.default_rng(0).permutation(graph.n)[graph.edges])


def unseen(graph: Graph) -> Graph:
    """The same graph with nothing remembered."""
    return Graph(graph.indptr, graph.indices)


def with_edge(graph: Graph, u: int, v: int) -> Graph:
    return Graph.from_pairs(graph.n, np.vstack((graph.edges, [u, v])))


def product(first: Graph, second: Graph) -> Graph:
    copies = [first.edges * second.n + vertex for vertex in range(second.n)]
    copies += [second.edges + vertex * second.n for vertex in range(first.n)]
    return Graph.from_pairs(first.n * second.n, np.vstack(copies))


def sun(size: int) -> Graph:
    ring = np.arange(size)
    tips = [np.column_stack((ring + size, (ring + step) % size)) for step in (0, 1)]
    return Graph.from_pairs(2 * size, np.vstack((np.column_stack(np.triu_indices(size, 1)), *tips)))


def samples(n: int) -> Iterator[tuple[str, Graph]]:
    """Members of every class, graphs with hubs and near misses, of about n vertices."""
    side = round(n**0.5)
    yield "Random", family("random", n, 5 * n)
    yield "Preferential attachment", family("barabasi_albert", n, 5)
    yield "Path", family("path", n)
    yield "Cycle", family("cycle", n)
    yield "Star", family("star", n - 1)
    yield "Wheel", family("wheel", n - 1)
    yield "K5,n", family("complete_bipartite", 5, n - 5)
    yield "Grid", family("grid", side, side)
    yield "King grid", family("king_grid", side, side)
    yield "Hypercube", family("hypercube", round(np.log2(n)))
    yield "Star × star", product(family("star", side - 1), family("star", side - 1))
    yield "Star × cube", product(family("star", n // 8), family("hypercube", 3))
    yield "K2,n × cube", product(family("complete_bipartite", 2, n // 8), family("hypercube", 3))
    yield "Chordal bipartite", family("chordal_bipartite", n, 8, 10)
    yield "Crown", family("crown", n)
    yield "Cone", family("cone", n, 8)
    yield "Bipartite double", family("bipartite_double", side, side // 2, side)
    yield "Product of trees, strong", family("helly", side, side, side)
    yield "K3 × tree", family("chromatic_tree", n // 3, n // 3, 3)
    yield "K4 × tree", family("chromatic_tree", n // 4, 3, 4)
    yield "K3 × king grid", family("chromatic_king", side // 3, side, 3)
    yield "Interval", family("interval", n, 5)
    yield "5-tree", family("k_tree", n, 5)
    yield "Square of a tree", family("tree_square", n, n)
    yield "Split retract", family("split_retract", side, n - side, 4)
    yield "Sun", sun(min(n // 2, 3 * side))
    yield "Apollonian", family("apollonian", n)
    yield "Delaunay", family("delaunay", n)
    yield "Grid with a long chord", with_edge(family("grid", side, side), 0, side * (side - 1) + 2 - side % 2)


def all_verdicts(graph: Graph) -> list[Verdict]:
    return list(recognise_all(unseen(graph)))


def every_class() -> None:
    for n, target in ((100, "50 ms"), (2_000, "1 s")):
        print(f"All {len(CLASSES)} verdicts with their certificates, about {n:,} vertices (aim: {target})\n")
        rows = []
        for title, graph in samples(n):
            graph = shuffled(graph)
            seconds, verdicts = best_time(partial(all_verdicts, graph))
            # Checking a yes by the definition is far slower than finding it.
            assert all(check(graph, verdict) for verdict in verdicts if n <= 100 or not verdict.member), title
            members = sum(bool(verdict.member) for verdict in verdicts)
            rows.append((title, f"{graph.n:,}", f"{graph.m:,}", members, duration(seconds)))
        print_table(("Graph", "Vertices", "Edges", "Classes it is in", "Time"), rows)


def large_samples(n: int) -> Iterator[tuple[str, str, Graph]]:
    side = round(n**0.5)
    grid, apollonian = family("grid", side, side), family("apollonian", n)
    yield "planar", "Delaunay", family("delaunay", n)
    yield "planar", "Random", family("random", n, 2 * n)
    yield "planar", "Grid with a long chord", with_edge(grid, side + 1, side * (side - 1) - 2)
    yield "chordal", "3-tree", family("k_tree", n, 3)
    yield "chordal", "Apollonian with a chord", with_edge(apollonian, n - 1, n - 2)
    yield "chordal", "Cycle", family("cycle", n)
    yield "bipartite_retract", "Grid", grid
    yield "bipartite_retract", "Product of trees", family("tree_product", side, side, side)
    yield "bipartite_retract", "Bipartite double", family("bipartite_double", side, side // 2, side)
    yield "bipartite_retract", "Star × star", product(family("star", side - 1), family("star", side - 1))
    yield "bipartite_retract", "Star × path", product(family("star", n // 4), family("path", 4))
    yield "bipartite_retract", "Crown", family("crown", n)
    yield "bipartite_retract", "Cone", family("cone", n, 4)
    yield "bipartite_retract", "K5,n", family("complete_bipartite", 5, n - 5)
    yield "bipartite_retract", "Torus", family("torus", side // 2 * 2, side // 2 * 2)
    yield (
        "bipartite_retract",
        "Grid less a vertex",
        grid.induced(np.delete(np.arange(grid.n), grid.n // 2 + 9)),
    )


def one_verdict(graph: Graph, name: str) -> Verdict:
    return recognise(unseen(graph), name)


def large_graphs() -> None:
    print("One verdict with its certificate, about 100,000 vertices (aim: 3 s)\n")
    rows = []
    for name, title, graph in large_samples(100_000):
        graph = shuffled(graph)
        seconds, verdict = best_time(partial(one_verdict, graph, name), repeats=2)
        assert verdict.member or check(graph, verdict), title
        rows.append((name, title, f"{graph.m:,}", verdict.certificate.kind, duration(seconds)))
    print_table(("Class", "Graph", "Edges", "Certificate", "Time"), rows)


def peer_cell(test: Callable[[Any], bool] | None, graph: Any, verdict: Verdict, ours: float) -> str:
    if test is None or graph is None:
        return "–"
    try:
        seconds, answer = best_time(partial(test, graph), repeats=2, enough=0.5)
    except ImportError:  # Sage's planarity test is in passagemath-planarity
        return "not installed"
    assert answer == verdict.member, verdict.name
    return f"{duration(seconds)} ({seconds / ours:,.1f}×)"


def beside_peers() -> None:
    try:
        from sage.all__sagemath_graphs import Graph as SageGraph
    except ImportError:
        SageGraph = None
    cases = (
        ("tree", "Tree", family("tree", 20_000, 50), nx.is_tree, lambda graph: graph.is_tree()),
        ("bipartite", "Grid", family("grid", 150, 150), nx.is_bipartite, lambda graph: graph.is_bipartite()),
        ("chordal", "5-tree", family("k_tree", 1_000, 5), nx.is_chordal, lambda graph: graph.is_chordal()),
        (
            "chordal",
            "Random",
            family("random", 2_000, 10_000),
            nx.is_chordal,
            lambda graph: graph.is_chordal(certificate=True)[0],
        ),
        (
            "interval",
            "Interval",
            family("interval", 300, 5),
            lambda graph: nx.is_chordal(graph) and nx.is_at_free(graph),
            lambda graph: graph.is_interval(certificate=True)[0],
        ),
        ("split", "Split", family("split", 50, 2_000, 4), None, lambda graph: graph.is_split()),
        (
            "chordal_bipartite",
            "Chordal bipartite",
            family("chordal_bipartite", 1_000, 8, 10),
            None,
            lambda graph: graph.is_bipartite() and graph.is_long_hole_free(),
        ),
        ("planar", "Delaunay", family("delaunay", 10_000), nx.is_planar, lambda graph: graph.is_planar()),
        (
            "planar",
            "Grid with a long chord",
            with_edge(family("grid", 16, 16), 17, 238),
            lambda graph: nx.check_planarity(graph, counterexample=True)[0],
            lambda graph: graph.is_planar(kuratowski=True)[0],
        ),
    )
    print("Beside networkx and Sage; in brackets, their time over ours. Ours includes the certificate.\n")
    rows = []
    for name, title, graph, in_networkx, in_sage in cases:
        graph = shuffled(graph)
        ours, verdict = best_time(partial(one_verdict, graph, name))
        sage_graph = SageGraph and SageGraph(
            [range(graph.n), graph.edges.tolist()], format="vertices_and_edges"
        )
        peers = ((in_networkx, graph.to_networkx()), (in_sage, sage_graph))
        cells = [peer_cell(test, theirs, verdict, ours) for test, theirs in peers]
        rows.append((name, title, f"{graph.n:,}", verdict.certificate.kind, duration(ours), *cells))
    print_table(("Class", "Graph", "Vertices", "Certificate", "Ours", "networkx", "Sage"), rows)


def stream() -> None:
    print("Bare answers for graphs of 9 vertices, as `filter` asks for them\n")
    makers = (("random", 9, 12), ("random", 9, 18), ("tree", 9, 4), ("k_tree", 9, 2), ("apollonian", 9))
    graphs = [generate(name, sizes, seed).graph for name, *sizes in makers for seed in range(200)]

    def count_members(name: str) -> int:
        return sum(is_member(unseen(graph), name) for graph in graphs)

    rows = []
    for name in CLASSES:
        seconds, members = best_time(partial(count_members, name))
        rows.append((name, f"{members} of {len(graphs):,}", f"{len(graphs) / seconds:,.0f}"))
    print_table(("Class", "Members", "Graphs a second"), rows)


PARTS = {"all": every_class, "large": large_graphs, "peers": beside_peers, "stream": stream}

if __name__ == "__main__":
    started = time.perf_counter()
    for _, sample in samples(2_000):
        all_verdicts(sample)
    print(f"Loading the kernels and warming up took {duration(time.perf_counter() - started)}.\n")
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
