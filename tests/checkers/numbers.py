"""Checkers for the witnesses of numbers. Each returns the range that its witness proves."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.model.graph import Graph
from tests.checkers.basics import Invalid, Sets, require

ANY = 0, math.inf


def _edges(graph: Sets, values) -> list[frozenset[int]]:
    edges = [frozenset(graph.path(graph.vertices(edge, 2))) for edge in values]
    require(len(set(edges)) == len(edges))
    return edges


def _without_edges(graph: Sets, values) -> None:
    for u, v in _edges(graph, values):
        graph.around[u].remove(v)
        graph.around[v].remove(u)


def _parts(graph: Sets, parts, count=None) -> list[list[int]]:
    graph.distinct([vertex for part in parts for vertex in part], count)
    return [graph.vertices(part) for part in parts]


def independent_set(graph, witness, name):
    chosen = graph.distinct(witness.vertices)
    require(not graph.edges_among(chosen))
    return len(chosen), math.inf


def vertex_cover(graph, witness, name):
    cover = graph.distinct(witness.vertices)
    require(not graph.edges_among(set(range(graph.n)) - set(cover)))
    return 0, len(cover)


def clique_partition(graph, witness, name):
    cliques = _parts(graph, witness.parts, graph.n)
    require(all(map(graph.is_clique, cliques)))
    return (0, len(cliques)) if name == "independence_number" else (graph.n - len(cliques), math.inf)


def dominating_set(graph, witness, name):
    chosen = set(graph.distinct(witness.vertices))
    require(all(vertex in chosen or graph.around[vertex] & chosen for vertex in range(graph.n)))
    return 0, len(chosen)


def packing(graph, witness, name):
    graph.add_loops()
    return len(_parts(graph, [graph.around[each] for each in graph.distinct(witness.vertices)])), math.inf


def matching(graph, witness, name):
    return len(_parts(graph, _edges(graph, witness.edges))), math.inf


def barrier(graph, witness, name):
    deleted = graph.distinct(witness.vertices)
    odd = sum(len(piece) % 2 for piece in graph.pieces_without(deleted))
    return 0, (graph.n + len(deleted) - odd) // 2


def components(graph, witness, name):
    pieces = graph.pieces_without([])
    require(sorted(map(sorted, pieces)) == sorted(map(sorted, witness.parts)))
    if name == "wiener_index":
        return (math.inf, math.inf) if len(pieces) > 1 else ANY
    return (0, 0) if len(pieces) > 1 or graph.n == 1 else ANY


def vertex_cut(graph, witness, name):
    pieces = graph.pieces_without(graph.distinct(witness.vertices))
    require(len(pieces) > 1 and set(witness.side) in pieces)
    return 0, len(witness.vertices)


def edge_cut(graph, witness, name):
    _without_edges(graph, witness.edges)
    pieces = graph.pieces_without([])
    require(len(pieces) > 1 and set(witness.side) in pieces)
    return 0, len(witness.edges)


def edge_colouring(graph, witness, name):
    edges = _edges(graph, witness.edges)
    require(len(edges) == len(witness.classes) == graph.m)
    ends = {(end, colour) for edge, colour in zip(edges, witness.classes, strict=True) for end in edge}
    require(len(ends) == 2 * graph.m)
    return 0, len(set(witness.classes))


def greatest_degree(graph, witness, name):
    return len(graph.around[graph.vertices(witness.vertices, 1)[0]]), math.inf


def overfull(graph, witness, name):
    members = graph.distinct(witness.vertices)
    require(len(members) > 1)
    return math.ceil(graph.edges_among(members) / (len(members) // 2)), math.inf


def core(graph, witness, name):
    members = set(graph.distinct(witness.vertices))
    return min((len(graph.around[vertex] & members) for vertex in members), default=0), math.inf


def peeling_order(graph, witness, name):
    most = 0
    for vertex in graph.distinct(witness.order, graph.n):
        most = max(most, len(graph.around[vertex]))
        graph.delete(vertex)
    return 0, most


def tree_decomposition(graph, witness, name):
    bags = [set(graph.distinct(bag)) for bag in witness.sets]
    require(len(bags) == len(witness.parents) and all(-1 <= up < i for i, up in enumerate(witness.parents)))
    # The bags with a vertex form a subtree if exactly one of them has no parent with it.
    _parts(graph, [bag - bags[up] if up >= 0 else bag for bag, up in zip(bags, witness.parents)], graph.n)  # noqa: B905
    for vertex, around in enumerate(graph.around):
        require(around <= set().union(*(bag for bag in bags if vertex in bag)))
    return 0, max(map(len, bags)) - 1


def minor(graph, witness, name):
    parts = _parts(graph, witness.parts)
    owner = {vertex: index for index, part in enumerate(parts) for vertex in part}
    require(all(len(graph.pieces_without(set(range(graph.n)) - set(part))) == 1 for part in parts))
    touched = ({owner[v] for u in part for v in graph.around[u] if v in owner} for part in parts)
    return min((len(others - {index}) for index, others in enumerate(touched)), default=0), math.inf


def spanning_tree(graph, witness, name):
    edges = _edges(graph, witness.edges)
    graph.around = [{end for edge in edges if vertex in edge for end in edge} for vertex in range(graph.n)]
    graph.require_connected()
    require(len(edges) == graph.n - 1)
    return 1, math.inf


def eigenvector(graph, witness, name):
    """By Perron and Frobenius, a nonnegative eigenvector has the largest eigenvalue of its components."""
    entry = witness.values
    require(len(entry) == graph.n and entry.min() >= 0 and entry.max() == 1)
    image = np.array([entry[list(around)].sum() for around in graph.around])
    value = image.max()
    require(np.allclose(image, value * entry, atol=1e-7))
    return value - 1e-7, value + 1e-7 if len(graph.pieces_without([])) == 1 else math.inf


def orbits(graph, witness, name):
    """Only what is necessary: the tests compare orbits with those of the whole group."""
    parts = _parts(graph, witness.parts)
    require(all(len({tuple(sorted(graph.distances(v).values())) for v in part}) == 1 for part in parts))
    return math.lcm(*map(len, parts)), math.inf


def median_vertices(graph, witness, name):
    graph.require_connected()
    sums = [sum(graph.distances(vertex).values()) for vertex in range(graph.n)]
    require(graph.numbers(witness.sums) == sums)
    require(list(witness.vertices) == [vertex for vertex, each in enumerate(sums) if each == min(sums)])
    return sum(sums) // 2, sum(sums) // 2


def quadruple(graph, witness, name):
    four = graph.distinct(witness.vertices, 4)
    apart = [graph.distances(u).get(v) for u, v in combinations(four, 2)]
    require(None not in apart)
    sums = [apart[place] + apart[5 - place] for place in range(3)]
    require(list(witness.sums) == sums == sorted(sums, reverse=True))
    return Fraction(sums[0] - sums[1], 2), math.inf


CHECKERS = {
    checker.__name__: checker
    for checker in (
        *(independent_set, vertex_cover, clique_partition, dominating_set, packing, matching, barrier),
        *(components, vertex_cut, edge_cut, edge_colouring, greatest_degree, overfull, core, peeling_order),
        *(tree_decomposition, minor, spanning_tree, eigenvector, orbits, median_vertices, quadruple),
    )
}
# These show an example of what is counted, and not a bound that is attained.
EXAMPLES_ONLY = {"spanning_tree", "orbits"}


def check_number(graph: Graph, name: str, answer: Answer) -> bool:
    """Whether each witness is sound, and proves one of the answer's bounds."""
    for witness in answer.witnesses:
        if witness.kind == "statement":
            continue
        try:
            lower, upper = CHECKERS[witness.kind](Sets(graph), witness, name)
        except Invalid:
            return False
        if not lower <= answer.lower <= answer.upper <= upper:
            return False
        attained = any(math.isclose(*pair, abs_tol=1e-6) for pair in _bounds(lower, upper, answer))
        if not attained and witness.kind not in EXAMPLES_ONLY:
            return False
    return True


def _bounds(lower, upper, answer):
    return (
        [(lower, answer.lower), (upper, answer.upper)] if answer.upper < 10**300 else [(lower, answer.lower)]
    )
