"""The Helly gap, without building the hull: a solver looks for the family of balls that attains it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.covers import small_cover
from explorer.algorithms.basic.sat import Clauses, satisfy
from explorer.algorithms.basic.traversal import distances_from, is_connected
from explorer.algorithms.basic.witnesses import Count, Witness
from explorer.algorithms.classes import helly
from explorer.algorithms.classes.balls import BallFamily
from explorer.algorithms.classes.certificates import Balls
from explorer.algorithms.distances import eccentricities
from explorer.algorithms.hulls.functions import distance_table
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.progress import Progress

FIRST_CENTRES = 16
MOST_LITERALS = 6_000_000
MOST_SCANNED_ARCS = 500_000_000


@dataclass(frozen=True, eq=False)
class GapBalls(Balls):
    kind = "gap_balls"
    gap: Count


def helly_gap(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The least α such that balls that meet pairwise share a vertex once every radius has grown by α.

    That is the greatest distance from a vertex of the Helly hull to the graph, and at most half the radius.
    Exponential at worst; a graph with many hundreds of remote vertices may be left with a range. Source:
    Dragan and Guarnera, as cited in Section 1 of the paper; "The Helly gap" in docs/proofs.md.
    """
    if not is_connected(graph):
        yield Answer.exactly(None, Witness("Only a connected graph has a Helly gap."))
        return
    certificate = helly.certify(graph, progress)
    if not isinstance(certificate, Balls):
        yield Answer.exactly(0, Witness("This is a Helly graph: balls that meet pairwise share a vertex."))
        return
    best = _family(graph, certificate.centres, certificate.radii, progress)
    most = int(eccentricities(graph, progress).values.min()) // 2
    yield Answer(best.gap, most, best)
    for centres, complete in _ever_more_centres(graph, progress) if best.gap < most else ():
        distance = distance_table(graph, centres, progress)
        while best.gap < most:
            progress.report(None, f"Helly gap: {best.gap} to {most}")
            if np.maximum(distance[:, centres] - 2 * (best.gap + 1), 0).sum() > MOST_LITERALS:
                return
            if (radii := _radii(distance, centres, best.gap + 1, progress)) is not None:
                best = _family(graph, centres, radii, progress)
            elif complete:
                most = best.gap
            else:
                break
            yield Answer(best.gap, most, best)
        if best.gap == most:
            return


def _family(graph: Graph, centres: Integers, radii: Integers, progress: Progress) -> GapBalls:
    """Of balls that meet pairwise, a few that need to grow as much as all of them."""
    beyond = distance_table(graph, centres, progress) - radii[:, None]
    gap = int(beyond.max(axis=0).min())
    kept = small_cover(beyond >= gap, radii, progress)
    centres, radii = centres[kept], radii[kept]
    text = (
        f"The balls {BallFamily(centres, radii, 0).described(graph)} meet pairwise, but share a vertex only "
        f"once every radius has grown by {gap}."
    )
    return GapBalls(text, centres, radii, gap)


def _ever_more_centres(graph: Graph, progress: Progress) -> Iterator[tuple[Integers, bool]]:
    """Vertices that lie far apart, and at last all that are needed, with True."""
    remote = _remote(graph, progress)
    to_chosen = np.where(remote, graph.n, 0)
    chosen: list[int] = []
    wanted = FIRST_CENTRES
    while len(chosen) * graph.n <= MOST_LITERALS:
        progress.check()
        chosen.append(int(to_chosen.argmax()))
        np.minimum(to_chosen, distances_from(graph, chosen[-1]), out=to_chosen)
        if not to_chosen.any():
            yield np.sort(chosen), True
            return
        if len(chosen) == wanted:
            yield np.sort(chosen), False
            wanted *= 3


def _remote(graph: Graph, progress: Progress) -> Bools:
    """The vertices that, seen from some vertex, have no neighbour further away; or all, if that is costly."""
    remote = np.full(graph.n, graph.n * 2 * graph.m > MOST_SCANNED_ARCS)
    for source in range(0 if remote.all() else graph.n):
        progress.check()
        distance = distances_from(graph, source)
        remote |= np.maximum.reduceat(distance[graph.indices], graph.indptr[:-1]) <= distance
    return remote


def _radii(distance: Integers, centres: Integers, gap: int, progress: Progress) -> Integers | None:
    """Balls around the centres that meet pairwise, such that every vertex is `gap` away from one of them."""
    # No such family has a radius below the gap. Variable [c, s] says that c has a radius up to gap + s.
    spare = distance.astype(np.int32) - 2 * gap
    width = max(int(spare.max()), 0) + 1
    variable = 1 + np.arange(len(centres) * width).reshape(-1, width)

    def formula() -> Iterator[Clauses]:
        yield np.column_stack((-variable[:, :-1].ravel(), variable[:, 1:].ravel()))
        between = np.triu(spare[:, centres])
        for own in range(width):
            one, other = np.nonzero(between > own)
            yield np.column_stack((-variable[one, own], -variable[other, between[one, other] - own - 1]))
        yield ((variable[:, 0] + column)[column >= 0].tolist() for column in spare.T)

    if (spare.max(axis=0) < 0).any() or (values := satisfy(variable.size, formula(), progress)) is None:
        return None
    radii: Integers = gap + np.where(values[variable[:, -1]], values[variable].argmax(axis=1), width + gap)
    return radii
