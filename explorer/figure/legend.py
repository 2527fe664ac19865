"""The legend, as shapes and texts like any others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from explorer.figure.marks import PANEL_LETTERS
from explorer.figure.maths import wrap
from explorer.figure.scene import LegendEntry, Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.text import Measure, set_line

TEXT_SIZE = 11.5
ROW_HEIGHT = 21.0
SAMPLE_WIDTH = 24.0
SWATCH_STEP = 14.0
GAP = 20.0


def joint_legend(scenes: Sequence[Scene]) -> list[LegendEntry]:
    """Each entry once. One that does not hold for all panels names its own: a colour may mean two things."""
    found: dict[object, tuple[LegendEntry, list[int]]] = {}
    for panel, scene in enumerate(scenes):
        for entry in scene.legend:
            looks = tuple((each.colour, each.dash, getattr(each, "shape", "")) for each in entry.samples)
            found.setdefault((entry.label, looks), (entry, []))[1].append(panel)
    return [
        entry if len(panels) == len(scenes) else replace(entry, label=f"({_letters(panels)}) {entry.label}")
        for entry, panels in found.values()
    ]


def _letters(panels: list[int]) -> str:
    """As in "a, c–e"."""
    runs = groupby(enumerate(panels), key=lambda pair: pair[1] - pair[0])
    letters = ([PANEL_LETTERS[panel] for _, panel in run] for _, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in letters)


def legend_sheet(scene: Scene, width: float, measure: Measure, entries: Sequence[LegendEntry] = ()) -> Sheet:
    """The entries in rows of at most this width, on a sheet of the size that they take."""
    sheet = Sheet()
    for entry in legend_entries(scene, width, measure, entries):
        sheet.paste(entry, np.zeros(2))
        sheet.width, sheet.height = max(sheet.width, entry.width), entry.height
    return sheet


def legend_entries(
    scene: Scene, width: float, measure: Measure, entries: Sequence[LegendEntry] = ()
) -> Iterator[Sheet]:
    """Each entry in its place, on a sheet that ends where it does."""
    size = scene.type_size(usual=TEXT_SIZE)
    row_height = max(ROW_HEIGHT * max(scene.scale, 0.9), 1.4 * size)
    palette, x, y = scene.palette, 0.0, row_height / 2
    for entry in entries or scene.legend:
        sheet = Sheet()
        sheet.shapes = [
            sample.moved(np.array([index * SWATCH_STEP * (not entry.stacked), 0]), 0)
            for index, sample in enumerate(entry.samples)
        ]
        indent = SAMPLE_WIDTH / 2 + max(SAMPLE_WIDTH / 2, sheet.bounds()[1, 0]) + 6
        lines = wrap(entry.label, (width - indent) / size, measure, scene.document.maths, scene.serif)
        lines = lines or [set_line("", measure)]
        taken = indent + size * max(line.width for line in lines)
        if x and x + taken > width:
            x, y = 0.0, y + row_height
        sheet.shapes = [sample.moved(np.array([x + SAMPLE_WIDTH / 2, y]), 0) for sample in sheet.shapes]
        if not entry.samples:
            sheet.texts.append(
                Text(x + SAMPLE_WIDTH / 2, y, set_line("#", measure, True), size, palette.tones[0])
            )
        for row, line in enumerate(lines):
            sheet.texts.append(Text(x + indent, y + row * 1.3 * size, line, size, palette.ink, centred=False))
        y += (len(lines) - 1) * 1.3 * size
        sheet.width, sheet.height = x + taken, y + row_height / 2
        yield sheet
        x += taken + GAP if len(lines) == 1 else width
