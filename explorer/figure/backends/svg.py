"""A sheet as SVG: a group for each style, and text as text."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np

from explorer.figure.curves import corners
from explorer.figure.page import POINTS_PER_MM
from explorer.figure.palette import hex_code
from explorer.figure.sheet import DASH_PATTERNS, TEXT_BACKING, Glyphs, Paths, Sheet, Strokes, Text, rows
from explorer.figure.text import font_width, one_line
from explorer.runtime.arrays import Floats
from explorer.runtime.resources import FONT_FAMILY, SERIF_FAMILY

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
    writer = _Writer(sheet)
    for shapes in sheet.shapes:
        yield from shapes.draw(writer)
    for text in sheet.texts:
        yield from writer.text(text)
    yield "</svg>"


@dataclass
class _Writer:
    sheet: Sheet

    def strokes(self, strokes: Strokes) -> Iterator[str]:
        line = _line(strokes.colour, strokes.size, strokes.dash)
        yield _group(strokes.name, strokes.opacity, f' fill="none"{line}')
        segments = self.sheet.points_of(strokes)[strokes.at].reshape(-1, 4)
        # The lines of one path do not darken each other.
        together = LINES_PER_PATH if strokes.opacity == 1 else 1
        for start in range(0, len(segments), together):
            part = segments[start : start + together].tolist()
            yield (
                '<path d="' + "".join(f"M{x:.2f} {y:.2f}L{x2:.2f} {y2:.2f}" for x, y, x2, y2 in part) + '"/>'
            )
        yield "</g>"

    def glyphs(self, glyphs: Glyphs) -> Iterator[str]:
        line = _line(glyphs.outline, glyphs.outline_width)
        yield _group(glyphs.name, glyphs.opacity, f' fill="{hex_code(glyphs.colour)}"{line}')
        outline = corners(glyphs.shape, glyphs.size)
        for x, y in rows(self.sheet.points_of(glyphs)[glyphs.at]):
            if glyphs.shape == "circle":
                yield f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{glyphs.size:.2f}"/>'
            else:
                yield f'<polygon points="{_numbers(np.add(outline, (x, y)))}"/>'
        yield "</g>"

    def paths(self, paths: Paths) -> Iterator[str]:
        for part in paths.plain():
            fill = "none" if part.fill is None else hex_code(part.fill)
            rule = "nonzero" if part.winding else "evenodd"
            style = f' fill="{fill}" fill-opacity="{part.fill_opacity:g}" fill-rule="{rule}"'
            yield _group(part.name, part.opacity, style + _line(part.colour, part.size, part.dash))
            curves = [f"M{_numbers(curve[0, 0])}C{_numbers(curve[:, 1:])}" for curve in part.curves]
            for data in ["Z".join(curves) + "Z"] if part.curves.closed else curves:
                yield f'<path d="{data}"/>'
            yield "</g>"

    def text(self, text: Text) -> Iterator[str]:
        if text.backing is not None:
            left, top, width, height = text.box
            yield (
                f'<rect x="{left:.2f}" y="{top:.2f}" width="{width:.2f}" height="{height:.2f}" rx="3" '
                f'fill="{hex_code(text.backing)}" opacity="{TEXT_BACKING}"/>'
            )
        style = f'y="{text.baseline:.2f}" font-size="{text.size:g}" fill="{hex_code(text.colour)}"'
        style += ' font-weight="600"' if text.line.bold and not text.line.serif else ""
        if text.line.serif:
            style += f' font-family="{SERIF_FAMILY}, STIX Two Text, Times New Roman, Times, serif"'
        runs, space = text.line.runs, font_width(" ", 1, text.line.bold, text.line.serif)
        ends = [*(run.left for run in runs[1:]), text.line.width]
        for index, (run, end) in enumerate(zip(runs, ends, strict=False)):
            if run.outline is None:
                # In a font of another width, words must stay in their place, or beside their formula.
                before, after = index > 0, index < len(runs) - 1
                share = 0.5 if before == after and (before or text.centred) else float(after)
                # Readers differ on the width of an outer space.
                words = run.text.lstrip(" ") if before else run.text
                start = run.left + space * (len(run.text) - len(words))
                shown = words.rstrip(" ") if after else words
                stop = end - space * (len(words) - len(shown))
                x = text.left + (start + share * (stop - start)) * text.size
                anchor = {0.5: ' text-anchor="middle"', 1: ' text-anchor="end"'}.get(share, "")
                words = escape(shown, quote=False)
                yield f'<text x="{x:.2f}" {style}{anchor} xml:space="preserve">{words}</text>'
        for outline in text.outlines():
            yield from self.paths(outline)


def _numbers(values: Floats) -> str:
    return " ".join(f"{value:.2f}" for value in values.flat)


def _group(name: str, opacity: float, style: str) -> str:
    style += f' stroke-opacity="{opacity:.2f}"' if opacity < 1 else ""
    return f'<g aria-label="{escape(one_line(name))}"{style}>'


def _line(colour: int, width: float, dash: str = "solid") -> str:
    dashes = " ".join(f"{length * width:.2f}" for length in DASH_PATTERNS[dash])
    style = f' stroke="{hex_code(colour)}" stroke-width="{width:.2f}"' if width else ""
    return f'{style} stroke-dasharray="{dashes}"' if dashes else style
