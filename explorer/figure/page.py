"""A whole figure: one drawing or a grid of panels, cropped to its labels, with a legend and a caption."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.grid import best_columns, cells_in_rows, fitted_grid
from explorer.figure.legend import joint_legend, legend_sheet
from explorer.figure.marks import PANEL_LETTERS, Picture
from explorer.figure.maths import user_lines, wrap
from explorer.figure.palette import DARK, GREY, LIGHT
from explorer.figure.parts import with_close_up, with_set_panels
from explorer.figure.projection import extent
from explorer.figure.scene import Scene
from explorer.figure.sheet import TEXT_SLACK, Sheet, Text
from explorer.figure.staging import build_scene
from explorer.figure.text import Line, font_width
from explorer.model.document import Document
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import UNWATCHED, Progress

BACKGROUNDS = ("white", "transparent", "dark")
POINTS_PER_MM = 96 / 25.4
PADDING = 8.0
PANEL_GAP = 20.0
TITLE_SIZE = 12.0
NARROWEST_PANEL = 28.0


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
    columns: int = 0  # of panels; 0 leaves it to the program
    one_scale: bool = True  # otherwise all panels are equally large
    set_panels: bool = False  # each of several sets gets a panel of its own
    close_up: bool = True  # so does a witness that would be a speck
    first_large: bool = False  # the first panel takes the whole size, and the others go below it


def shown_document(document: Document, picture: Picture) -> Document:
    """The document that a picture's marks are drawn on."""
    shown = picture.document or document
    return shown if picture.positions is None else shown.redrawn(picture.positions)


def vertex_names(document: Document, picture: Picture) -> Sequence[str]:
    """For each vertex of the composed sheet. In a panel it starts with the panel's letter."""
    if not picture.panels:
        return shown_document(document, picture).graph.names
    return [
        letter + name
        for letter, panel in zip(PANEL_LETTERS, picture.panels, strict=False)
        for name in vertex_names(document, panel)
    ]


def scenes_of(
    document: Document, pictures: Sequence[Picture], options: FigureOptions, progress: Progress
) -> list[Scene]:
    palette = GREY if options.greyscale else DARK if options.background == "dark" else LIGHT
    scenes = []
    for picture in pictures:
        progress.check()
        scenes.append(build_scene(shown_document(document, picture), picture.marks, palette))
    return scenes


def paragraph(text: str, size: float, width: float, scene: Scene, bold: bool = False) -> Sheet:
    lines = wrap(text, width / size, font_width, scene.document.maths, scene.serif, bold)
    return _stacked(lines, size, width, scene.palette.ink, centred=False)


def _title(text: str, width: float, scene: Scene) -> Sheet:
    size = scene.type_size(usual=TITLE_SIZE)
    lines = user_lines(text, width / size, font_width, scene.document.maths, scene.serif)
    return _stacked(lines, size, width, scene.palette.ink, centred=True)


def _stacked(lines: list[Line], size: float, width: float, colour: int, centred: bool) -> Sheet:
    x = width / 2 if centred else 0
    texts = [Text(x, (0.7 + 1.4 * row) * size, line, size, colour, centred) for row, line in enumerate(lines)]
    return Sheet(width, 1.4 * size * len(lines), texts=texts)


def in_panels(
    document: Document, picture: Picture, options: FigureOptions, progress: Progress
) -> tuple[Picture, FigureOptions]:
    """Adds the panels that the options ask for to a picture that has none."""
    divided = picture
    if options.set_panels and not divided.panels:
        divided = with_set_panels(document, picture, progress)
        options = replace(options, first_large=bool(divided.panels))
    if options.close_up and not divided.panels:
        size = min(options.width_mm, options.height_mm) * POINTS_PER_MM
        divided = with_close_up(document, picture, size, progress)
    return divided, options if divided is picture else replace(options, one_scale=False)


def compose(
    document: Document, picture: Picture, options: FigureOptions, progress: Progress = UNWATCHED
) -> Sheet:
    picture, options = in_panels(document, picture, options, progress)
    if len(picture.panels) > len(PANEL_LETTERS):
        raise LimitError(f"{len(picture.panels)} panels are past the limit of {len(PANEL_LETTERS)}")
    scenes = scenes_of(document, picture.panels or [picture], options, progress)
    titles = [
        f"({letter}) {panel.title}" for letter, panel in zip(PANEL_LETTERS, picture.panels, strict=False)
    ]
    above, palette = 1 if options.first_large else len(scenes), scenes[0].palette
    sheet = _panels(scenes[:above], titles[:above] or [""], options, progress)
    if scenes[above:]:
        below = _panels(
            scenes[above:], titles[above:], replace(options, height_mm=0.6 * options.height_mm), progress
        )
        _append(sheet, below, 0, PANEL_GAP / 2)
        sheet.width = max(sheet.width, below.width)
    text_width = (sheet.width - 2 * PADDING) / TEXT_SLACK
    if options.legend and (entries := joint_legend(scenes[:above])):
        legend = legend_sheet(scenes[0], text_width, font_width, entries)
        _append(sheet, legend, PADDING if options.caption else (sheet.width - legend.width) / 2, 10)
    if options.caption:
        texts = [
            f"({letter}) {p.text}" for letter, p in zip(PANEL_LETTERS, picture.panels, strict=False) if p.text
        ]
        large, small = scenes[0].type_size(usual=14), scenes[0].type_size(usual=12)
        _append(sheet, paragraph(picture.title, large, text_width, scenes[0], bold=True), PADDING, 6)
        for text in (picture.text, *texts):
            _append(sheet, paragraph(text, small, text_width, scenes[0]), PADDING, 6)
    sheet.width = max([sheet.width] + [text.left + text.width + PADDING for text in sheet.texts])
    sheet.height += PADDING
    sheet.background = None if options.background == "transparent" else palette.background
    return sheet


def _append(sheet: Sheet, part: Sheet, left: float, gap: float) -> None:
    if part.height:
        sheet.paste(part, np.array([left, sheet.height + gap]))
        sheet.height += gap + part.height


def _panels(scenes: list[Scene], titles: list[str], options: FigureOptions, progress: Progress) -> Sheet:
    """The drawings in rows, each above its title."""
    paper = np.array([options.width_mm, options.height_mm]) * POINTS_PER_MM - 2 * PADDING
    boxes, zooms = np.array([extent(scene) for scene in scenes]), np.ones(len(scenes))
    if not options.one_scale:
        zooms /= np.maximum(np.ptp(boxes, axis=1).max(axis=1), [scene.spacing for scene in scenes])
    cells = cells_in_rows(len(scenes), options.columns or best_columns(boxes, zooms, paper))
    counts = cells.max(axis=0) + 1
    taken = PANEL_GAP * (counts - 1) + (0, 2 * TITLE_SIZE * counts[1] if any(titles) else 0)
    room = np.maximum(paper - taken, paper / 4)
    grid = fitted_grid(scenes, boxes, zooms, cells, room, options.labels, progress)

    # Spare width goes to the narrowest columns first, whose titles need it most.
    inks = grid.columns.sum(axis=1)
    ordered = np.sort(inks)
    level = np.min((room[0] - inks.sum() + np.cumsum(ordered)) / np.arange(1, len(inks) + 1))
    widths = np.maximum(inks, max(level, NARROWEST_PANEL))
    lefts = PADDING + np.cumsum(widths + PANEL_GAP) - widths - PANEL_GAP
    sheet = Sheet(float(lefts[-1] + widths[-1]) + PADDING, PADDING - PANEL_GAP)
    for row, (above, below) in enumerate(grid.rows.tolist()):
        y, under = sheet.height + PANEL_GAP + above, Sheet()
        for index in np.flatnonzero(cells[:, 1] == row).tolist():
            column = cells[index, 0]
            x = lefts[column] + (widths[column] - inks[column]) / 2 + grid.columns[column, 0]
            sheet.paste(grid.drawings[index], np.array([x, y]) - grid.middles[index])
            title = _title(titles[index], float(widths[column]), scenes[index])
            under.paste(title, np.array([lefts[column], 0]))
            under.height = max(under.height, title.height)
        sheet.height = y + below
        _append(sheet, under, 0, 6)
    return sheet
