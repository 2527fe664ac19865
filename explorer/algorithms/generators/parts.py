"""Pieces that several generators share, all without a loop over vertices."""

import numpy as np
from numpy.typing import ArrayLike

from explorer.algorithms.generators.family import Run, Sketch
from explorer.runtime.arrays import Floats, Integers, Ints


def pairs_of(tails: ArrayLike, heads: ArrayLike) -> Ints:
    """The pairs of the two arrays, broadcast against each other."""
    return np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2).astype(np.int32, copy=False)


def clique(size: int) -> Ints:
    return pairs_of(*np.triu_indices(size, 1))


def chain(length: int) -> Sketch:
    places = np.arange(length)
    return Sketch(length, pairs_of(places[:-1], places[1:]), np.column_stack((places, np.zeros(length))))


def ring(length: int) -> Ints:
    return pairs_of(np.arange(length), (np.arange(length) + 1) % length)


def on_circle(count: int, radius: float | None = None, turn: float = 0.0) -> Floats:
    """Clockwise from the top, turned by `turn` steps; by default with neighbours one apart."""
    if radius is None:
        radius = 0.5 / np.sin(np.pi / max(count, 2))
    angles = 2 * np.pi * (np.arange(count) + turn) / count
    return np.column_stack((radius * np.sin(angles), -radius * np.cos(angles)))


def in_row(count: int, height: float, width: float | None = None) -> Floats:
    """Centred on the vertical axis; by default one apart."""
    step = 1 if width is None else width / max(count - 1, 1)
    return np.column_stack((step * (np.arange(count) - (count - 1) / 2), np.full(count, height)))


def on_lattice(rows: int, columns: int) -> Floats:
    row, column = np.divmod(np.arange(rows * columns), columns)
    return np.column_stack((column, row)).astype(np.float64)


def random_parents(run: Run, n: int, window: int) -> Integers:
    """Node i hangs on one of the `window` nodes before it; the root 0 is its own parent."""
    nodes = np.arange(n)
    return nodes - np.minimum(nodes, run.random.integers(1, np.clip(nodes, 1, window), endpoint=True))


def tree_of(parents: Integers) -> Sketch:
    return Sketch(len(parents), pairs_of(np.arange(1, len(parents)), parents[1:]))


def random_tree(run: Run, n: int, window: int) -> Sketch:
    return tree_of(random_parents(run, n, window))


def random_helly(run: Run, first: int, second: int, window: int) -> Sketch:
    return strong_product(random_tree(run, first, window), random_tree(run, second, window))


def cartesian_product(first: Sketch, second: Sketch) -> Sketch:
    """(a, b) is vertex a · second.n + b, and an edge moves in one of the two. Linear in the result."""
    along_first = first.pairs[:, None, :] * second.n + np.arange(second.n, dtype=np.int32)[:, None]
    along_second = np.arange(first.n, dtype=np.int32)[:, None, None] * second.n + second.pairs
    return Sketch(first.n * second.n, np.vstack((along_first.reshape(-1, 2), along_second.reshape(-1, 2))))


def strong_product(first: Sketch, second: Sketch) -> Sketch:
    """The Cartesian product, and the edges that move in both at once."""
    diagonals = first.pairs[:, None, :] * second.n + np.vstack((second.pairs, second.pairs[:, ::-1]))
    straight = cartesian_product(first, second)
    return Sketch(straight.n, np.vstack((straight.pairs, diagonals.reshape(-1, 2))))


def coloured(base: Sketch, colours: int) -> Sketch:
    """K_k × base: (a, i), vertex a · k + i, is joined to (b, j) if i ≠ j and a, b are equal or adjacent.

    If the base is a Helly graph, this is an absolute retract. Linear in the result.
    """
    unequal = clique(colours)
    within = np.arange(base.n, dtype=np.int32)[:, None, None] * colours + unequal
    across = base.pairs[:, None, :] * colours + np.vstack((unequal, unequal[:, ::-1]))
    positions = None
    if base.positions is not None:
        cluster = on_circle(colours, turn=0.13) * 0.8
        spacing = 4.5 * float(np.hypot(*cluster[0]))
        positions = (spacing * base.positions[:, None, :] + cluster).reshape(-1, 2)
    return Sketch(base.n * colours, np.vstack((within.reshape(-1, 2), across.reshape(-1, 2))), positions)


def without(sketch: Sketch, removed: ArrayLike) -> Sketch:
    kept = np.ones(sketch.n, dtype=bool)
    kept[np.asarray(removed, dtype=np.intp)] = False
    number = np.cumsum(kept, dtype=np.int32) - 1
    pairs = number[sketch.pairs[kept[sketch.pairs].all(axis=1)]]
    return Sketch(int(kept.sum()), pairs, None if sketch.positions is None else sketch.positions[kept])


def with_false_twins(sketch: Sketch, originals: Integers) -> Sketch:
    """Adds for each of these distinct vertices another with the same neighbours."""
    twin = np.full(sketch.n + len(originals), -1, dtype=np.int32)
    twin[originals] = sketch.n + np.arange(len(originals))
    pairs = sketch.pairs
    for end in (0, 1):
        copies = pairs[twin[pairs[:, end]] >= 0]
        copies[:, end] = twin[copies[:, end]]
        pairs = np.vstack((pairs, copies))
    return Sketch(len(twin), pairs)


def within_distance(sketch: Sketch, radius: int) -> Ints:
    """All ordered pairs at most `radius` apart, those of equal vertices too."""
    from scipy import sparse

    arcs = np.vstack(
        (sketch.pairs, sketch.pairs[:, ::-1], pairs_of(np.arange(sketch.n), np.arange(sketch.n)))
    )
    step = sparse.csr_array((np.ones(len(arcs), dtype=bool), tuple(arcs.T)), shape=(sketch.n, sketch.n))
    reach = step
    for _ in range(radius - 1):
        reach = reach @ step
    return pairs_of(*reach.nonzero())
