"""Turns a picture's marks into styles, regions and texts of the document, which can then be edited."""

from dataclasses import replace
from typing import Any

import numpy as np

from explorer.figure.edge_marks import EdgeGroups, group_colours
from explorer.figure.marks import (
    LINE_DASHES,
    RING_SHAPES,
    Arrows,
    Badges,
    Faces,
    Lines,
    Picture,
    Region,
    Rings,
)
from explorer.figure.page import shown_document
from explorer.figure.palette import LIGHT, mix
from explorer.figure.scene import FADING, Scene
from explorer.figure.staging import build_scene
from explorer.model import style
from explorer.model.annotations import FreeText, region
from explorer.model.columns import Column
from explorer.model.document import Document
from explorer.model.edits.appearance import COMPASS, NORTH
from explorer.model.edits.labelling import open_sides
from explorer.runtime.arrays import Array, Integers, Longs
from explorer.runtime.words import counted

MOST_FACES = 12
MOST_TEXTS = 300
RINGED_SIZE = 1.3
LINE_WIDTH = 2.2


def annotated(document: Document, picture: Picture, gap: float) -> tuple[Document, list[str]]:
    """The picture as a document without highlights, and in words what no annotation can stand for.

    What stood beside a vertex becomes a free text, `gap` away from it.
    """
    shown = shown_document(document, picture)
    annotator = _Annotator(build_scene(shown, picture.marks, LIGHT))
    for mark in picture.marks:
        if isinstance(mark, Region):
            annotator.add_region(mark.vertices, mark.label, mark.colour or LIGHT.tone(mark.tone))
        elif isinstance(mark, Faces):
            annotator.add_faces(mark)
        elif isinstance(mark, Rings):
            annotator.add_rings(mark)
        elif isinstance(mark, Lines):
            annotator.add_lines(mark)
        elif isinstance(mark, EdgeGroups):
            annotator.add_edge_groups(mark)
        elif isinstance(mark, Arrows):
            annotator.add_arrows(mark)
        elif isinstance(mark, Badges):
            annotator.add_badges(mark, gap)
    result = replace(shown.having(annotator.columns), texts=(*shown.texts, *annotator.texts), highlights=())
    return result, annotator.left_out


class _Annotator:
    def __init__(self, scene: Scene) -> None:
        """Takes from the scene what the marks have filled, shaped and faded."""
        self._document, self._graph = scene.document, scene.graph
        self.columns: dict[Column[Any], Array] = {}
        self.texts: list[FreeText] = []
        self.left_out = [] if scene.inset is None else [scene.inset.name]
        self._line_tones = list(dict.fromkeys(mark.tone for mark in scene.all_of(Lines) if not mark.absent))
        plain = build_scene(scene.document, (), LIGHT)
        self._filled = scene.fill != plain.fill
        fill = np.where(scene.faded & ~self._filled, LIGHT.background, scene.fill)
        self._set(style.COLOUR, np.flatnonzero(fill != plain.fill), fill[fill != plain.fill])
        self._set(style.SHAPE, np.flatnonzero(self._filled), scene.shape[self._filled])
        faded = np.flatnonzero(scene.faded[self._graph.edges].any(axis=1))
        self._set(style.EDGE_COLOUR, faded, mix(LIGHT.edge, LIGHT.background, FADING))

    def _set(self, column: Column[Any], rows: Integers, cells: Any) -> None:
        if len(rows):
            self.columns.setdefault(column, self._document[column].copy())[rows] = cells

    def add_region(self, vertices: Any, label: str, colour: int) -> None:
        if len(vertices):
            self.columns[region(label, colour)] = self._graph.mask(vertices)

    def add_faces(self, faces: Faces) -> None:
        if len(faces.cycles) > MOST_FACES:
            self.left_out.append(counted(len(faces.cycles), "face"))
            return
        for cycle in faces.cycles:
            self.add_region(cycle, faces.label if len(faces.cycles) == 1 else "", LIGHT.tone(faces.tone))

    def add_rings(self, rings: Rings) -> None:
        """A vertex takes the ring's colour and shape. If those say something else already, it grows."""
        vertices, shape = np.asarray(rings.vertices, dtype=np.intp), RING_SHAPES[rings.tone.value]
        free, taken = vertices[~self._filled[vertices]], vertices[self._filled[vertices]]
        self._set(style.COLOUR, free, LIGHT.tone(rings.tone))
        self._set(style.SHAPE, free, style.SHAPES.index(shape if shape in style.SHAPES else "star"))
        self._set(
            style.SIZE, taken, self.columns.get(style.SIZE, self._document[style.SIZE])[taken] * RINGED_SIZE
        )
        self._filled[free] = True

    def add_lines(self, lines: Lines) -> None:
        rows, _ = self._edges(lines, "line")
        dash = (
            "dashed" if lines.absent else LINE_DASHES[self._line_tones.index(lines.tone) % len(LINE_DASHES)]
        )
        self._set(style.WIDTH, rows, LINE_WIDTH)
        self._set(style.DASH, rows, style.DASHES.index(dash if dash in style.DASHES else "dashed"))

    def add_edge_groups(self, groups: EdgeGroups) -> None:
        rows = self._graph.edge_rows(groups.pairs)
        self._set(style.EDGE_COLOUR, rows, group_colours(LIGHT, groups.group))
        self._set(style.WIDTH, rows, LINE_WIDTH)
        if len(rows) <= MOST_TEXTS:
            self._set(style.EDGE_LABEL, rows, [str(group + 1) for group in groups.group.tolist()])

    def add_arrows(self, arrows: Arrows) -> None:
        self._set(style.ARROW, *self._edges(arrows, "arrow"))

    def _edges(self, mark: Lines | Arrows, noun: str) -> tuple[Longs, Integers]:
        """Colours the mark's edges, and gives their rows and directions."""
        pairs = np.asarray(mark.pairs, dtype=np.intp).reshape(-1, 2)
        rows, directions = self._graph.edge_rows(pairs), np.sign(pairs[:, 1] - pairs[:, 0])
        if apart := int(np.count_nonzero((rows < 0) & (directions != 0))):
            self.left_out.append(f"{counted(apart, noun)} where there is no edge")
        self._set(style.EDGE_COLOUR, rows[rows >= 0], LIGHT.tone(mark.tone))
        return rows[rows >= 0], directions[rows >= 0]

    def add_badges(self, badges: Badges, gap: float) -> None:
        vertices = np.asarray(badges.vertices, dtype=np.intp)
        if len(vertices) > MOST_TEXTS:
            self.left_out.append(f"the texts beside {len(vertices):,} vertices")
            return
        scores, sides = open_sides(self._document, vertices), self._document[style.LABEL_AT][vertices]
        # The side of the label is taken, and so are the two next to it.
        for place in np.flatnonzero(sides >= NORTH):
            scores[place, (int(sides[place]) - NORTH + np.arange(-1, 2)) % len(COMPASS)] = -np.inf
        places = self._document.points[vertices] + gap * COMPASS[scores.argmax(axis=1)]
        self.texts += [
            FreeText(str(text), (x, y)) for text, (x, y) in zip(badges.texts, places.tolist(), strict=True)
        ]
