"""Checkers for the certificates of the classes beyond the plain analysis.

Where the proof is an exhausted search, the checker searches again, so it suits small graphs only.
"""

from collections.abc import Collection
from itertools import combinations, pairwise, permutations

import networkx as nx

from tests.checkers.basics import Checker, Sets, require

# With the vertices in the certificate's order.
PATTERNS = {
    "P4": ("01 12 23", {"cograph"}),
    "diamond": ("01 02 03 12 13", {"block"}),
    "gem": ("01 12 23 04 14 24 34", {"ptolemaic", "distance_hereditary"}),
}


def induced_copy(graph: Sets, certificate) -> Collection[str]:
    require(certificate.of in PATTERNS)
    edges, classes = PATTERNS[certificate.of]
    copy = graph.distinct(certificate.vertices, int(max(edges)) + 1)
    for (i, u), (j, v) in combinations(enumerate(copy), 2):
        require((v in graph.around[u]) == (f"{i}{j}" in edges.split()))
    return classes


def clique_blocks(graph: Sets, certificate) -> Collection[str]:
    """Cliques that share out the edges, and form a forest with the vertices that they hold."""
    cliques = [graph.distinct(members) for members in certificate.sets]
    require(all(map(graph.is_clique, cliques)) and sum(map(graph.edges_among, cliques)) == graph.m)
    holds = nx.Graph((vertex, -1 - index) for index, clique in enumerate(cliques) for vertex in clique)
    require(not nx.cycle_basis(holds))
    return {"block"}


def _steps(graph: Sets, certificate):
    """Each vertex and its partner, while both are there. The vertex is then deleted."""
    order, left = graph.distinct(certificate.vertices), set(range(graph.n))
    for vertex, partner in zip(order, graph.vertices(certificate.onto, len(order)), strict=True):
        left.remove(vertex)
        require(partner in left)
        yield vertex, partner
        graph.delete(vertex)


def pruning(graph: Sets, certificate) -> Collection[str]:
    classes = {"distance_hereditary", "perfect", "ptolemaic", "cograph"}
    for vertex, partner in _steps(graph, certificate):
        around = graph.around[vertex]
        if around - {partner} != graph.around[partner] - {vertex}:
            require(around == {partner} and certificate.kind == "pruning")
            classes.discard("cograph")
        elif not graph.is_clique(around) and partner not in around:
            classes.discard("ptolemaic")
    require(len(certificate.vertices) >= graph.n - 1)
    return classes


def detour(graph: Sets, certificate) -> Collection[str]:
    path = graph.path(certificate.vertices)
    require(graph.edges_among(path) == len(path) - 1 >= 3)
    require(certificate.shortcut in graph.common([path[0], path[-1]]))
    return {"distance_hereditary"}


def dismantling(graph: Sets, certificate) -> Collection[str]:
    graph.add_loops()
    for vertex, partner in _steps(graph, certificate):
        require(graph.around[vertex] <= graph.around[partner])
    left = set(range(graph.n)) - set(certificate.vertices)
    require(not any(graph.around[u] <= graph.around[v] for u in left for v in graph.around[u] - {u}))
    require((len(left) == 1) == certificate.member)
    return {"dismantlable"}


def cliques_apart(graph: Sets, certificate) -> Collection[str]:
    cliques = [graph.distinct(members) for members in certificate.sets]
    require(cliques and all(graph.is_clique(clique) and not graph.common(clique) for clique in cliques))
    require(all(set(first) & set(second) for first, second in combinations(cliques, 2)))
    require(not set.intersection(*map(set, cliques)))
    return {"clique_helly"}


def _triangles(graph: Sets) -> list[list[int]]:
    edges = ((u, v) for u in range(graph.n) for v in graph.around[u] if u < v)
    return [[u, v, w] for u, v in edges for w in graph.common([u, v]) if v < w]


def triangle_free(graph: Sets, _) -> Collection[str]:
    require(not _triangles(graph))
    return {"clique_helly"}


def extended_triangle(graph: Sets, certificate) -> Collection[str]:
    def extended(triangle):
        return set().union(*map(graph.common, combinations(triangle, 2)))

    def hubs(members):
        return {hub for hub in members if members - {hub} <= graph.around[hub]}

    example = graph.cycle(graph.distinct(certificate.triangle, 3))
    require(set(certificate.vertices) == extended(example) and certificate.hub in hubs(extended(example)))
    require(all(hubs(extended(triangle)) for triangle in _triangles(graph)))
    return {"clique_helly"}


def _failed_by(graph: Sets, distance: dict[int, int], u: int, v: int) -> set[str]:
    """The classes that demand a common neighbour nearer to the root, if there is none."""
    offsets = {distance[link] - distance[u] for link in graph.common([u, v])}
    if distance[u] != distance[v] or -1 in offsets:
        return set()
    if v in graph.around[u] or 1 in offsets:
        return {"weakly_modular", "bridged", "pseudo_modular"}
    return {"pseudo_modular"} if offsets else set()


def no_step_nearer(graph: Sets, certificate) -> Collection[str]:
    graph.require_connected()
    root, *pair = graph.distinct([certificate.root, *certificate.vertices], 3)
    return _failed_by(graph, graph.distances(root), *pair)


def _holes(graph: Sets, complement: bool = False, longest: int | None = None) -> set[int]:
    whole = nx.Graph(dict(enumerate(graph.around)))
    return set(map(len, nx.chordless_cycles(nx.complement(whole) if complement else whole, longest))) - {3}


def steps_nearer(graph: Sets, certificate) -> Collection[str]:
    graph.require_connected()
    graph.vertices([certificate.root])
    classes = {"weakly_modular", "pseudo_modular"} | (set() if _holes(graph, longest=5) else {"bridged"})
    for distance in map(graph.distances, range(graph.n)):
        for u, v in combinations(range(graph.n), 2):
            if distance[u] == distance[v]:
                classes -= _failed_by(graph, distance, u, v)
    return classes


def isometric_cycle(graph: Sets, certificate) -> Collection[str]:
    ring = graph.cycle(certificate.vertices)
    for place, vertex in enumerate(ring):
        require(graph.distances(vertex).get(ring[place - len(ring) // 2]) == len(ring) // 2 >= 2)
    return {"bridged"}


def cube_directions(graph: Sets, certificate) -> Collection[str]:
    graph.require_connected()
    edges = [tuple(graph.path(edge)) for edge in certificate.edges]
    require(len(edges) == len(set(map(frozenset, edges))) == len(certificate.classes) == graph.m)
    direction = dict(zip(map(frozenset, edges), map(int, certificate.classes), strict=True))
    corner = {0: 0}
    for vertex in graph.distances(0):
        for other in graph.around[vertex]:
            across = corner[vertex] ^ 1 << direction[frozenset((vertex, other))]
            require(corner.setdefault(other, across) == across)
    for u in range(graph.n):
        require(all((corner[u] ^ corner[v]).bit_count() == far for v, far in graph.distances(u).items()))
    return {"partial_cube"}


def half_not_convex(graph: Sets, certificate) -> Collection[str]:
    graph.require_connected()
    near, far = map(graph.distances, graph.path(graph.vertices(certificate.edge, 2)))
    path = graph.path(certificate.vertices)
    require(graph.distances(path[0])[path[-1]] == len(path) - 1)
    require(all(near[end] < far[end] for end in (path[0], path[-1])) and far[path[1]] < near[path[1]])
    return {"partial_cube"}


def circle_order(graph: Sets, certificate) -> Collection[str]:
    place = {vertex: index for index, vertex in enumerate(graph.distinct(certificate.order, graph.n))}
    chords = [(place[u], place[v]) for u in place for v in graph.around[u] if place[u] < place[v]]
    require(not any(a < c < b < d for (a, b), (c, d) in permutations(chords, 2)))
    return {"outerplanar"}


def outer_obstacle(graph: Sets, certificate) -> Collection[str]:
    require(certificate.subdivided in ("K4", "K23"))
    branches = graph.distinct(certificate.vertices, 4 if certificate.subdivided == "K4" else 5)
    links = combinations(branches, 2)
    if certificate.subdivided == "K23":
        links = ((u, v) for u in branches[:2] for v in branches[2:])
    paths = [graph.path(path) for path in certificate.paths]
    require(sorted(sorted((path[0], path[-1])) for path in paths) == sorted(map(sorted, links)))
    graph.distinct(branches + [vertex for path in paths for vertex in path[1:-1]])
    return {"outerplanar"}


def odd_hole(graph: Sets, certificate) -> Collection[str]:
    ring = graph.distinct(certificate.vertices)
    require(len(ring) >= 5 and len(ring) % 2 == 1)
    steps = set(map(frozenset, pairwise([*ring, ring[0]])))
    for u, v in combinations(ring, 2):
        require((v in graph.around[u]) == (({u, v} in steps) == (certificate.kind == "odd_hole")))
    return {"perfect"}


def no_odd_hole(graph: Sets, _) -> Collection[str]:
    require(not any(length % 2 for length in _holes(graph) | _holes(graph, complement=True)))
    return {"perfect"}


def hamiltonian_cycle(graph: Sets, certificate) -> Collection[str]:
    ring = graph.distinct(certificate.vertices, graph.n)
    require(graph.n == 1 or graph.cycle(ring))
    return {"hamiltonian"}


def separator(graph: Sets, certificate) -> Collection[str]:
    deleted = graph.distinct(certificate.vertices)
    require(0 < len(deleted) < len(graph.pieces_without(deleted)))
    return {"hamiltonian"}


def no_hamiltonian_cycle(graph: Sets, _) -> Collection[str]:
    def closes(last, left):
        onward = graph.around[last] & left
        return any(closes(each, left - {each}) for each in onward) if left else 0 in graph.around[last]

    require(graph.n > 2 and not closes(0, set(range(1, graph.n))))
    return {"hamiltonian"}


CHECKERS: dict[str, Checker] = {
    "induced_copy": induced_copy,
    "clique_blocks": clique_blocks,
    "pruning": pruning,
    "twin_pruning": pruning,
    "detour": detour,
    "dismantling": dismantling,
    "stuck_dismantling": dismantling,
    "cliques_apart": cliques_apart,
    "triangle_free": triangle_free,
    "extended_triangle": extended_triangle,
    "no_step_nearer": no_step_nearer,
    "steps_nearer": steps_nearer,
    "isometric_cycle": isometric_cycle,
    "cube_directions": cube_directions,
    "half_not_convex": half_not_convex,
    "circle_order": circle_order,
    "outer_obstacle": outer_obstacle,
    "odd_hole": odd_hole,
    "odd_antihole": odd_hole,
    "no_odd_hole": no_odd_hole,
    "hamiltonian_cycle": hamiltonian_cycle,
    "separator": separator,
    "no_hamiltonian_cycle": no_hamiltonian_cycle,
}
