"""Checkers for cycles, partitions, orders and forbidden subgraphs."""

from collections.abc import Collection, Iterable
from itertools import combinations, pairwise

from explorer.algorithms.classes import certificates as kinds
from tests.checkers.basics import (
    BIPARTITE_CLASSES,
    TRIANGULATED_CLASSES,
    Checker,
    Sets,
    require,
)

CONNECTED_CLASSES = TRIANGULATED_CLASSES | {
    *("tree", "modular", "median", "bipartite_retract", "chromatic_retract"),
    *("dually_chordal", "helly", "split_retract", "bridged", "weakly_modular", "pseudo_modular"),
    *("dismantlable", "partial_cube", "hamiltonian"),
}
SPLIT_CLASSES = {"split", "split_retract"}


def too_small(graph: Sets, _: kinds.TooSmall) -> Collection[str]:
    least = dict.fromkeys(CONNECTED_CLASSES, 1) | {"apollonian": 3, "planar_retract": 4}
    return {name for name in least if graph.n < least[name] or (name, graph.n) == ("hamiltonian", 2)}


def disconnected(graph: Sets, certificate: kinds.Disconnected) -> Collection[str]:
    first, second = graph.distinct(certificate.vertices, 2)
    require(second not in graph.distances(first))
    return CONNECTED_CLASSES


def cycle(graph: Sets, certificate: kinds.AnyCycle) -> Collection[str]:
    graph.cycle(certificate.vertices)
    return {"tree"}


def rooted_tree(graph: Sets, certificate: kinds.RootedTree) -> Collection[str]:
    (root,) = graph.vertices([certificate.root])
    require(graph.m == graph.n - 1)
    require(graph.distances(root) == dict(enumerate(graph.numbers(certificate.depth))))
    return {"tree"}


def odd_cycle(graph: Sets, certificate: kinds.OddCycle) -> Collection[str]:
    require(len(graph.cycle(certificate.vertices)) % 2 == 1)
    return BIPARTITE_CLASSES


def bipartition(graph: Sets, certificate: kinds.Bipartition | kinds.TwoColours) -> Collection[str]:
    require(len(certificate.parts) == 2)
    graph.distinct([vertex for side in certificate.parts for vertex in side], graph.n)
    require(not any(graph.edges_among(graph.vertices(side)) for side in certificate.parts))
    return {"bipartite", "perfect"} if certificate.member else {"chromatic_retract"}


def hole(graph: Sets, certificate: kinds.Hole) -> Collection[str]:
    ring = graph.cycle(certificate.vertices)
    require(graph.edges_among(ring) == len(ring) >= 4)
    classes = {"chordal", "interval", "strongly_chordal", "apollonian", "block", "ptolemaic"} | SPLIT_CLASSES
    return classes | {"chordal_bipartite"} if len(ring) > 4 else classes


def elimination_order(graph: Sets, certificate: kinds.EliminationOrder) -> Collection[str]:
    connected = len(graph.pieces_without([])) == 1
    for vertex in graph.distinct(certificate.order, graph.n):
        require(graph.is_clique(graph.around[vertex]))
        graph.delete(vertex)
    return {"chordal", "perfect"} | ({"bridged"} if connected else set())


def _require_nested(graph: Sets, order: Iterable[int]) -> None:
    # Deleting vertices keeps an inclusion true, so none is tested twice.
    included: set[tuple[int, int]] = set()
    for vertex in graph.distinct(order, graph.n):
        by_size = sorted(graph.around[vertex], key=lambda other: len(graph.around[other]))
        for smaller, larger in set(pairwise(by_size)) - included:
            require(graph.around[smaller] <= graph.around[larger])
            included.add((smaller, larger))
        graph.delete(vertex)


def nested_order(graph: Sets, certificate: kinds.NestedOrder) -> Collection[str]:
    graph.sides()
    _require_nested(graph, certificate.order)
    return {"chordal_bipartite"}


def simple_order(graph: Sets, certificate: kinds.SimpleOrder) -> Collection[str]:
    graph.add_loops()
    _require_nested(graph, certificate.order)
    return {"strongly_chordal"}


def sun(graph: Sets, certificate: kinds.Sun) -> Collection[str]:
    clique = graph.distinct(certificate.clique)
    tips = graph.distinct(certificate.tips, len(clique))
    whole = set(graph.distinct(clique + tips))
    require(len(clique) >= 3 and graph.is_clique(clique))
    for tip, base in zip(tips, pairwise(clique + clique[:1]), strict=True):
        require(graph.around[tip] & whole == set(base))
    return {"strongly_chordal", "interval"}


def interval_model(graph: Sets, certificate: kinds.IntervalModel) -> Collection[str]:
    left, right = graph.numbers(certificate.left), graph.numbers(certificate.right)
    met = 0
    open_intervals: set[int] = set()
    for vertex in sorted(range(graph.n), key=left.__getitem__):
        open_intervals = {other for other in open_intervals if right[other] >= left[vertex]}
        require(left[vertex] <= right[vertex] and open_intervals <= graph.around[vertex])
        met += len(open_intervals)
        open_intervals.add(vertex)
    require(met == graph.m)
    return {"interval"}


def asteroidal_triple(graph: Sets, certificate: kinds.AsteroidalTriple) -> Collection[str]:
    triple = graph.distinct(certificate.triple, 3)
    require(len(certificate.paths) == 3)
    for avoided, path in zip(triple, map(graph.path, certificate.paths), strict=True):
        require({path[0], path[-1], avoided} == set(triple) and graph.around[avoided].isdisjoint(path))
    return {"interval"}


def neighbourhood_tree(graph: Sets, certificate: kinds.NeighbourhoodTree) -> Collection[str]:
    edges = [graph.path(graph.vertices(edge, 2)) for edge in certificate.edges]
    graph.add_loops()
    # In a tree, a set of s vertices spans s - 1 edges if it is connected, and otherwise fewer.
    require(sum(len(graph.common(edge)) for edge in edges) == 2 * graph.m and len(edges) == graph.n - 1)
    graph.around = [set() for _ in range(graph.n)]
    for first, second in edges:
        graph.around[first].add(second)
        graph.around[second].add(first)
    graph.require_connected()
    return {"dually_chordal", "helly"}


def square_hole(graph: Sets, certificate: kinds.SquareHole) -> Collection[str]:
    ring = graph.distinct(certificate.cycle)
    links = graph.vertices(certificate.links, len(ring))
    require(len(ring) >= 4)
    graph.add_loops()
    for link, pair in zip(links, pairwise(ring + ring[:1]), strict=True):
        require(link in graph.common(pair))
    require(sum(bool(graph.common(pair)) for pair in combinations(ring, 2)) == len(ring))
    return {"dually_chordal"}


def _partition(graph: Sets, certificate: kinds.SplitPartition | kinds.TwoSplits) -> tuple[set[int], set[int]]:
    clique, stable = graph.vertices(certificate.clique), graph.vertices(certificate.stable)
    graph.distinct(clique + stable, graph.n)
    require(graph.is_clique(clique) and graph.edges_among(stable) == 0)
    return set(clique), set(stable)


def split_partition(graph: Sets, certificate: kinds.SplitPartition) -> Collection[str]:
    _partition(graph, certificate)
    return {"split"}


def complete_split(graph: Sets, certificate: kinds.CompleteSplit) -> Collection[str]:
    clique, stable = _partition(graph, certificate)
    graph.require_connected()
    require(all(graph.around[vertex] == clique for vertex in stable))
    return SPLIT_CLASSES


def unique_split(graph: Sets, certificate: kinds.UniqueSplit) -> Collection[str]:
    clique, stable = _partition(graph, certificate)
    graph.require_connected()
    require(all(graph.around[vertex] != clique for vertex in stable))
    require(all(graph.around[vertex] & stable for vertex in clique))
    return SPLIT_CLASSES


def two_splits(graph: Sets, certificate: kinds.TwoSplits) -> Collection[str]:
    clique, stable = _partition(graph, certificate)
    mover, outside, inside = graph.distinct([certificate.mover, *certificate.gap], 3)
    require(mover in clique and not graph.around[mover] & stable)
    # An edge with a vertex joined to neither end never occurs in a complete split graph.
    require(outside in stable and inside in clique and inside not in graph.around[outside])
    return {"split_retract"}


def separate_edges(graph: Sets, certificate: kinds.SeparateEdges) -> Collection[str]:
    ends = graph.distinct([end for edge in certificate.edges for end in graph.path(edge)], 4)
    require(len(certificate.edges) == graph.edges_among(ends) == 2)
    return SPLIT_CLASSES


CHECKERS: dict[str, Checker] = {
    "too_small": too_small,
    "disconnected": disconnected,
    "cycle": cycle,
    "rooted_tree": rooted_tree,
    "odd_cycle": odd_cycle,
    "bipartition": bipartition,
    "two_colours": bipartition,
    "hole": hole,
    "elimination_order": elimination_order,
    "nested_order": nested_order,
    "simple_order": simple_order,
    "sun": sun,
    "interval_model": interval_model,
    "asteroidal_triple": asteroidal_triple,
    "neighbourhood_tree": neighbourhood_tree,
    "square_hole": square_hole,
    "split_partition": split_partition,
    "complete_split": complete_split,
    "unique_split": unique_split,
    "two_splits": two_splits,
    "separate_edges": separate_edges,
}
