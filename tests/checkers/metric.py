"""Checkers for balls, foldings, medians and forced colours.

A yes has no short proof here, so these test it again, by published conditions and not by the recognisers'
shortcuts. They take polynomial time, but far more than linear.
"""

from collections.abc import Collection, Iterable
from itertools import combinations

from explorer.algorithms.classes import certificates as kinds
from tests.checkers.basics import Checker, Sets, require

CHROMATIC = {"chromatic_retract"}


def _family(graph: Sets, certificate: kinds.Balls) -> tuple[list[tuple[int, int]], set[int]]:
    """The balls, which must be within reach of each other, and their common vertices."""
    graph.require_connected()
    centres = graph.vertices(certificate.centres, len(certificate.radii))
    family = list(zip(centres, map(int, certificate.radii), strict=True))
    common = set(range(graph.n))
    for centre, radius in family:
        distance = graph.distances(centre)
        require(radius >= 1 and all(distance[other] <= radius + reach for other, reach in family))
        common = {vertex for vertex in common if distance[vertex] <= radius}
    return family, common


def balls(graph: Sets, certificate: kinds.Balls) -> Collection[str]:
    require(not _family(graph, certificate)[1])
    return {"helly", "dually_chordal"} | ({"pseudo_modular"} if len(certificate.centres) == 3 else set())


def half_balls(graph: Sets, certificate: kinds.HalfBalls) -> Collection[str]:
    side, (family, common) = graph.sides(), _family(graph, certificate)
    rims = {(side[centre] + radius) % 2 for centre, radius in family}
    require(graph.m > 0 and len(rims) == 1 and not any(side[vertex] in rims for vertex in common))
    return {"bipartite_retract"}


def _forced_colours(graph: Sets, clique: list[int], forced: Iterable[int]) -> dict[int, int]:
    require(graph.is_clique(clique))
    colour = {vertex: index for index, vertex in enumerate(clique)}
    for vertex in forced:
        free = set(range(len(clique))) - {colour.get(other) for other in graph.around[vertex]}
        require(len(free) == 1)
        colour[vertex] = free.pop()
    return colour


def coloured_balls(graph: Sets, certificate: kinds.ColouredBalls) -> Collection[str]:
    order, colour = graph.distinct(certificate.forcing_order, graph.n), graph.numbers(certificate.colour)
    colours, missing = len(set(colour)), certificate.missing_colour
    require(colours >= 3 and missing in colour)
    require(_forced_colours(graph, order[:colours], order[colours:]) == dict(enumerate(colour)))
    family, common = _family(graph, certificate)
    require(all(radius > 1 or colour[centre] != missing for centre, radius in family))
    require(all(colour[vertex] != missing for vertex in common))
    return CHROMATIC


def small_clique(graph: Sets, certificate: kinds.SmallClique) -> Collection[str]:
    clique, obstacle = graph.distinct(certificate.clique), graph.distinct(certificate.obstacle)
    require(graph.is_clique(clique) and not graph.common(clique))
    if not (len(obstacle) > len(clique) and graph.is_clique(obstacle)):
        require(len(clique) == 2 and len(graph.cycle(obstacle)) % 2 == 1)
    return CHROMATIC


def colour_clash(graph: Sets, certificate: kinds.ColourClash) -> Collection[str]:
    clique = graph.distinct(certificate.clique)
    *coloured, vertex = graph.distinct([*clique, *certificate.forced, certificate.vertex])
    colour = _forced_colours(graph, clique, coloured[len(clique) :])
    require(not graph.common(clique) and list(colour.values())[len(clique) :] == list(certificate.colours))
    require({colour[other] for other in graph.around[vertex] if other in colour} == set(range(len(clique))))
    return CHROMATIC


def unforced_colour(graph: Sets, certificate: kinds.UnforcedColour) -> Collection[str]:
    *clique, vertex = graph.distinct([*certificate.clique, certificate.vertex])
    pair = graph.distinct(certificate.pair, 2)
    require(graph.is_clique(clique) and set(pair) <= set(clique) and graph.around[vertex] & set(clique))
    for replaced in pair:
        require(not graph.common([vertex, *(other for other in clique if other != replaced)]))
    return CHROMATIC


def _require_helly_neighbourhoods(graph: Sets, wanted: set[int]) -> None:
    """The sets N(v) ∩ wanted have the Helly property, by the test of Berge and Duchet.

    For any three vertices, the sets that hold two of them must share a vertex. A vertex that lies in all
    the sets of another can stand in for it, and only triples whose pairs all lie in some set can fail.
    """
    points: set[int] = set()
    for vertex in sorted(wanted, key=lambda vertex: -len(graph.around[vertex])):
        if graph.around[vertex] and not graph.common(list(graph.around[vertex])) & points:
            points.add(vertex)
    sets = [around & points for around in graph.around]
    partners = {
        point: {other for centre in graph.around[point] for other in sets[centre] if other > point}
        for point in points
    }
    for first in points:
        for second in partners[first]:
            for third in partners[first] & partners[second]:
                centres = set().union(*map(graph.common, combinations((first, second, third), 2)))
                require(set.intersection(*sorted((sets[centre] for centre in centres), key=len)))


def _require_folding(graph: Sets, certificate: kinds.Folding, left: int) -> None:
    order = graph.distinct(certificate.vertices, graph.n - left)
    for vertex, cover in zip(order, graph.vertices(certificate.onto, len(order)), strict=True):
        require(vertex != cover and graph.around[vertex] and graph.around[vertex] <= graph.around[cover])
        graph.delete(vertex)


def folding(graph: Sets, certificate: kinds.Folding) -> Collection[str]:
    graph.require_connected()
    graph.add_loops()
    _require_helly_neighbourhoods(graph, set(range(graph.n)))
    _require_folding(graph, certificate, 1)
    return {"helly"}


def bipartite_folding(graph: Sets, certificate: kinds.BipartiteFolding) -> Collection[str]:
    graph.require_connected()
    graph.sides()
    _require_helly_neighbourhoods(graph, set(range(graph.n)))
    _require_folding(graph, certificate, min(graph.n, 2))
    return {"bipartite_retract", "modular"}


def coloured_folding(graph: Sets, certificate: kinds.ColouredFolding) -> Collection[str]:
    graph.require_connected()
    colour = graph.numbers(certificate.colour)
    members = {each: {v for v in range(graph.n) if colour[v] == each} for each in set(colour)}
    require(len(members) >= 3 and graph.is_proper(colour))
    for wanted in members.values():
        _require_helly_neighbourhoods(graph, wanted)
    # Towards a vertex within distance 3, a shortest path can start in any colour that leaves room for it.
    for target in range(graph.n):
        distance = graph.distances(target)
        for vertex, far in distance.items():
            if far == 1:
                starts = {colour[other] for other in graph.common([vertex, target])} | {colour[target]}
            elif far == 2 or (far == 3 and colour[vertex] == colour[target]):
                starts = {colour[other] for other in graph.around[vertex] if distance[other] < far}
            else:
                continue
            require(starts | {colour[vertex], colour[target]} == set(members))
    _require_folding(graph, certificate, len(members))
    require(graph.is_clique(set(range(graph.n)) - set(graph.vertices(certificate.vertices))))
    return CHROMATIC


def _medians(graph: Sets, values: Iterable[int]) -> set[int]:
    graph.require_connected()
    triple = graph.distinct(values, 3)
    distance = {vertex: graph.distances(vertex) for vertex in triple}
    return {
        vertex
        for vertex in range(graph.n)
        if all(
            distance[u][vertex] + distance[v][vertex] == distance[u][v] for u, v in combinations(triple, 2)
        )
    }


def no_median(graph: Sets, certificate: kinds.NoMedian) -> Collection[str]:
    require(not _medians(graph, certificate.vertices))
    return {"modular", "median"}


def two_medians(graph: Sets, certificate: kinds.TwoMedians) -> Collection[str]:
    require(set(graph.distinct(certificate.medians, 2)) <= _medians(graph, certificate.triple))
    return {"median"}


def quadrangles(graph: Sets, certificate: kinds.Quadrangles) -> Collection[str]:
    """From every root in full. With a K2,3 the condition is met twice from one of its three."""
    graph.vertices([certificate.root])
    graph.require_connected()
    graph.sides()
    unique = True
    for root in range(graph.n):
        distance = graph.distances(root)
        nearer = [{u for u in graph.around[v] if distance[u] < distance[v]} for v in range(graph.n)]
        for below in nearer:
            for first, second in combinations(below, 2):
                shared = len(nearer[first] & nearer[second])
                require(shared)
                unique = unique and shared == 1
    return {"modular", "median"} if unique else {"modular"}


CHECKERS: dict[str, Checker] = {
    "balls": balls,
    "half_balls": half_balls,
    "coloured_balls": coloured_balls,
    "small_clique": small_clique,
    "colour_clash": colour_clash,
    "unforced_colour": unforced_colour,
    "folding": folding,
    "bipartite_folding": bipartite_folding,
    "coloured_folding": coloured_folding,
    "no_median": no_median,
    "two_medians": two_medians,
    "quadrangles": quadrangles,
    "unique_quadrangles": quadrangles,
}
