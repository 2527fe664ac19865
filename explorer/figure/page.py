"""A whole figure: the drawing, cropped to its labels, with the legend and a caption below."""

from dataclasses import dataclass

import numpy as np

from explorer.figure.labels import add_labels
from explorer.figure.legend import legend_sheet
from explorer.figure.marks import Picture
from explorer.figure.palette import DARK, GREY, LIGHT
from explorer.figure.projection import View, add_bars, clearance_in, extent, project
from explorer.figure.scene import Scene, build_scene
from explorer.figure.sheet import TEXT_SLACK, Sheet, Text
from explorer.figure.text import font_width, wrap
from explorer.model.document import Document

BACKGROUNDS = ("white", "transparent", "dark")
POINTS_PER_MM = 96 / 25.4
PADDING = 8.0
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
    return shown if picture.positions is None else shown.redrawn(picture.positions)


def compose(document: Document, picture: Picture, options: FigureOptions) -> Sheet:
    palette = GREY if options.greyscale else DARK if options.background == "dark" else LIGHT
    scene = build_scene(shown_document(document, picture), picture.marks, palette)
    width, height = options.width_mm * POINTS_PER_MM, options.height_mm * POINTS_PER_MM
    drawing = _drawing(scene, width - 2 * PADDING, height - 2 * PADDING, options.labels)
    low, high = drawing.bounds()
    sheet = Sheet(max(width, high[0] - low[0] + 2 * PADDING), 0, palette.background)
    sheet.paste(drawing, np.array([(sheet.width - high[0] - low[0]) / 2, PADDING - low[1]]))
    bottom = PADDING + high[1] - low[1]
    text_width = (sheet.width - 2 * PADDING) / TEXT_SLACK
    if options.legend and scene.legend:
        legend = legend_sheet(scene, text_width, font_width)
        sheet.paste(
            legend, np.array([PADDING if options.caption else (sheet.width - legend.width) / 2, bottom + 10])
        )
        bottom += 10 + legend.height
    if options.caption:
        for text, size, bold in ((picture.title, 14.0, True), (picture.text, 12.0, False)):
            bottom += 6 if text else 0
            for line in wrap(text, size, text_width, font_width, bold):
                sheet.texts.append(Text(PADDING, bottom + 0.7 * size, line, size, palette.ink, centred=False))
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
        sheet = project(scene, view, clearance_in(scene, view))
        add_bars(sheet, scene, view, font_width)
        add_labels(sheet, scene, font_width, labels)
        ink_low, ink_high = sheet.bounds()
        if np.all(ink_high - ink_low <= (width + 0.5, height + 0.5)):
            break
        overhang = ink_high - ink_low - (high - low) * view.scale + 2
    return sheet
