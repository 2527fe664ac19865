"""Edits of what is written on a drawing: labels, their sides, and free texts."""

import math
import re
from dataclasses import replace

import numpy as np

from explorer.model.annotations import FreeText
from explorer.model.document import Document
from explorer.model.edits import annotating, structure
from explorer.model.edits.appearance import COMPASS, INSIDE, NORTH, overwrite, side_towards
from explorer.model.edits.changes import Edit, Item, Rename, Selection
from explorer.model.style import BEND, EDGE_LABEL, LABEL, LABEL_AT
from explorer.runtime.arrays import Floats, Integers, Longs
from explorer.runtime.errors import ExplorerError

ALPHABETS = ("abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "αβγδεζηθικλμνξοπρστυφχψω")
ORDERS = {
    "picked": "As they were selected",
    "clockwise": "Clockwise from the top",
    "rows": "Row by row",
    "columns": "Column by column",
}


def text_of(document: Document, item: Item) -> str:
    kind, index = item.kind, item.index
    if kind == "vertex":
        label = document[LABEL][index]
        return document.graph.name(index) if label is None else str(label)
    if kind == "edge":
        return str(document[EDGE_LABEL][index] or "")
    return document.regions[index].label if kind == "region" else document.texts[index].text


def rewrite(document: Document, item: Item, text: str) -> Edit | None:
    """A label that only repeats the name is dropped, and so is a free text that is left empty."""
    kind, index, text = item.kind, item.index, text.strip()
    if kind == "vertex":
        label = None if text == document.graph.name(index) else text
        return overwrite(document, LABEL, np.array([index]), label, "Change label")
    if kind == "edge":
        return overwrite(document, EDGE_LABEL, np.array([index]), text or None, "Change label")
    if kind == "region":
        return annotating.change_region(document, old := document.regions[index], text, old.colour)
    if not text:
        return structure.delete(document, Selection(texts=(index,)))
    texts = tuple(replace(old, text=text) if i == index else old for i, old in enumerate(document.texts))
    return annotating.setting(document, "texts", texts, "Change text")


def retype(document: Document, item: Item, text: str) -> Edit | None:
    """Changes what is seen. Where that is a vertex's name, it is renamed if it can be: captions use names."""
    kind, index, text = item.kind, item.index, text.strip()
    shows_name = kind == "vertex" and document[LABEL][index] is None and not document.shown_by.label
    if shows_name and text and text not in document.graph.index:
        return structure.rename(document, index, text)
    return rewrite(document, item, text)


def add_text(document: Document, text: str, at: Floats) -> Edit | None:
    if not text.strip():
        return None
    texts = (*document.texts, FreeText(text.strip(), (float(at[0]), float(at[1]))))
    edit = annotating.setting(document, "texts", texts, "Add text")
    return edit and replace(edit, selection=Selection(texts=(len(texts) - 1,)))


def add_region(document: Document, selection: Selection) -> Edit | None:
    """Round the selected vertices, and the ends of the selected edges."""
    members = np.union1d(selection.vertices, document.graph.edges[selection.edges])
    edit = annotating.add_region(document, members)
    return edit and replace(edit, selection=Selection(regions=(len(document.regions),)))


def change_members(document: Document, selection: Selection) -> Edit | None:
    """The selected vertices join the selected region, or leave it if all are in it already."""
    region = document.regions[selection.regions[0]]
    joins = not document[region][selection.vertices].all()
    edit = overwrite(document, region, selection.vertices, joins, "Change region")
    # A region that loses its last member is gone.
    return edit if joins or edit is None else replace(edit, selection=replace(selection, regions=()))


def sequence(first: str, count: int) -> list[str]:
    """Counts on in the last number of `first`, or else in its last letter that stands alone."""
    if number := re.search(r"([0-9]{1,9})[^0-9]*$", first):
        before, after = first[: number.start(1)], first[number.end(1) :]
        values = (str(int(number[1]) + step).zfill(len(number[1])) for step in range(count))
        # Between dollar signs, TeX would take only the first digit for the index.
        is_index = before.endswith(("_", "^")) and before.count("$") % 2
        return [before + (f"{{{value}}}" if is_index and value[1:] else value) + after for value in values]
    lone = [found for found in re.finditer(r"[^\W\d_]+", first) if len(found[0]) == 1]
    alphabet = next((letters for letters in ALPHABETS if lone and lone[-1][0] in letters), None)
    if alphabet is None:
        raise ExplorerError("The first label needs a number or a single letter to count on from: v_1 or a.")
    (start, end), offset = lone[-1].span(), alphabet.index(lone[-1][0])
    turns = (divmod(offset + step, len(alphabet)) for step in range(count))
    return [
        first[:start] + alphabet[place] + (str(turn) if turn else "") + first[end:] for turn, place in turns
    ]


def in_order(document: Document, vertices: Longs, order: str) -> Longs:
    """By one of the ORDERS."""
    if order == "picked":
        return vertices
    x, y = (document.points[vertices] - document.points[vertices].mean(axis=0)).T
    if order == "clockwise":
        angles = np.arctan2(x, -y)
        # The vertex that is nearest to the top comes first, be it a little to the left.
        return vertices[
            np.argsort((angles - angles[np.argmin(abs(angles) + 1e-6 * np.sign(angles))]) % math.tau)
        ]
    along, across = (x, y) if order == "rows" else (y, x)
    # A row that was drawn by hand is not quite level.
    steps = np.diff(np.sort(across), prepend=across.min())
    lines = np.cumsum(steps > max(0.4 * steps.max(), 0.05 * np.ptp(along)))[np.argsort(np.argsort(across))]
    return vertices[np.lexsort((along, lines))]


def label_in_order(document: Document, vertices: Longs, first: str, rename: bool) -> Edit | None:
    graph, labels = document.graph, sequence(first.strip(), len(vertices))
    if not rename:
        return overwrite(document, LABEL, vertices, np.array(labels, dtype=object), "Label in order")
    names = tuple(map(graph.name, vertices.tolist()))
    if taken := (graph.index.keys() - set(names)).intersection(labels):
        raise ExplorerError(
            f"Another vertex is already called {min(taken)}. Labels may repeat; names may not."
        )
    renaming = Edit("", Rename(tuple(vertices.tolist()), names, tuple(labels)))
    return annotating.together("Label in order", renaming, overwrite(document, LABEL, vertices, None, ""))


def place_labels(document: Document, vertices: Integers, sides: int | list[int]) -> Edit | None:
    return overwrite(document, LABEL_AT, vertices, sides, "Move label")


def step_labels(document: Document, selection: Selection, x: int, y: int) -> Edit | None:
    """One step in the square of nine places around each vertex."""
    cells = {side_towards(x, y): (x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y}
    sides = []
    for side in document[LABEL_AT][selection.vertices].tolist():
        across, down = np.clip(np.add(cells.get(side, (0, 0)), (x, y)), -1, 1).tolist()
        sides.append(side_towards(across, down) if across or down else INSIDE)
    return place_labels(document, selection.vertices, sides)


def labels_outside(document: Document, selection: Selection) -> Edit | None:
    """Each label goes to the side that is far from the vertex's edges, and from the drawing's middle."""
    graph, places = document.graph, document.points @ (1, 1j)
    vertices = selection.vertices if len(selection.vertices) else np.arange(graph.n)
    first, second = places[graph.edges.T]
    bend = np.exp(-1j * np.radians(document[BEND]))
    steps, tails = np.append((second - first) * bend, (first - second) / bend), graph.edges.T.ravel()
    outwards, scores = (places - places.mean())[vertices], []
    for side in COMPASS @ (1, 1j):
        clearance = np.full(graph.n, math.pi / 2)
        np.minimum.at(clearance, tails, abs(np.angle(steps / side)))
        scores.append(clearance[vertices] - 0.3 * abs(np.angle(outwards / side)))
    return place_labels(document, vertices, (NORTH + np.argmax(scores, axis=0)).tolist())
