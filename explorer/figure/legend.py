"""The legend, as shapes and texts like any others."""

import numpy as np

from explorer.figure.scene import Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.text import Measure, set_line, wrap

TEXT_SIZE = 11.5
ROW_HEIGHT = 21.0
SAMPLE_WIDTH = 24.0
SWATCH_STEP = 14.0
GAP = 20.0


def legend_sheet(scene: Scene, width: float, measure: Measure) -> Sheet:
    """The entries in rows of at most this width, on a sheet of the size that they take."""
    sheet, palette, x, y = Sheet(), scene.palette, 0.0, ROW_HEIGHT / 2
    for entry in scene.legend:
        indent = SAMPLE_WIDTH + SWATCH_STEP * max(len(entry.samples) - 1, 0) + 6
        lines = wrap(entry.label, TEXT_SIZE, width - indent, measure) or [set_line("", measure)]
        taken = indent + TEXT_SIZE * max(line.width for line in lines)
        if x and x + taken > width:
            x, y = 0.0, y + ROW_HEIGHT
        for index, sample in enumerate(entry.samples):
            sheet.shapes.append(sample.moved(np.array([x + SAMPLE_WIDTH / 2 + index * SWATCH_STEP, y]), 0))
        if not entry.samples:
            sheet.texts.append(
                Text(x + SAMPLE_WIDTH / 2, y, set_line("#", measure, True), TEXT_SIZE, palette.tones[0])
            )
        for row, line in enumerate(lines):
            sheet.texts.append(Text(x + indent, y + row * 15, line, TEXT_SIZE, palette.ink, centred=False))
        y += (len(lines) - 1) * 15
        sheet.width, sheet.height = max(sheet.width, x + taken), y + ROW_HEIGHT / 2
        x += taken + GAP if len(lines) == 1 else width
    return sheet
