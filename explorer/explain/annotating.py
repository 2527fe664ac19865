"""Turns a picture's marks into styles, regions and texts of the document, which can then be edited."""

from dataclasses import replace
from typing import Any

import numpy as np

from explorer.figure.edge_marks import EdgeGroups, group_colours
from explorer.figure.marks import (
    RING_SHAPES,
    Arrows,
    Badges,
    Faces,
    Groups,
    Heat,
    Lines,
    Picture,
    Region,
    Rings,
)
from explorer.figure.page import shown_document
from explorer.figure.palette import LIGHT, LINE_DASHES, mix
from explorer.figure.scene import Scene
from explorer.figure.spacing import bounds
from explorer.figure.staging import build_scene
from explorer.model import style
from explorer.model.annotations import FreeText, region
from explorer.model.columns import Column
from explorer.model.document import Document
from explorer.model.edits.changes import Item
from explorer.model.edits.labelling import sequence, text_of
from explorer.runtime.arrays import Array, Integers, Longs
from explorer.runtime.words import counted, sentence

MOST_FACES = 12
MOST_TEXTS = 300
DOT_GROWTH = 1.6  # a small dot shows neither colour nor shape
LINE_WIDTH = 2.2
PALING = 0.5  # less than in a picture, since the outlines of the vertices stay dark
# Between the drawing and the middle of its key, in steps between neighbours: in all, and for each line.
KEY_DISTANCE = (0.6, 0.17)


def annotated(document: Document, picture: Picture) -> tuple[Document, list[str]]:
    """The picture as a document without highlights, and in words what no annotation can stand for."""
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
            annotator.add_badges(mark)
        elif isinstance(mark, Groups | Heat):
            annotator.explain("colours", mark.label)
    texts = (*shown.texts, *annotator.key_as_text())
    return replace(shown.having(annotator.columns), texts=texts, highlights=()), annotator.left_out


class _Annotator:
    def __init__(self, scene: Scene) -> None:
        """Takes from the scene what the marks have filled, shaped and faded."""
        self._scene, self._document, self._graph = scene, scene.document, scene.graph
        self.columns: dict[Column[Any], Array] = {}
        self._key: dict[str, list[str]] = {}  # for each line of the legend, what now stands for it
        self._letters = 0
        self._lined = np.zeros(scene.graph.m, dtype=bool)
        self.left_out = [] if scene.inset is None else [scene.inset.name]
        self._line_tones = list(dict.fromkeys(mark.tone for mark in scene.all_of(Lines) if not mark.absent))
        plain = build_scene(scene.document, (), LIGHT)
        self._filled = scene.fill != plain.fill
        fill = np.where(scene.faded & ~self._filled, LIGHT.background, scene.fill)
        self._set(style.COLOUR, np.flatnonzero(fill != plain.fill), fill[fill != plain.fill])
        self._set(style.SHAPE, np.flatnonzero(self._filled), scene.shape[self._filled])
        faded = np.flatnonzero(scene.faded[self._graph.edges].any(axis=1))
        self._set(style.EDGE_COLOUR, faded, mix(LIGHT.edge, LIGHT.background, PALING))

    def _set(self, column: Column[Any], rows: Integers, cells: Any) -> None:
        if len(rows):
            self.columns.setdefault(column, self._document[column].copy())[rows] = cells

    def explain(self, sign: str, label: str) -> None:
        if label and sign not in self._key.setdefault(label, []):
            self._key[label].append(sign)

    def key_as_text(self) -> list[FreeText]:
        lines = [f"{sentence(', '.join(signs))}: {label}" for label, signs in self._key.items()]
        if not lines:
            return []
        low, high = bounds(self._scene.points)
        step = max(self._scene.spacing, float(np.max(high - low)) / 8)
        below = step * (KEY_DISTANCE[0] + KEY_DISTANCE[1] * len(lines))
        return [FreeText("\n".join(lines), (float(low[0] + high[0]) / 2, float(high[1]) + below))]

    def add_region(self, vertices: Any, label: str, colour: int) -> None:
        """A line of the legend would crowd the drawing, so the region is called by a letter."""
        if len(vertices):
            self._letters += bool(label)
            letter = sequence("A", self._letters)[-1] if label else ""
            self.columns[region(letter, colour)] = self._graph.mask(vertices)
            self.explain(letter, label)

    def add_faces(self, faces: Faces) -> None:
        if len(faces.cycles) > MOST_FACES:
            self.left_out.append(counted(len(faces.cycles), "face"))
            return
        for cycle in faces.cycles:
            self.add_region(cycle, faces.label, LIGHT.tone(faces.tone))

    def add_rings(self, rings: Rings) -> None:
        """The vertices take the ring's colour and shape. If those are in use, they get a region."""
        vertices, shape = np.asarray(rings.vertices, dtype=np.intp), RING_SHAPES[rings.tone.value]
        if not len(vertices) or self._filled[vertices].any():
            self.add_region(vertices, rings.label, LIGHT.tone(rings.tone))
            return
        shape, self._filled[vertices] = shape if shape in style.SHAPES else "star", True
        self._set(style.COLOUR, vertices, LIGHT.tone(rings.tone))
        self._set(style.SHAPE, vertices, style.SHAPES.index(shape))
        if self._scene.dots:
            self._set(style.SIZE, vertices, DOT_GROWTH)
        self.explain(f"{rings.tone.name.lower()} {shape}s", rings.label)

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
        rows, directions = rows[rows >= 0], directions[rows >= 0]
        if twice := int(np.count_nonzero(self._lined[rows])):
            self.left_out.append(f"the first of two colours on {counted(twice, 'edge')}")
        self._lined[rows] = True
        self._set(style.EDGE_COLOUR, rows, LIGHT.tone(mark.tone))
        self.explain(f"{mark.tone.name.lower()} {noun}s", mark.label if len(rows) else "")
        return rows, directions

    def add_badges(self, badges: Badges) -> None:
        """Each joins its vertex's label, and so stays with it."""
        vertices = np.asarray(badges.vertices, dtype=np.intp)
        if len(vertices) > MOST_TEXTS:
            self.left_out.append(f"the texts beside {len(vertices):,} vertices")
            return
        document = self._document.having(self.columns)
        labels = (text_of(document, Item("vertex", vertex)) for vertex in vertices.tolist())
        joined = [f"{label} [{text}]".strip() for label, text in zip(labels, badges.texts, strict=True)]
        self._set(style.LABEL, vertices, joined)
        self.explain("in brackets", badges.label)
