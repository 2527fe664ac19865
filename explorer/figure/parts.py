"""Parts of a picture: its witness without the rest of the graph, and each of its sets by itself."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.layout import layout
from explorer.figure.edge_marks import EdgeBadges, EdgeGroups
from explorer.figure.marks import (
    Arrows,
    Badges,
    Faces,
    Faded,
    Groups,
    Heat,
    Lines,
    Mark,
    PairList,
    Picture,
    Region,
    Rings,
    VertexList,
    all_but,
)
from explorer.figure.shown_by import Computed, whole_degrees
from explorer.figure.spacing import bounds, typical_spacing
from explorer.model.annotations import ShownBy
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats, Integers
from explorer.runtime.progress import UNWATCHED, Progress

MOST_REDRAWN = 300
MOST_PANELS = 12
MOST_IN_A_CLOSE_UP = 100
LEGIBLE_SPACING = 14.0  # in points
# A drawing is kept if its two closest vertices are this share of an even spacing apart.
LEAST_SPACING = 0.25


def witness_vertices(graph: Graph, marks: tuple[Mark, ...]) -> Integers:
    """The vertices that the marks do not fade or, if they fade none, those that they touch."""
    faded = [np.asarray(mark.vertices) for mark in marks if isinstance(mark, Faded) and len(mark.vertices)]
    if faded:
        return np.flatnonzero(~graph.mask(np.concatenate(faded)))
    touched = np.zeros(graph.n, dtype=bool)
    for mark in marks:
        match mark:
            case Rings(vertices=vertices) | Region(vertices=vertices) | Badges(vertices=vertices):
                touched |= graph.mask(vertices)
            case Lines(pairs=pairs) | Arrows(pairs=pairs) | EdgeGroups(pairs=pairs):
                touched |= graph.mask(pairs)
            case Groups(group=values) | Heat(values=values):
                touched |= np.asarray(values) >= 0
    return np.flatnonzero(touched)


def can_be_alone(graph: Graph, picture: Picture) -> bool:
    is_witness = bool(picture.title) and picture.document is None
    return is_witness and 1 < len(witness_vertices(graph, picture.marks)) < graph.n


def alone(document: Document, picture: Picture, progress: Progress = UNWATCHED) -> Picture:
    """The subgraph that the witness induces, drawn anew only if its vertices crowd each other."""
    return _within(document, picture, witness_vertices(document.graph, picture.marks), progress)


def _within(document: Document, picture: Picture, kept: Integers, progress: Progress) -> Picture:
    shown = document if picture.positions is None else document.redrawn(picture.positions)
    part = shown.onto(document.graph.induced(kept), kept)
    if len(kept) <= MOST_REDRAWN and picture.positions is None and _is_crowded(part.points):
        part = part.redrawn(layout(part.graph, progress=progress))
    number = np.full(document.graph.n, -1)
    number[kept] = np.arange(len(kept))
    marks = (_renumbered(mark, number) for mark in (*whole_degrees(document), *picture.marks))
    return Picture(picture.title, picture.text, tuple(mark for mark in marks if mark), document=part)


def _is_crowded(points: Floats) -> bool:
    low, high = bounds(points)
    apart = np.linalg.norm(points[:, None] - points, axis=2)[np.triu_indices(len(points), 1)]
    return bool(apart.min() <= LEAST_SPACING * np.max(high - low) / np.sqrt(len(points)))


def _renumbered(mark: Mark, number: Integers) -> Mark | None:
    """The mark on a subgraph, in which vertex v is number[v], or absent where that is -1."""

    def present(vertices: VertexList | PairList, width: int) -> Bools:
        return np.asarray((number[np.asarray(vertices, dtype=np.intp).reshape(-1, width)] >= 0).all(axis=1))

    def listed(vertices: VertexList) -> Integers:
        return number[np.asarray(vertices, dtype=np.intp)[present(vertices, 1)]]

    def paired(pairs: PairList) -> Integers:
        return number[np.asarray(pairs, dtype=np.intp).reshape(-1, 2)[present(pairs, 2)]]

    match mark:
        case Rings():
            return replace(mark, vertices=listed(mark.vertices))
        case Region():
            links = None if mark.links is None else paired(mark.links)
            return replace(mark, vertices=listed(mark.vertices), links=links)
        case Lines() | Arrows():
            return replace(mark, pairs=paired(mark.pairs))
        case EdgeGroups():
            return replace(mark, pairs=paired(mark.pairs), group=mark.group[present(mark.pairs, 2)])
        case EdgeBadges():
            return replace(
                mark, pairs=paired(mark.pairs), texts=np.asarray(mark.texts)[present(mark.pairs, 2)]
            )
        case Badges():
            texts = np.asarray(mark.texts)[present(mark.vertices, 1)]
            return replace(mark, vertices=listed(mark.vertices), texts=texts)
        case Faces():
            return replace(mark, cycles=[listed(cycle) for cycle in mark.cycles if present(cycle, 1).all()])
        case Groups():
            return replace(mark, group=np.asarray(mark.group)[number >= 0])
        case Heat():
            return replace(mark, values=np.asarray(mark.values)[number >= 0])
        case Computed():
            return replace(mark, columns={name: cells[number >= 0] for name, cells in mark.columns.items()})
    return None


def set_alone(graph: Graph, marks: tuple[Mark, ...], chosen: Mark, members: VertexList) -> tuple[Mark, ...]:
    """One mark with the nameless rings of its tone, such as the centre of a ball. All else fades."""
    tone = getattr(chosen, "tone", None)
    rings = [mark for mark in marks if isinstance(mark, Rings) and not mark.label and mark.tone is tone]
    inside = graph.mask(members)
    own = [mark for mark in rings if inside[np.asarray(mark.vertices, dtype=np.intp)].all()]
    return (chosen, *own, all_but(graph, members), *(mark for mark in marks if isinstance(mark, Computed)))


def with_set_panels(document: Document, picture: Picture, progress: Progress = UNWATCHED) -> Picture:
    """The picture, and then a panel for each of its first sets.

    Where the sets take less than half of the graph, their panels show only the vertices that are in one.
    """
    document, whole = picture.document or document, replace(picture, title="", text="")
    if len(sets := named_sets(picture)) < 2:
        return picture
    union = np.unique(np.concatenate([np.asarray(mark.vertices) for mark in sets]))
    base = whole
    if 2 * len(union) < document.graph.n:
        # A part would get its own scale of colours and sizes, which the figure's legend does not explain.
        unscaled = replace(document, shown_by=ShownBy(label=document.shown_by.label))
        base = _within(unscaled, whole, union, progress)
    graph = (base.document or document).graph
    panels = [
        replace(
            base, title=mark.label, marks=set_alone(graph, base.marks, replace(mark, label=""), mark.vertices)
        )
        for mark in named_sets(base)
    ]
    return replace(picture, panels=(replace(whole, title="All together"), *panels))


def named_sets(picture: Picture) -> list[Region]:
    sets = [mark for mark in picture.marks if isinstance(mark, Region) and mark.label and len(mark.vertices)]
    return sets[:MOST_PANELS]


def with_close_up(
    document: Document, picture: Picture, size: float, progress: Progress = UNWATCHED
) -> Picture:
    """If the witness would be lost among specks in a drawing of this size, it gets a second panel."""
    graph, points = document.graph, document.points if picture.positions is None else picture.positions
    if graph.n <= MOST_REDRAWN or not can_be_alone(graph, picture):
        return picture
    low, high = bounds(points)
    is_legible = typical_spacing(points) * size >= LEGIBLE_SPACING * np.max(high - low)
    if is_legible or len(witness_vertices(graph, picture.marks)) > MOST_IN_A_CLOSE_UP:
        return picture
    close_up = replace(alone(document, picture, progress), title="The highlighted part alone", text="")
    return replace(picture, panels=(replace(picture, title="The whole graph", text=""), close_up))
