"""Pictures as slides: equal pages, with a title, the graph, and the words beside or below it."""

from collections.abc import Sequence

import numpy as np

from explorer.figure.grid import fitted_grid
from explorer.figure.legend import legend_sheet
from explorer.figure.marks import Picture
from explorer.figure.page import FigureOptions, paragraph, scenes_of
from explorer.figure.palette import mix
from explorer.figure.projection import extent
from explorer.figure.scene import Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.spacing import bounds
from explorer.figure.text import font_width, set_line
from explorer.model.document import Document
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import UNWATCHED, Progress

WIDTH = 720.0  # in points, whatever the size of the paper
WIDE_SCREEN = 9 / 16
FLATTEST = 0.4
MARGIN = 20.0
TITLE_HEIGHT = 38.0
WORDS_WIDTH, WORDS_HEIGHT = 235.0, 110.0
TITLE_SIZES = range(19, 9, -1)
TEXT_SIZES = range(14, 6, -1)


def slides(
    document: Document, steps: Sequence[Picture], options: FigureOptions, progress: Progress = UNWATCHED
) -> list[Sheet]:
    """The pages are 16:9, unless the options ask for a height that is less than the width."""
    ratio = options.height_mm / options.width_mm
    height = WIDTH * (max(ratio, FLATTEST) if ratio < 1 else WIDE_SCREEN)
    scenes = scenes_of(document, steps, options, progress)
    palette = scenes[0].palette
    background = None if options.background == "transparent" else palette.background
    pages = [Sheet(WIDTH, height, background) for _ in steps]

    corner, end = np.array([MARGIN, MARGIN + TITLE_HEIGHT]), np.array([WIDTH, height]) - MARGIN
    beside, above = end - corner - (WORDS_WIDTH + MARGIN, 0), end - corner - (0, WORDS_HEIGHT + 8)
    groups = _on_one_drawing(scenes)
    shape = np.maximum(np.ptp(_common_box([scenes[i] for i in max(groups, key=len)]), axis=0), 1e-9)
    is_wide = np.min(above / shape) > np.min(beside / shape)
    for alike in groups:
        chosen = [pages[i] for i in alike], [scenes[i] for i in alike]
        _add_drawings(*chosen, corner, above if is_wide else beside, options, progress)

    left, pale = end[0] - WORDS_WIDTH, mix(palette.ink, palette.background, 0.45)
    for number, (page, step, scene) in enumerate(zip(pages, steps, scenes, strict=True), 1):
        progress.check()
        legend = legend_sheet(scene, WORDS_WIDTH, font_width) if options.legend else Sheet()
        page.paste(legend, np.array([left, end[1] - max(legend.height, WORDS_HEIGHT * is_wide)]))
        box = (left, corner[1]), (WORDS_WIDTH, beside[1] - legend.height - 8)
        if is_wide:
            box = (MARGIN, end[1] - WORDS_HEIGHT), (beside[0], WORDS_HEIGHT)
        for text, sizes, bold, place, (width, most) in (
            (step.title, TITLE_SIZES, True, (MARGIN, MARGIN - 4), (WIDTH - 2 * MARGIN - 60, TITLE_HEIGHT)),
            (step.text, TEXT_SIZES, False, *box),
        ):
            for size in sizes:
                if (words := paragraph(text, size, width, scene, bold)).height <= most:
                    break
            page.paste(words, np.array(place))
        count = set_line(f"{number} / {len(pages)}", font_width)
        page.texts.append(Text(WIDTH - MARGIN - 6 * count.width, MARGIN + 10, count, 11, pale))
    return pages


def _on_one_drawing(scenes: Sequence[Scene]) -> list[list[int]]:
    """The scenes in groups, within which the vertices that two share have the same places."""
    groups: list[list[int]] = []
    for index, scene in enumerate(scenes):
        for group in groups:
            other = scenes[group[-1]].points
            if np.array_equal(other[: len(scene.points)], scene.points[: len(other)]):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def _common_box(scenes: Sequence[Scene]) -> Floats:
    return np.array(bounds(np.concatenate([extent(scene) for scene in scenes])))


def _add_drawings(
    pages: list[Sheet],
    scenes: list[Scene],
    corner: Floats,
    room: Floats,
    options: FigureOptions,
    progress: Progress,
) -> None:
    """All share one cell and one box, so no vertex moves from page to page."""
    count = len(scenes)
    boxes = np.tile(_common_box(scenes), (count, 1, 1))
    cells = np.zeros((count, 2), dtype=np.int64)
    grid = fitted_grid(scenes, boxes, np.ones(count), cells, room, options.labels, progress)
    middle = corner + (room - grid.size) / 2 + (grid.columns[0, 0], grid.rows[0, 0])
    for page, drawing in zip(pages, grid.drawings, strict=True):
        page.paste(drawing, middle - grid.middles[0])
