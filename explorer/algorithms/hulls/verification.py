"""The check of a hull, from the two graphs and a colouring alone."""

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, is_connected
from explorer.algorithms.classes import bipartite_retract, chromatic_retract, helly
from explorer.algorithms.hulls.functions import Functions, between, distance_table, graph_of, suitable
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.progress import Progress

# One step of the recogniser takes about as long as so many entries of `_is_closed`.
ENTRIES_PER_STEP = 15


def is_member(graph: Graph, colours: int, progress: Progress) -> bool:
    """The recogniser's verdict on a connected graph."""
    test = helly.test if colours == 1 else bipartite_retract.test if colours == 2 else chromatic_retract.test
    return test(graph, progress)


def verify(
    graph: Graph, host: Graph, colour: Ints, colours: int, progress: Progress
) -> tuple[bool, bool, bool]:
    """Whether a host, whose first vertices are the graph's, is in the class, holds the graph isometrically,
    and is properly coloured by `colour`.

    A sparse host goes to the recogniser. A dense one would take that minutes, and is instead checked to be
    the hull, in O(n² · M) for M pairs of close functions. Source: Lemma 12 of docs/proofs.md.
    """
    progress.report(None, f"Checking the hull of {host.n:,} vertices")
    own = np.arange(graph.n)
    distance = distance_table(graph, own, progress)
    clashes = np.repeat(colour, host.degrees) == colour[host.indices]
    coloured = set(colour.tolist()) == set(range(colours)) and (colours == 1 or not clashes.any())
    if ENTRIES_PER_STEP * np.square(host.degrees, dtype=float).sum() < host.n * graph.n**2:
        isometric = np.array_equal(distance_table(host, own, progress)[:, own], distance)
        return is_connected(host) and is_member(host, colours, progress), isometric, coloured
    radii = _dense_distances(host, graph.n, progress)
    isometric = np.array_equal(radii[own], distance)
    plausible = isometric and coloured and 0 <= radii.min() <= radii.max() <= distance.max() + 1
    functions = Functions(radii.astype(distance.dtype), colour)
    return bool(plausible) and _is_hull(host, functions, colours, progress), isometric, coloured


def _dense_distances(host: Graph, n: int, progress: Progress) -> Ints:
    """A column for each of the first n vertices, by searches on rows of bits."""
    adjacent = np.array([np.packbits(host.mask(host.neighbours(vertex))) for vertex in range(host.n)])
    distance = np.full((n, host.n), UNREACHED, dtype=np.int32)
    for source, row in enumerate(distance):
        progress.check()
        layer, depth = host.mask(source), 0
        while layer.any():
            row[layer] = depth
            beside = np.unpackbits(np.bitwise_or.reduce(adjacent[layer]), count=host.n).view(bool)
            layer, depth = beside & (row == UNREACHED), depth + 1
    return np.ascontiguousarray(distance.T)


def _is_hull(host: Graph, functions: Functions, colours: int, progress: Progress) -> bool:
    """Whether the distances to the input are all minimal functions, once each, and rightly joined."""
    expected = graph_of(functions, colours, progress)
    keys = zip(functions.colour.tolist(), map(bytes, functions.radii), strict=True)
    return (
        np.array_equal(expected.indptr, host.indptr)
        and np.array_equal(expected.indices, host.indices)
        and len(set(keys)) == host.n
        and _is_closed(functions, colours, progress)
    )


def _is_closed(functions: Functions, colours: int, progress: Progress) -> bool:
    """Whether shrinking any one ball of any function makes others grow, to above a function of the list."""
    radii, colour = functions.radii, functions.colour
    n = radii.shape[1]
    distance = radii[:n]

    def raised(least: Integers) -> Integers:
        return suitable(least, colour, colour[:n], colours)

    # The next smaller suitable radius, or a negative one.
    smaller = radii - 1 - (raised(radii - 1) == radii)
    near = between(functions, np.zeros_like(radii), raised(radii + 1), progress)
    for row, (own, shrunk) in enumerate(zip(radii, smaller, strict=True)):
        progress.check()
        must_grow = distance - shrunk[:, None] > own
        if not must_grow.any(axis=1)[shrunk >= 0].all():
            return False
        others = radii[np.unpackbits(near[row], count=len(radii)).view(bool) & (colour == colour[row])]
        grown_needlessly = (others > own).astype(np.float32) @ (~must_grow).astype(np.float32).T
        # A ball of radius 0 needs no search: its centre is such a function.
        if not ((grown_needlessly == 0) & (others < own)).any(axis=0)[shrunk > 0].all():
            return False
    return True
