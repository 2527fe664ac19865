"""A whole figure: the drawing, cropped to its labels, with the legend and a caption below."""

from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.labels import add_labels
from explorer.figure.legend import add_legend
from explorer.figure.marks import Picture
from explorer.figure.palette import DARK, GREY, LIGHT
from explorer.figure.projection import View, add_bars, extent, project
from explorer.figure.scene import Scene, build_scene
from explorer.figure.sheet import Glyphs, Sheet, Text, reach
from explorer.figure.spacing import bounds
from explorer.figure.text import font_width, wrap
from explorer.model.document import Document
from explorer.runtime.arrays import Floats

BACKGROUNDS = ("white", "transparent", "dark")
POINTS_PER_MM = 96 / 25.4
PADDING = 8.0
# Other programs may set the text in a wider font than ours.
TEXT_SLACK = 1.12
LARGEST_SPACING = 150.0


@dataclass(frozen=True)
class FigureOptions:
    width_mm: float = 160.0
    height_mm: float = 160.0  # the most that the drawing may take
    dpi: int = 300
    background: str = "white"
    labels: str = "auto"
    legend: bool = True
    caption: bool = False
    greyscale: bool = False
    tex_math: bool = False  # in TikZ, $...$ in a name is mathematics


def shown_document(document: Document, picture: Picture) -> Document:
    """The document that a picture's marks are drawn on."""
    shown = picture.document or document
    return shown if picture.positions is None else replace(shown, positions=picture.positions)


def compose(document: Document, picture: Picture, options: FigureOptions) -> Sheet:
    palette = GREY if options.greyscale else DARK if options.background == "dark" else LIGHT
    scene = build_scene(shown_document(document, picture), picture.marks, palette)
    width, height = options.width_mm * POINTS_PER_MM, options.height_mm * POINTS_PER_MM
    sheet = _drawing(scene, width - 2 * PADDING, height - 2 * PADDING, options.labels)
    low, high = _inked(sheet)
    sheet.width = max(width, high[0] - low[0] + 2 * PADDING)
    _shift(sheet, np.array([(sheet.width - high[0] - low[0]) / 2, PADDING - low[1]]))
    bottom = PADDING + high[1] - low[1]
    text_width = (sheet.width - 2 * PADDING) / TEXT_SLACK
    if options.legend and scene.legend:
        trial = Sheet(0, 0, None, sheet.points)
        taken, _ = add_legend(trial, scene, 0, 0, text_width, font_width)
        left = PADDING if options.caption else (sheet.width - taken) / 2
        bottom += 10 + add_legend(sheet, scene, left, bottom + 10, text_width, font_width)[1]
    if options.caption:
        for text, size, bold in ((picture.title, 14.0, True), (picture.text, 12.0, False)):
            bottom += 6 * bool(text)
            for line in wrap(text, size, text_width, font_width, bold):
                line_width = font_width(line, size, bold)
                sheet.texts.append(
                    Text(PADDING, bottom + 0.7 * size, line, size, line_width, palette.ink, False, bold)
                )
                bottom += 1.4 * size
    sheet.width = max([sheet.width] + [text.left + text.width + PADDING for text in sheet.texts])
    sheet.height = bottom + PADDING
    if options.background == "transparent":
        sheet.background = None
    return sheet


def _drawing(scene: Scene, width: float, height: float, labels: str) -> Sheet:
    """The largest drawing that fits with all that sticks out of it, as far as shrinking helps."""
    low, high = extent(scene)
    overhang = np.full(2, 8.0)
    for _ in range(3):
        room = np.maximum((width, height) - overhang, (width / 3, height / 3))
        view = View(*room).fitted(low, high, 0, LARGEST_SPACING / scene.spacing)
        sheet = project(scene, view)
        add_bars(sheet, scene, view, font_width)
        add_labels(sheet, scene, font_width, labels)
        ink_low, ink_high = _inked(sheet)
        if np.all(ink_high - ink_low <= (width + 0.5, height + 0.5)):
            break
        overhang = ink_high - ink_low - (high - low) * view.scale + 2
    return sheet


def _inked(sheet: Sheet) -> tuple[Floats, Floats]:
    """The corners of the box around everything on the sheet."""
    found = [np.empty((0, 2))]
    for shapes in sheet.shapes:
        if isinstance(shapes, Glyphs):
            low, high = bounds(sheet.points[shapes.vertices])
            margin = shapes.size * reach(shapes.shape) + shapes.outline_width
        else:
            low, high = bounds(sheet.points_of(shapes))
            margin = shapes.size / 2
        found.append(np.array([low - margin, high + margin]))
    for text in sheet.texts:
        half = np.array([text.width * TEXT_SLACK / 2 + 2, 0.65 * text.size])
        found.append(np.array([-half, half]) + np.array([text.x, text.y]))
    return bounds(np.concatenate(found))


def _shift(sheet: Sheet, step: Floats) -> None:
    sheet.points = sheet.points + step
    sheet.shapes = [
        part if part.points is None else replace(part, points=part.points + step) for part in sheet.shapes
    ]
    sheet.texts = [replace(text, x=text.x + step[0], y=text.y + step[1]) for text in sheet.texts]
