"""A sheet as SVG: a group for each style, and text as text."""

from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from explorer.figure.page import POINTS_PER_MM
from explorer.figure.palette import hex_code
from explorer.figure.sheet import (
    DASH_PATTERNS,
    TEXT_BACKING,
    Glyphs,
    Polygons,
    Sheet,
    Strokes,
    Text,
    corners,
    rows,
)
from explorer.figure.text import one_line
from explorer.runtime.arrays import Floats
from explorer.runtime.resources import FONT_FAMILY

# XML readers refuse very long attributes.
LINES_PER_PATH = 2_000


def svg_lines(sheet: Sheet) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{sheet.width / POINTS_PER_MM:.2f}mm" '
        f'height="{sheet.height / POINTS_PER_MM:.2f}mm" viewBox="0 0 {sheet.width:.2f} {sheet.height:.2f}" '
        f'stroke-linecap="round" stroke-linejoin="round" '
        f'font-family="{FONT_FAMILY}, Helvetica, Arial, sans-serif">'
    )
    if sheet.background is not None:
        yield f'<rect width="100%" height="100%" fill="{hex_code(sheet.background)}"/>'
    for shapes in sheet.shapes:
        opacity = f' opacity="{shapes.opacity:.2f}"' if shapes.opacity < 1 else ""
        group = f"<g aria-label={quoteattr(one_line(shapes.name))}{opacity}"
        if isinstance(shapes, Strokes):
            yield from _strokes(sheet, shapes, group)
        elif isinstance(shapes, Glyphs):
            yield from _glyphs(sheet, shapes, group)
        elif isinstance(shapes, Polygons):
            yield f'{group} fill="{hex_code(shapes.colour)}">'
            yield from (_polygon(sheet.points_of(shapes)[np.asarray(cycle)]) for cycle in shapes.cycles)
        yield "</g>"
    for text in sheet.texts:
        yield from _text(text)
    yield "</svg>"


def _strokes(sheet: Sheet, strokes: Strokes, group: str) -> Iterator[str]:
    colour = hex_code(strokes.colour)
    dashes = " ".join(f"{length * strokes.size:.2f}" for length in DASH_PATTERNS[strokes.dash])
    dash = f' stroke-dasharray="{dashes}"' if dashes else ""
    yield f'{group} fill="none" stroke="{colour}" stroke-width="{strokes.size:.2f}"{dash}>'
    if strokes.arrows:
        segments, heads = sheet.arrows(strokes)
        yield from (_polygon(head, f' fill="{colour}" stroke="none"') for head in heads)
    else:
        segments = sheet.points_of(strokes)[strokes.pairs]
    for start in range(0, len(segments), LINES_PER_PATH):
        part = segments[start : start + LINES_PER_PATH].reshape(-1, 4).tolist()
        yield '<path d="' + "".join(f"M{x:.2f} {y:.2f}L{x2:.2f} {y2:.2f}" for x, y, x2, y2 in part) + '"/>'


def _glyphs(sheet: Sheet, glyphs: Glyphs, group: str) -> Iterator[str]:
    outline = f' stroke="{hex_code(glyphs.outline)}" stroke-width="{glyphs.outline_width:.2f}"'
    yield f'{group} fill="{hex_code(glyphs.colour)}"{outline if glyphs.outline_width else ""}>'
    centres = sheet.points_of(glyphs)[glyphs.vertices]
    if glyphs.shape == "circle":
        yield from (f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{glyphs.size:.2f}"/>' for x, y in rows(centres))
    else:
        outline_points = corners(glyphs.shape, glyphs.size)
        yield from (_polygon(outline_points + centre) for centre in centres)


def _polygon(points: Floats, attributes: str = "") -> str:
    return '<polygon points="' + " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist()) + f'"{attributes}/>'


def _text(text: Text) -> Iterator[str]:
    if text.backing is not None:
        left, top, width, height = text.box
        yield (
            f'<rect x="{left:.2f}" y="{top:.2f}" width="{width:.2f}" height="{height:.2f}" rx="3" '
            f'fill="{hex_code(text.backing)}" opacity="{TEXT_BACKING}"/>'
        )
    anchor = ' text-anchor="middle"' if text.centred else ""
    weight = ' font-weight="600"' if text.bold else ""
    yield (
        f'<text x="{text.x:.2f}" y="{text.baseline:.2f}" font-size="{text.size:g}" '
        f'fill="{hex_code(text.colour)}"{anchor}{weight} xml:space="preserve">{escape(text.text)}</text>'
    )
