"""The paper's two claims about treewidth: 3 for Apollonian networks, and unbounded for planar retracts."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.classes.planar import test_apollonian
from explorer.algorithms.layout import layout
from explorer.algorithms.planar.families import apollonian_decomposition, leading_grid
from explorer.explain.planar import NEW_VERTEX_SIZE
from explorer.explain.walkthroughs.captions import named, stops
from explorer.figure.marks import Lines, Picture, Region, Rings, Tone, all_but
from explorer.model.document import Document
from explorer.model.graph import Graph, distinct_names
from explorer.model.style import SIZE
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted, sentence

AVERAGING_ROUNDS = 40
DEFINITION = (
    "A tree decomposition puts the vertices into bags that form a tree, so that each edge lies in a bag and "
    "the bags that hold any one vertex are connected. Bags of w + 1 vertices mean treewidth at most w."
)


def steps(document: Document, seed: int, progress: Progress) -> Iterator[Picture]:
    graph = document.graph
    if graph.n > 3 and test_apollonian(graph, progress):
        yield Picture("Treewidth", f"{DEFINITION} An Apollonian network has treewidth 3, whatever its size.")
        yield from _bags(graph, seed, progress)
    elif side := leading_grid(graph):
        claim = "A planar absolute retract can hold a grid of any size, so its treewidth has no bound."
        yield Picture("Treewidth", f"{DEFINITION} {claim}")
        yield from _grid(graph, side)
    else:
        raise ExplorerError(
            "This walk-through is for an Apollonian network on 4 vertices or more, or a grid retract: the "
            "Generate menu has both. The analysis finds the treewidth of any graph."
        )


def _bags(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    bags, parents = apollonian_decomposition(graph)
    for count in stops(len(bags)):
        bag, parent = bags[count - 1], parents[count - 1]
        marks = [
            Region("This bag", bag, Tone.RED),
            all_but(graph, bags[:count].ravel(), label="In no bag yet"),
        ]
        text = f"The first bag holds {named(graph, np.sort(bag))}, which are all adjacent."
        if parent >= 0:
            text = (
                f"{sentence(named(graph, bag[3]))} goes into the triangle on {named(graph, bag[:3])}. These "
                f"four make a bag, which hangs on bag {parent + 1:,}, as that holds the triangle."
            )
            marks.insert(1, Region(f"Bag {parent + 1:,}", bags[parent], Tone.BLUE))
        yield Picture(f"Bag {count:,} of {len(bags):,}", text, tuple(marks))
    names = distinct_names([", ".join(map(graph.name, bag)) for bag in np.sort(bags).tolist()])
    tree = Graph.from_pairs(len(bags), np.column_stack((np.arange(len(bags)), parents))[1:], names)
    example = int(np.argsort(graph.degrees)[graph.n * 3 // 4])
    text = (
        f"Each node is a bag of 4 vertices, and those that hold {named(graph, example)}, or any other, are "
        "connected. So the treewidth is at most 3. It is no less, as every clique must fit into one bag."
    )
    holders = Region(
        f"Bags that hold {named(graph, example)}", np.flatnonzero((bags == example).any(axis=1)), Tone.BLUE
    )
    drawn = Document.of(tree, layout(tree, "auto", seed, progress=progress))
    yield Picture("The tree of bags: treewidth 3", text, (holders,), document=drawn)


def _with_fillings(graph: Graph, grid: Document) -> Document:
    """In each square, a component of the other vertices that is joined only to its corners."""
    n = grid.graph.n
    part = components(subgraph(graph, np.arange(n, graph.n)))
    corner, other = graph.edges[(graph.edges[:, 0] < n) & (graph.edges[:, 1] >= n)].T
    low, high = np.full((part.count, 2), np.inf), np.zeros((part.count, 2))
    np.minimum.at(low, part.label[other - n], grid.points[corner])
    np.maximum.at(high, part.label[other - n], grid.points[corner])
    in_square = np.flatnonzero((high - low == 1).all(axis=1))
    chosen = in_square[np.unique(low[in_square], axis=0, return_index=True)[1]]
    shown = graph.induced(np.append(np.arange(n), n + np.flatnonzero(np.isin(part.label, chosen))))
    points = np.vstack((grid.points, np.zeros((shown.n - n, 2))))
    for _ in range(AVERAGING_ROUNDS):
        points[n:] = (np.add.reduceat(points[shown.indices], shown.indptr[:-1]) / shown.degrees[:, None])[n:]
    sizes = np.where(np.arange(shown.n) < n, 1, NEW_VERTEX_SIZE).astype(np.float32)
    return Document.of(shown, points).having({SIZE: sizes})


def _grid(graph: Graph, side: int) -> Iterator[Picture]:
    members = np.arange(side * side)
    grid = graph.induced(members)
    text = (
        f"{len(members):,} of the {graph.n:,} vertices form a square grid. Leaving out the others cannot "
        "raise the treewidth, so it is at least that of the grid."
    )
    marks = (
        Lines("The grid", grid.edges, Tone.RED),
        Rings("Its corners", [0, side - 1, members[-side], members[-1]], Tone.BLUE),
    )
    yield Picture(f"A grid of {side:,} × {side:,} inside", text, (*marks, all_but(graph, members)))
    row, column = np.divmod(members, side)
    drawn = Document.of(grid, np.column_stack((column, row)).astype(np.float64))
    filled = _with_fillings(graph, drawn)
    if graph.n > grid.n:
        hidden = counted(graph.n - filled.graph.n, "other vertex is", "other vertices are")
        text = f"The same, drawn as a grid and with what fills its squares; {hidden} hidden."
        yield Picture("The grid, straightened out", text, marks, document=filled)
    last, middle = side - 1, (side - 2) // 2
    is_cross = ((row == middle) | (column == middle)) & (row < last) & (column < last)
    text = (
        "Take the last row, the rest of the last column, and in what remains every cross of a row and a "
        "column. These sets are connected and touch each other, so some bag meets them all. That takes "
        f"{side + 1:,} vertices: one for each of the first two, and {last:,} for the crosses, as fewer would "
        "miss a row and a column."
    )
    sets = (
        Region("One of the crosses", members[is_cross], Tone.RED),
        Region("The last row", members[row == last], Tone.BLUE),
        Region("The rest of the last column", members[(column == last) & (row < last)], Tone.GREEN),
    )
    yield Picture(f"The treewidth is at least {side:,}", text, sets, document=drawn)
