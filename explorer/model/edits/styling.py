"""The style of a selection: reading it, changing it, and carrying it over to another."""

from dataclasses import replace
from typing import Any

import numpy as np

from explorer.model.annotations import FigureStyle, Region, region
from explorer.model.columns import Column
from explorer.model.document import Document
from explorer.model.edits import annotating
from explorer.model.edits.appearance import overwrite
from explorer.model.edits.changes import Edit, Selection
from explorer.model.style import ARROW, BEND, COLOUR, EDGE_LABEL, LABEL, MARKED, STYLES
from explorer.runtime.arrays import Integers, Longs

StyleValues = dict[Column[Any], Any]

MOST_BEND = 135
# A region's colour is no column, but it is shown, copied and changed like one.
REGION_COLOUR = replace(COLOUR, name="region colour")
PRESETS = {
    "Screen": FigureStyle(),
    "Journal": FigureStyle("serif", 10, "dots"),
    "Textbook": FigureStyle("serif", 10, "circles"),
    "Slides": FigureStyle("sans", 14, "circles"),
}


def describe(figure: FigureStyle) -> str:
    size = f"at {figure.points:g} pt" if figure.points else "at a size that fits"
    return f"{'small black dots' if figure.look == 'dots' else figure.look}, {figure.font} type {size}"


def forwards(document: Document, selection: Selection, rows: Longs) -> Integers:
    """1 for each edge that runs from its first end to its second, else -1.

    It runs in the order in which its ends were picked, or else from left to right.
    """
    ends, count = document.graph.edges[rows], len(selection.vertices)
    x, y = (document.points[ends[:, 1]] - document.points[ends[:, 0]]).T
    step = np.where(abs(x) > 0.1 * abs(y), x, y)
    if selection.ordered:
        turn = np.full(document.graph.n, np.nan)
        turn[selection.vertices] = np.arange(count)
        later = turn[ends[:, 1]] - turn[ends[:, 0]]
        closes_cycle = (abs(later) == count - 1) & (len(rows) >= count > 2)
        step = np.where(np.isnan(later), step, np.where(closes_cycle, -later, later))
    return np.where(step < 0, -1, 1)


def style_of(document: Document, selection: Selection) -> StyleValues:
    """Each value that all selected vertices, all selected edges or all selected regions share."""
    edges = selection.edge_rows(document.graph)
    signs, regions = forwards(document, selection, edges), document.regions
    cells = {REGION_COLOUR: np.array([regions[index].colour for index in selection.regions])}
    for column in STYLES:
        own = document[column][selection.vertices if column.of == "vertex" else edges]
        cells[column] = own * signs if column.directed else own  # type: ignore[index]
    return {column: own[0] for column, own in cells.items() if len(own) and (own == own[0]).all()}


def copied_style(document: Document, selection: Selection) -> StyleValues:
    """Without what the labels say."""
    return {c: v for c, v in style_of(document, selection).items() if c not in (LABEL, EDGE_LABEL, MARKED)}


def apply_style(
    document: Document, selection: Selection, style: StyleValues, title: str = "Change style"
) -> Edit | None:
    edges = selection.edge_rows(document.graph)
    edits = [_recolour_regions(document, selection, style[REGION_COLOUR]) if REGION_COLOUR in style else None]
    for column in (column for column in style if column is not REGION_COLOUR):
        cells = style[column] * forwards(document, selection, edges) if column.directed else style[column]
        edits.append(
            overwrite(document, column, selection.vertices if column.of == "vertex" else edges, cells, "")
        )
    return annotating.together(title, *edits)


def _recolour_regions(document: Document, selection: Selection, colour: int) -> Edit | None:
    regions = document.regions
    new: dict[Column[Any], Region] = {
        old: region(old.label, int(colour))
        for old in map(regions.__getitem__, selection.regions)
        if old.colour != colour
    }
    columns = {new.get(column, column): cells for column, cells in document.columns.items()}
    return annotating.setting(document, "columns", columns, "") if new else None


def turn_arrows(document: Document, selection: Selection) -> Edit | None:
    """From none to forwards, to backwards, to none."""
    following = {1: -1, -1: 0}.get(style_of(document, selection).get(ARROW, 0), 1)
    return apply_style(document, selection, {ARROW: following}, "Change arrowheads")


def bend_further(document: Document, selection: Selection, degrees: float) -> Edit | None:
    rows = selection.edge_rows(document.graph)
    bends = document[BEND][rows] + degrees * forwards(document, selection, rows)
    return overwrite(document, BEND, rows, np.clip(bends, -MOST_BEND, MOST_BEND), "Bend")


def restyle_figure(document: Document, _: Selection, **changes: Any) -> Edit | None:
    return annotating.setting(document, "figure", replace(document.figure, **changes), "Change figure style")


def switch_maths(document: Document, _: Selection) -> Edit | None:
    return annotating.setting(document, "maths", not document.maths, "Switch mathematics")
