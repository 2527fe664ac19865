"""Setting, measuring and wrapping text, without Qt."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

from explorer.figure.curves import Curves
from explorer.runtime.resources import font_file, serif_font_file

# The width of a text at a size, in bold or not, with serifs or not.
Measure = Callable[[str, float, bool, bool], float]

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


class Run(NamedTuple):
    """A stretch of a line. Lengths are in ems."""

    text: str
    left: float = 0.0
    outline: Curves | None = None  # drawn in place of the characters, from the left end of the baseline
    tex: str | None = None  # what TikZ gets in place of the escaped characters


class Line(NamedTuple):
    text: str
    runs: tuple[Run, ...]
    width: float  # in ems
    bold: bool = False
    serif: bool = False
    typed: str = ""  # where it is the user's: as it was before it was typeset or shortened
    half_height: float = 0.55  # in ems; a formula may need more

    @property
    def is_formula(self) -> bool:
        return bool(self.runs) and all(run.tex for run in self.runs)

    @property
    def middle(self) -> float:
        """How far above the baseline the eye finds it, in ems."""
        return 0.25 if self.is_formula else 0.31 if self.serif else 0.36


@lru_cache(maxsize=20_000)
def set_line(text: str, measure: Measure, bold: bool = False, serif: bool = False) -> Line:
    text = one_line(text)
    return Line(text, (Run(text),), measure(text, 1.0, bold, serif), bold, serif)


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


@cache
def _advances(bold: bool, serif: bool) -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(serif_font_file() if serif else font_file(bold), lazy=True) as font:
        widths, em = font["hmtx"], font["head"].unitsPerEm
        return {code: widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def font_width(text: str, size: float, bold: bool, serif: bool = False) -> float:
    """In the bundled font. A character that it lacks is taken to be a full square."""
    advances = _advances(bold, serif)
    return size * sum(advances.get(ord(character), 1.0) for character in text)
