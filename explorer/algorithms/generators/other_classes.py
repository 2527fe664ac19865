"""Split, chordal, Helly and planar graphs."""

import numpy as np

from explorer.algorithms.basic.traversal import chain_ends
from explorer.algorithms.generators import parts
from explorer.algorithms.generators.bipartite import TWO_TREES
from explorer.algorithms.generators.family import Family, Parameter, Run, Sketch, vertices, window
from explorer.algorithms.generators.parts import in_row, pairs_of, random_parents
from explorer.algorithms.planar.families import apollonian, grid_retract
from explorer.runtime.arrays import Integers
from explorer.runtime.errors import ExplorerError

CHORDAL_SECTION = "Split, chordal and Helly graphs"
PLANAR_SECTION = "Planar absolute retracts"


def _split(run: Run, clique: int, stable: int, degree: int) -> Sketch:
    first = run.random.integers(clique, size=stable)
    return _split_from(run, clique, first, degree)


def _split_retract(run: Run, clique: int, stable: int, degree: int) -> Sketch:
    # The partition is unique if every clique vertex has a neighbour outside and none outside sees all.
    if stable < clique:
        raise ExplorerError(f"the stable set needs at least as many vertices as the clique, {clique:,}")
    if degree >= clique:
        raise ExplorerError(f"the degree must be less than the size of the clique, {clique:,}")
    return _split_from(run, clique, np.arange(stable) * clique // stable, degree)


def _split_from(run: Run, clique: int, first_neighbour: Integers, degree: int) -> Sketch:
    stable = len(first_neighbour)
    chosen = np.column_stack((first_neighbour, run.random.integers(clique, size=(stable, degree - 1))))
    pairs = np.vstack((parts.clique(clique), pairs_of(clique + np.arange(stable)[:, None], chosen)))
    width = max(clique, stable)
    arch = in_row(clique, 0, 0.7 * width)
    arch[:, 1] = 2.2 * arch[:, 0] ** 2 / width
    return Sketch(clique + stable, pairs, np.vstack((arch, in_row(stable, 1 + 0.55 * width))))


def _k_tree(run: Run, n: int, k: int) -> Sketch:
    if n <= k:
        raise ExplorerError(f"a {k}-tree has at least {k + 1} vertices")
    # A vertex takes over an earlier vertex's clique, with that vertex itself in one of the k places.
    parents = random_parents(run, n - k, n)
    swapped = run.random.integers(k, size=n - k)
    later = np.arange(n - k)
    pairs = [parts.clique(k)]
    for place in range(k):
        run.progress.check()
        origin = chain_ends(np.where(swapped == place, later, parents))
        pairs.append(pairs_of(k + later, np.where(origin == 0, place, k + parents[origin])))
    return Sketch(n, np.vstack(pairs))


def _interval(run: Run, n: int, length: int) -> Sketch:
    left = np.arange(n)
    lengths = np.minimum(run.random.integers(1, length, size=n, endpoint=True), n - 1 - left)
    tails = np.repeat(left, lengths)
    steps = 1 + np.arange(len(tails)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    return Sketch(n, pairs_of(tails, tails + steps))


def _tree_square(run: Run, n: int, window: int) -> Sketch:
    return Sketch(n, parts.within_distance(parts.random_tree(run, n, window), 2))


def _apollonian(run: Run, n: int) -> Sketch:
    return Sketch.of(apollonian(n, run.seed))


def _grid_retract(run: Run, side: int) -> Sketch:
    return Sketch.of(grid_retract(side, run.progress))


def _split_size(clique: int, stable: int, degree: int) -> tuple[int, int]:
    return clique + stable, clique * (clique - 1) // 2 + stable * degree


def _split_parameters(least: int) -> tuple[Parameter, ...]:
    return (
        Parameter("clique", "Vertices of the clique", 5, least),
        Parameter("stable", "Vertices of the stable set", 7, least),
        Parameter("degree", "The most neighbours of a stable vertex", 3, 1),
    )


FAMILIES = (
    Family(
        "split",
        "Split graph",
        "A clique, and a stable set whose vertices have random neighbours in it.",
        _split_parameters(1),
        _split,
        _split_size,
        CHORDAL_SECTION,
        ("split",),
        seeded=True,
    ),
    Family(
        "split_retract",
        "Absolute retract of split graphs",
        "A random split graph that splits in only one way.",
        _split_parameters(2),
        _split_retract,
        _split_size,
        CHORDAL_SECTION,
        ("split", "split_retract"),
        seeded=True,
    ),
    Family(
        "k_tree",
        "Random k-tree",
        "Each new vertex is joined to a clique of k earlier ones.",
        (vertices(20, 2), Parameter("k", "The size of those cliques", 2, 1, 1000)),
        _k_tree,
        lambda n, k: (n, n * k),
        CHORDAL_SECTION,
        ("chordal",),
        seeded=True,
    ),
    Family(
        "interval",
        "Interval graph",
        "Intervals of random lengths, one starting at each whole number, adjacent where they meet.",
        (vertices(16), Parameter("length", "The greatest length", 3, 1)),
        _interval,
        lambda n, length: (n, n * min(length, n)),
        CHORDAL_SECTION,
        ("interval", "strongly_chordal"),
        seeded=True,
    ),
    Family(
        "tree_square",
        "Square of a tree",
        "A random tree with an edge for every path of two.",
        (vertices(20), window(4)),
        _tree_square,
        lambda n, window: (n, 4 * n),
        CHORDAL_SECTION,
        ("strongly_chordal", "dually_chordal", "helly"),
        seeded=True,
    ),
    Family(
        "helly",
        "Helly graph",
        "The strong product of two random trees.",
        TWO_TREES,
        parts.random_helly,
        lambda first, second, window: (first * second, 4 * first * second),
        CHORDAL_SECTION,
        ("helly",),
        seeded=True,
    ),
    Family(
        "apollonian",
        "Apollonian network",
        "A triangle in which a random face gets a new vertex, again and again.",
        (vertices(20, 4),),
        _apollonian,
        lambda n: (n, 3 * n),
        PLANAR_SECTION,
        ("apollonian", "planar_retract"),
        seeded=True,
    ),
    Family(
        "grid_retract",
        "Planar retract around a grid",
        "A planar absolute retract that holds a square grid, and so has large treewidth.",
        (Parameter("side", "Rows and columns of the grid", 3, 2),),
        _grid_retract,
        lambda side: (12 * side * side, 36 * side * side),
        PLANAR_SECTION,
        ("planar_retract",),
    ),
)
