"""From a folding that failed, a minimal family of small balls that ought to share a vertex and do not."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import distances_avoiding, distances_from
from explorer.algorithms.classes.adjacency import near
from explorer.algorithms.classes.folding import STUCK, UNSAFE_AT_THREE, Folds
from explorer.algorithms.classes.wording import MOST_NAMED, joined, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints, Longs
from explorer.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class BallFamily:
    """No two centres are further apart than the sum of their radii, yet no vertex of `colour` is in all."""

    centres: Integers
    radii: Integers
    colour: int

    def described(self, graph: Graph) -> str:
        """As in "of radius 1 around a and b and of radius 3 around c"."""
        radii = np.unique(self.radii)[:MOST_NAMED].tolist()
        return joined(
            [f"of radius {r:,} around {listed(graph, self.centres[self.radii == r])}" for r in radii]
        )


def failing_family(graph: Graph, colour: Ints, colours: int, folds: Folds, progress: Progress) -> BallFamily:
    """Balls that meet pairwise and have no vertex of one colour in common, none of them needless.

    The family fails in what the folds left of the graph, and so in the graph, which retracts onto that.
    O(n + m) for each ball tried. Source: the proofs of Lemmas 2 and 3 in docs/proofs.md.
    """
    is_left = ~graph.mask(folds.order)
    if folds.ending == UNSAFE_AT_THREE:
        return BallFamily(np.array([folds.vertex, folds.witness]), np.array([1, 2]), folds.colour)
    if folds.ending != STUCK:
        around = near(graph, graph.mask([folds.witness])) & is_left
        around &= near(graph, near(graph, graph.mask([folds.vertex])))
        around[folds.witness] = colours == 1 and around[folds.witness]
        centres = np.append(folds.vertex, np.flatnonzero(around))
        centres = _needed(graph, centres, colour == folds.colour, progress)
        return BallFamily(centres, np.ones_like(centres), folds.colour)

    # Nothing covers a vertex that is furthest from the root, though its neighbours ask for such a vertex.
    left = np.flatnonzero(is_left)
    root = int(left[np.argmax(np.bincount(colour[left])[colour[left]] > 1)])
    distance = distances_avoiding(graph, root, folds.order)
    vertex = int(left[np.argmax(2 * distance[left].astype(np.int64) + (colour[left] != colour[root]))])
    radius = int(distance[vertex]) - (2 if colours == 2 else 1)
    centres = graph.neighbours(vertex)[is_left[graph.neighbours(vertex)]]
    if colours == 1:
        centres = np.append(centres, vertex)
    wanted = colour == colour[vertex]
    from_root = distances_from(graph, root)
    centres = _needed(graph, centres, wanted & (from_root <= radius), progress)

    # A ball inside the root's fails as well, and may still reach the others.
    least = np.ones(graph.n, dtype=np.int32) + (wanted & (colours > 1))
    for centre in centres:
        progress.check()
        least = np.maximum(least, distances_from(graph, centre) - 1)
    root = int(np.argmax(np.where(radius - from_root >= least, from_root, -1)))
    radius -= int(from_root[root])
    centres = _needed(graph, centres, wanted & (distances_from(graph, root) <= radius), progress)
    if radius == 1:
        centres = _needed(graph, np.append(centres, root), wanted, progress)
        return BallFamily(centres, np.ones_like(centres), int(colour[vertex]))
    return BallFamily(np.append(centres, root), np.append(np.ones_like(centres), radius), int(colour[vertex]))


def _needed(graph: Graph, centres: Integers, candidates: Bools, progress: Progress) -> Ints:
    """A minimal set of the centres whose balls of radius 1 have none of the candidates in common."""

    def ball(centre: int) -> Longs:
        progress.check()
        vertices = np.append(graph.neighbours(centre), centre)
        return np.compress(candidates[vertices], vertices)

    chosen: list[int] = []
    common = np.flatnonzero(candidates)
    for centre in centres[np.argsort(graph.degrees[centres], kind="stable")].tolist():
        remaining = np.intersect1d(common, ball(centre), assume_unique=True)
        if len(remaining) < len(common):
            chosen.append(centre)
            common = remaining
        if not len(common):
            break
    holders = np.zeros(graph.n, dtype=np.int32)
    for centre in chosen:
        holders[ball(centre)] += 1
    for centre in chosen.copy():
        holders[ball(centre)] -= 1
        if np.any(holders[candidates] == len(chosen) - 1):
            holders[ball(centre)] += 1
        else:
            chosen.remove(centre)
    return np.sort(np.array(chosen, dtype=np.int32))
