"""Absolute retracts of k-chromatic graphs: K_k times a Helly graph, and what stays in the class."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.generators import parts
from explorer.algorithms.generators.everyday import king_grid
from explorer.algorithms.generators.family import Family, Parameter, Run, Sketch, rows_and_columns, window

SECTION = "k-chromatic absolute retracts"
COLOURS = Parameter("colours", "The chromatic number k", 3, 3, 1000)
SHARE_WITH_TWIN = 0.1


def _over_tree(run: Run, nodes: int, window: int, colours: int) -> Sketch:
    parents = parts.random_parents(run, nodes, window)
    # A vertex over a leaf is covered by the vertex of its colour over the leaf's parent.
    over_leaves = np.flatnonzero(np.repeat(np.bincount(parents, minlength=nodes) == 0, colours))
    removed = over_leaves[run.random.random(len(over_leaves)) < 0.5]
    thinned = parts.without(parts.coloured(parts.tree_of(parents), colours), removed)
    run.progress.check()
    return parts.with_false_twins(thinned, run.random.permutation(thinned.n)[: _twins(thinned.n)])


def _twins(n: int) -> int:
    return int(SHARE_WITH_TWIN * n)


def _over_king_grid(run: Run, rows: int, columns: int, colours: int) -> Sketch:
    return parts.coloured(king_grid(run, rows, columns), colours)


def _over_path(run: Run, length: int, colours: int) -> Sketch:
    whole = parts.coloured(parts.chain(length), colours)
    last = whole.n - colours
    # Each colour has a row. The rows are staggered, so that no edge runs through a vertex.
    node, colour = np.divmod(np.arange(whole.n), colours)
    stagger = 0.6 * np.sin(np.pi * colour / (colours - 1))
    whole = replace(whole, positions=np.column_stack((2.4 * node - stagger, 1.5 * colour)))
    return parts.without(whole, [*range(1, colours), last, *range(last + 2, whole.n)])


def _size(base_vertices: int, base_edges: int, colours: int) -> tuple[int, int]:
    return colours * base_vertices, colours * (colours - 1) // 2 * (base_vertices + 2 * base_edges)


def _size_over_tree(nodes: int, window: int, colours: int) -> tuple[int, int]:
    n, m = _size(nodes, nodes, colours)
    return n + _twins(n), round(m * (1 + SHARE_WITH_TWIN) ** 2)


FAMILIES = (
    Family(
        "chromatic_tree",
        "Clique times a tree",
        "The product of a clique and a random tree, with some vertices folded away and some twins added.",
        (Parameter("nodes", "Nodes of the tree", 9, 1), window(3), COLOURS),
        _over_tree,
        _size_over_tree,
        SECTION,
        ("chromatic_retract",),
        seeded=True,
    ),
    Family(
        "chromatic_king",
        "Clique times a king grid",
        "A clique on every square; vertices of different colours are adjacent a king's move apart.",
        (*rows_and_columns(2, 4), COLOURS),
        _over_king_grid,
        lambda rows, columns, colours: _size(rows * columns, 4 * rows * columns, colours),
        SECTION,
        ("chromatic_retract",),
    ),
    Family(
        "chromatic_path",
        "Clique times a path, with pointed ends",
        "The ends have different colours, so the diameter is one more than within any colour.",
        (Parameter("length", "Nodes of the path", 6, 4), COLOURS),
        _over_path,
        lambda length, colours: _size(length, length, colours),
        SECTION,
        ("chromatic_retract",),
    ),
)
