"""The families of every textbook."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.generators import parts
from explorer.algorithms.generators.family import Family, Parameter, Run, Sketch, rows_and_columns, vertices
from explorer.algorithms.generators.parts import chain, in_row, on_circle, on_lattice, pairs_of, ring
from explorer.runtime.errors import ExplorerError

SECTION = "Everyday graphs"
LARGEST_DRAWN_HYPERCUBE = 4


def _path(run: Run, n: int) -> Sketch:
    return chain(n)


def _cycle(run: Run, n: int) -> Sketch:
    return Sketch(n, ring(n), on_circle(n))


def _complete(run: Run, n: int) -> Sketch:
    return Sketch(n, parts.clique(n), 1.5 * on_circle(n))


def _complete_bipartite(run: Run, top: int, bottom: int) -> Sketch:
    positions = np.vstack((in_row(top, 0), in_row(bottom, max(1.5, max(top, bottom) / 3))))
    return Sketch(top + bottom, pairs_of(np.arange(top)[:, None], top + np.arange(bottom)), positions)


def _star(run: Run, leaves: int) -> Sketch:
    positions = np.vstack(([0, 0], on_circle(leaves, max(1.0, leaves / 9))))
    return Sketch(leaves + 1, pairs_of(0, 1 + np.arange(leaves)), positions)


def _wheel(run: Run, spokes: int) -> Sketch:
    star = _star(run, spokes)
    return replace(star, pairs=np.vstack((star.pairs, 1 + ring(spokes))))


def _balanced_tree(run: Run, children: int, depth: int) -> Sketch:
    leaves = children**depth
    height = max(1.0, leaves / (3 * max(depth, 1)))
    rows = [in_row(children**row, row * height) * [children ** (depth - row), 1] for row in range(depth + 1)]
    positions = np.vstack(rows)
    return replace(parts.tree_of((np.arange(len(positions)) - 1) // children), positions=positions)


def _grid(run: Run, rows: int, columns: int) -> Sketch:
    return replace(parts.cartesian_product(chain(rows), chain(columns)), positions=on_lattice(rows, columns))


def king_grid(run: Run, rows: int, columns: int) -> Sketch:
    return replace(parts.strong_product(chain(rows), chain(columns)), positions=on_lattice(rows, columns))


def _triangular_grid(run: Run, rows: int, columns: int) -> Sketch:
    number = np.arange(rows * columns).reshape(rows, columns)
    pairs = np.vstack((_grid(run, rows, columns).pairs, pairs_of(number[:-1, 1:], number[1:, :-1])))
    return Sketch(number.size, pairs, on_lattice(rows, columns) @ np.array([[1, 0], [0.5, 0.75**0.5]]))


def _torus(run: Run, rows: int, columns: int) -> Sketch:
    return parts.cartesian_product(Sketch(rows, ring(rows)), Sketch(columns, ring(columns)))


def _hypercube(run: Run, dimension: int) -> Sketch:
    cube = chain(1)
    for _ in range(dimension):
        run.progress.check()
        cube = parts.cartesian_product(cube, chain(2))
    if dimension > LARGEST_DRAWN_HYPERCUBE:
        return cube
    axes = np.array([[1.5, 0], [0, 1.5], [0.6, -0.6], [2.9, 0.45]])[:dimension]
    return replace(cube, positions=((np.arange(cube.n)[:, None] >> np.arange(dimension)) & 1) @ axes)


def _petersen(run: Run, rim: int, step: int) -> Sketch:
    if 2 * step >= rim:
        raise ExplorerError(f"the step must be less than half of the rim, so at most {(rim - 1) // 2:,}")
    outer = np.arange(rim)
    pairs = np.vstack((ring(rim), pairs_of(outer, rim + outer), rim + pairs_of(outer, (outer + step) % rim)))
    radius = max(2.0, rim / 4)
    return Sketch(2 * rim, pairs, np.vstack((on_circle(rim, radius), on_circle(rim, radius - 1))))


FAMILIES = (
    Family("path", "Path", "Vertices in a row.", (vertices(8),), _path, lambda n: (n, n), SECTION, ("tree",)),
    Family("cycle", "Cycle", "Vertices in a ring.", (vertices(8, 3),), _cycle, lambda n: (n, n), SECTION),
    Family(
        "complete",
        "Complete graph",
        "Every two vertices are adjacent.",
        (vertices(6),),
        _complete,
        lambda n: (n, n * (n - 1) // 2),
        SECTION,
        ("split_retract", "helly"),
    ),
    Family(
        "complete_bipartite",
        "Complete bipartite graph",
        "Two sides with all edges between them.",
        (Parameter("top", "Vertices on one side", 3, 1), Parameter("bottom", "Vertices on the other", 4, 1)),
        _complete_bipartite,
        lambda top, bottom: (top + bottom, top * bottom),
        SECTION,
        ("chordal_bipartite", "bipartite_retract"),
    ),
    Family(
        "star",
        "Star",
        "A hub with leaves around it.",
        (Parameter("leaves", "The number of leaves", 7, 1),),
        _star,
        lambda leaves: (leaves + 1, leaves),
        SECTION,
        ("tree", "split_retract"),
    ),
    Family(
        "wheel",
        "Wheel",
        "A cycle and a hub joined to all of it.",
        (Parameter("spokes", "The length of the cycle", 7, 3),),
        _wheel,
        lambda spokes: (spokes + 1, 2 * spokes),
        SECTION,
        ("planar", "helly"),
    ),
    Family(
        "balanced_tree",
        "Balanced tree",
        "Every inner node has the same number of children, and all leaves the same depth.",
        (Parameter("children", "Children of each node", 2, 2), Parameter("depth", "The depth", 3, 0, 20)),
        _balanced_tree,
        lambda children, depth: ((children ** (depth + 1) - 1) // (children - 1),) * 2,
        SECTION,
        ("tree",),
    ),
    Family(
        "grid",
        "Grid",
        "The Cartesian product of two paths.",
        rows_and_columns(5, 7),
        _grid,
        lambda rows, columns: (rows * columns, 2 * rows * columns),
        SECTION,
        ("bipartite_retract", "median", "planar"),
    ),
    Family(
        "king_grid",
        "King grid",
        "A grid with all diagonals: the moves of a king in chess.",
        rows_and_columns(5, 7),
        king_grid,
        lambda rows, columns: (rows * columns, 4 * rows * columns),
        SECTION,
        ("helly",),
    ),
    Family(
        "triangular_grid",
        "Triangular grid",
        "A rhombus cut from the tiling by triangles.",
        rows_and_columns(5, 6),
        _triangular_grid,
        lambda rows, columns: (rows * columns, 3 * rows * columns),
        SECTION,
        ("planar",),
    ),
    Family(
        "torus",
        "Torus",
        "A grid that wraps round both ways. All eccentricities are equal, so bounds help little.",
        rows_and_columns(6, 12, 3),
        _torus,
        lambda rows, columns: (rows * columns, 2 * rows * columns),
        SECTION,
    ),
    Family(
        "hypercube",
        "Hypercube",
        "Bit strings, adjacent when they differ in one place.",
        (Parameter("dimension", "The length of the strings", 4, 0, 20),),
        _hypercube,
        lambda dimension: (2**dimension, dimension * 2**dimension // 2),
        SECTION,
        ("median",),
    ),
    Family(
        "petersen",
        "Generalised Petersen graph",
        "A cycle joined by spokes to a star polygon. Step 1 gives a prism.",
        (Parameter("rim", "The length of the cycle", 5, 3), Parameter("step", "The star's step", 2, 1)),
        _petersen,
        lambda rim, step: (2 * rim, 3 * rim),
        SECTION,
    ),
)
