"""Edits of the graph itself. Each gives None where there is nothing to do."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.annotations import FreeText, Region
from explorer.model.columns import Columns, taken
from explorer.model.document import Document
from explorer.model.edits.changes import Change, Edit, Piece, Rename, Selection, Setting, Splice, Together
from explorer.model.graph import Graph, distinct_names, fresh_names
from explorer.model.style import BEND, EDGE_LABEL, POSITION
from explorer.runtime.arrays import Floats, Integers, Longs
from explorer.runtime.errors import ExplorerError, check_size

NOTHING = Piece()


def add_vertex(document: Document, position: ArrayLike, joined_to: ArrayLike = ()) -> Edit:
    new = document.graph.n
    others = np.asarray(joined_to, dtype=np.int32)
    pairs = np.column_stack((others, np.full_like(others, new)))
    piece = _new_vertices(document, np.reshape(position, (1, 2)), pairs, {})
    return Edit("Add vertex", Splice(NOTHING, piece), Selection.of([new], ordered=True))


def add_edges(document: Document, pairs: ArrayLike, title: str = "Add edge") -> Edit | None:
    wanted = Graph.from_pairs(document.graph.n, pairs).edges
    missing = wanted[document.graph.edge_rows(wanted) < 0]
    return Edit(title, Splice(NOTHING, Piece(pairs=missing))) if len(missing) else None


def join(document: Document, selection: Selection, shape: str) -> Edit | None:
    """Joins the selected vertices as a "path", a "cycle" or a "clique"."""
    vertices = selection.vertices
    if len(vertices) < 2:
        return None
    if shape == "clique":
        pairs = _all_pairs(vertices)
    else:
        if not selection.ordered:
            vertices = vertices[_natural_order(document.points[vertices], shape == "cycle")]
        pairs = np.column_stack((vertices, np.roll(vertices, -1)))[: None if shape == "cycle" else -1]
    return add_edges(document, pairs, f"Join as a {shape}")


def _natural_order(points: Floats, around: bool) -> Longs:
    x, y = (points - points.mean(axis=0)).T
    if around:
        return np.argsort(np.arctan2(y, x), kind="stable")
    axis = np.arctan2(2 * np.sum(x * y), np.sum(x * x - y * y)) / 2
    return np.argsort(x * np.cos(axis) + y * np.sin(axis), kind="stable")


def delete(document: Document, selection: Selection) -> Edit | None:
    """A region goes without its vertices."""
    gone = [document.regions[index] for index in selection.regions]
    columns = {column: cells for column, cells in document.columns.items() if column not in gone}
    texts = tuple(text for index, text in enumerate(document.texts) if index not in selection.texts)
    changes: list[Change] = [Setting("columns", document.columns, columns)] if gone else []
    if selection.texts:
        changes.append(Setting("texts", document.texts, texts))
    if piece := _existing(replace(document, columns=columns), selection.vertices, selection.edges):
        changes.append(Splice(piece, NOTHING))
    return Edit("Delete", Together(tuple(changes)), Selection()) if changes else None


def keep_induced(document: Document, selection: Selection) -> Edit | None:
    others = np.flatnonzero(~document.graph.mask(selection.vertices))
    if not len(selection.vertices) or not len(others):
        return None
    return Edit("Keep the induced subgraph", Splice(_existing(document, others), NOTHING), Selection())


def subdivide(document: Document, selection: Selection) -> Edit | None:
    graph = document.graph
    rows = selection.edge_rows(graph)
    if not len(rows):
        return None
    ends = graph.edges[rows]
    middles = np.arange(graph.n, graph.n + len(rows))
    halves = np.stack((ends[:, 0], middles, middles, ends[:, 1]), axis=1, dtype=np.int64).reshape(-1, 2)
    doubled = {
        column: cells[rows].repeat(2) for column, cells in document.columns.items() if column.of == "edge"
    }
    # The new vertex lies on the arc of a bent edge, and the label stays with the first half.
    start, end = document.points[ends[:, 0]], document.points[ends[:, 1]]
    aside = np.tan(np.radians(document[BEND][rows].clip(-120, 120)) / 2)[:, None] * (1, -1)
    if BEND in doubled:
        doubled[BEND] /= 2
    if EDGE_LABEL in doubled:
        doubled[EDGE_LABEL][1::2] = None
    added = _new_vertices(document, (start + end + (end - start)[:, ::-1] * aside) / 2, halves, doubled)
    return Edit("Subdivide", Splice(_existing(document, (), rows), added), Selection.of(middles))


def contract(document: Document, selection: Selection) -> Edit | None:
    """Merges the selected vertices into one, and the ends of each selected edge; the first name survives."""
    graph = document.graph
    vertices = selection.vertices
    chain = np.column_stack((vertices[:-1], vertices[1:]))
    links = np.concatenate((graph.edges[selection.edges], chain), dtype=np.int64)
    if not len(links):
        return None
    target = _smallest_linked(graph.n, links)
    involved = np.unique(links)
    survivors = involved[target[involved] == involved]
    removed = _existing(document, involved)
    number = np.cumsum(target == np.arange(graph.n)) - 1
    pairs = number[target[removed.pairs]]
    proper = np.flatnonzero(pairs[:, 0] != pairs[:, 1])
    kept = proper[np.unique(np.sort(pairs[proper], axis=1), axis=0, return_index=True)[1]]
    group = np.searchsorted(survivors, target[involved])
    sums = np.column_stack([np.bincount(group, weights) for weights in document.points[involved].T])
    columns = taken(removed.columns, np.searchsorted(involved, survivors), kept)
    columns[POSITION] = sums / np.bincount(group)[:, None]
    added = Piece(number[survivors], tuple(map(graph.name, survivors.tolist())), pairs[kept], columns)
    return Edit("Contract", Splice(removed, added), Selection.of(added.vertices))


def _smallest_linked(n: int, links: Integers) -> Longs:
    """For each vertex the smallest one that the links connect it to."""
    target = np.arange(n)
    while True:
        first, second = target[links].T
        if np.array_equal(first, second):
            return target
        np.minimum.at(target, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(target[target], target):
            target = target[target]


def complement(document: Document, selection: Selection) -> Edit | None:
    """Within the selected vertices, or of the whole graph if fewer than two are selected."""
    graph = document.graph
    vertices = selection.vertices if len(selection.vertices) > 1 else np.arange(graph.n)
    if len(vertices) < 2:
        return None
    pairs = _all_pairs(vertices)
    rows = graph.edge_rows(pairs)
    return Edit("Complement", Splice(_existing(document, (), rows[rows >= 0]), Piece(pairs=pairs[rows < 0])))


def extract(document: Document, selection: Selection) -> Document:
    """The selected vertices and regions with the edges among them, edges with their ends, and texts."""
    graph = document.graph
    for region in (document.regions[index] for index in selection.regions):
        selection = replace(selection, vertices=np.union1d(selection.vertices, document[region].nonzero()[0]))
    vertices = np.union1d(selection.vertices, graph.edges[selection.edges].ravel())
    rows = selection.edge_rows(graph)
    names = [graph.name(vertex) for vertex in vertices.tolist()]
    part = Graph.from_pairs(len(vertices), np.searchsorted(vertices, graph.edges[rows]), names)
    texts = tuple(document.texts[index] for index in selection.texts)
    return replace(document.derived(part, taken(document.columns, vertices, rows)), texts=texts)


def insert(document: Document, part: Document, shift: ArrayLike, title: str) -> Edit | None:
    graph = document.graph
    if not part.graph.n and not part.texts:
        return None
    check_size(graph.n + part.graph.n, graph.m + part.graph.m)
    vertices = np.arange(graph.n, graph.n + part.graph.n)
    placed = part.placed(part.points + np.asarray(shift))
    # The copy of a region is a region of its own.
    columns = {replace(c) if isinstance(c, Region) else c: cells for c, cells in placed.columns.items()}
    piece = Piece(vertices, _names_beside(graph, part.graph.names), part.graph.edges + graph.n, columns)
    texts = tuple(FreeText(text.text, tuple(np.add(text.at, shift).tolist())) for text in part.texts)
    changes: tuple[Setting | Splice, ...] = (
        Setting("columns", document.columns, document.having({c: document[c] for c in columns}).columns),
        Setting("texts", document.texts, document.texts + texts),
        *([Splice(NOTHING, piece)] if piece else []),
    )
    added = tuple(range(len(document.texts), len(document.texts) + len(texts)))
    return Edit(title, Together(changes), Selection(vertices, texts=added))


def _names_beside(graph: Graph, names: Sequence[str]) -> tuple[str, ...]:
    """Numbers that are taken give way to new numbers; other names get a suffix."""
    if all(name.isdecimal() for name in names) and any(name in graph.index for name in names):
        return tuple(fresh_names(graph, len(names)))
    return tuple(distinct_names([*graph.names, *names])[graph.n :])


def rename(document: Document, vertex: int, name: str) -> Edit | None:
    graph, name = document.graph, name.strip()
    if name == graph.name(vertex):
        return None
    if not name:
        raise ExplorerError("A vertex needs a name.")
    if name in graph.index:
        raise ExplorerError(f"Another vertex is already called {name}.")
    return Edit("Rename", Rename((vertex,), (graph.name(vertex),), (name,)))


def _all_pairs(vertices: Longs) -> Longs:
    check_size(edges=len(vertices) * (len(vertices) - 1) // 2)
    return vertices[np.column_stack(np.triu_indices(len(vertices), 1))]


def _new_vertices(document: Document, positions: Floats, pairs: Integers, columns: Columns) -> Piece:
    graph, count = document.graph, len(positions)
    vertices = np.arange(graph.n, graph.n + count)
    return Piece(vertices, tuple(fresh_names(graph, count)), pairs, {**columns, POSITION: positions})


def _existing(document: Document, vertices: ArrayLike, edge_rows: ArrayLike = ()) -> Piece:
    graph = document.graph
    inside = graph.mask(vertices)
    touched = inside[graph.edges[:, 0]] | inside[graph.edges[:, 1]]
    touched[np.asarray(edge_rows, dtype=np.intp)] = True
    chosen = np.flatnonzero(inside)
    names = tuple(map(graph.name, chosen.tolist()))
    return Piece(chosen, names, graph.edges[touched], taken(document.columns, chosen, touched))
