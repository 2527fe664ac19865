"""The user's texts as lines: formulas typeset without LaTeX, and overlong texts shortened."""

import math
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

import numpy as np

from explorer.figure import formulas
from explorer.figure.curves import Curves
from explorer.figure.text import Line, Measure, Run, one_line
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Progress
from explorer.runtime.words import clipped

WIDEST_NAME = 26.0  # in ems: about fifty letters
MOST_CHARACTERS = 1_000  # no line has room for more
DOTS = ("⋯", "⋮", "⋱", "⋰")  # only the serif font has them
_EM = 1000  # the size at which ziamath sets; it rounds what it writes
_AMONG_WORDS = 1.12  # makes a formula's small letters about as tall as those of the sans-serif font
_SIDE_BEARING = 0.04  # italic letters lean out of their boxes
# ziamath keeps its settings and its open font in globals.
_LOCK = threading.Lock()


@dataclass
class Backlog:
    """The formulas for which a frame had no time."""

    deadline: float
    waiting: list[str] = field(default_factory=list)

    def typeset(self, progress: Progress) -> None:
        for tex in self.waiting:
            progress.check()
            _formula(tex)


class _NoTime(Exception):
    pass


_backlog: ContextVar[Backlog | None] = ContextVar("backlog", default=None)


@contextmanager
def hurried(seconds: float) -> Iterator[Backlog]:
    """A formula takes milliseconds, and the first far longer. Those that must wait show as typed."""
    backlog = Backlog(time.perf_counter() + seconds if _typeset.cache_info().currsize else 0)
    token = _backlog.set(backlog)
    try:
        yield backlog
    finally:
        _backlog.reset(token)


def user_line(
    text: str, measure: Measure, maths: bool, serif: bool, widest: float = WIDEST_NAME, bold: bool = False
) -> Line:
    """A text that is the user's, or has their names in it. A formula that does not parse stays as typed."""
    text = text[:MOST_CHARACTERS]
    serif = serif or text in DOTS
    try:
        return _line(text, measure, maths, serif, widest, bold)
    except _NoTime:
        backlog = _backlog.get()
        assert backlog is not None
        backlog.waiting += [tex for _, tex in formulas.pieces(one_line(text)) if tex]
        return _line(text, measure, False, serif, widest, bold)


def user_lines(text: str, ems: float, measure: Measure, maths: bool, serif: bool) -> list[Line]:
    """A free text or a title. It keeps its spaces if it fits on one line."""
    text = text.rstrip()
    if (whole := user_line(text, measure, maths, serif, max(ems, 1))).text == one_line(text):
        return [whole] if text else []
    return wrap(clipped(text, MOST_CHARACTERS), ems, measure, maths, serif)


def wrap(text: str, ems: float, measure: Measure, maths: bool, serif: bool, bold: bool = False) -> list[Line]:
    """Lines of this width, none of which ends inside a formula. An overlong word is shortened."""
    line_of = partial(user_line, measure=measure, maths=maths, serif=serif, bold=bold)
    lines: list[Line] = []
    for word in re.findall(rf"(?:{formulas.MARKED}|\S)+", one_line(text)):
        if lines and (longer := line_of(f"{lines[-1].typed} {word}", widest=math.inf)).width <= ems:
            lines[-1] = longer
        else:
            lines.append(line_of(word, widest=max(ems, WIDEST_NAME)))
    return lines


@lru_cache(maxsize=20_000)
def _line(text: str, measure: Measure, maths: bool, serif: bool, widest: float, bold: bool) -> Line:
    def width_of(words: str) -> float:
        return measure(words, 1.0, bold, serif)

    text = one_line(text)
    runs: list[Run] = []
    left = 0.0
    pieces = list(formulas.pieces(text)) if maths else [(text, None)]
    is_among_words = not serif and any(typed and not tex for typed, tex in pieces)
    for typed, tex in pieces:
        formula = _formula(tex) if tex else None
        if formula and is_among_words:
            formula = formula[0].placed(np.zeros(2), _AMONG_WORDS), formula[1] * _AMONG_WORDS
        width = formula[1] if formula else width_of(typed)
        too_wide = left + width > widest
        if too_wide:
            formula, typed = None, ("" if formula else _start(typed, widest - left, width_of)) + "…"
            width = width_of(typed)
        if formula:
            runs.append(Run(typed, left, formula[0], f"${tex}$"))
        elif runs and not runs[-1].tex:
            runs[-1] = Run(runs[-1].text + typed, runs[-1].left)
        elif typed:
            runs.append(Run(typed, left))
        left += width
        if too_wide:
            break
    line = Line("".join(run.text for run in runs), tuple(runs), left, bold, serif, text)
    reach = (np.abs(run.outline.pieces[:, 0, 1] + line.middle).max() for run in runs if run.outline)
    return line._replace(half_height=float(max([line.half_height, *reach])))


def _start(text: str, width: float, width_of: Callable[[str], float]) -> str:
    ends = np.cumsum(list(map(width_of, text)))
    return text[: np.searchsorted(ends, width - 1)].rstrip()


@lru_cache(maxsize=20_000)
def _formula(tex: str) -> tuple[Curves, float] | None:
    """The outline and the width, in ems."""
    braced = formulas.checked(tex)
    numbered = re.fullmatch(r"([A-Za-z])_\{([0-9]+)\}", braced or "")
    contours, width = _numbered(*numbered.groups()) if numbered else _typeset(braced) if braced else ([], 0)
    if not contours:
        return None
    limits = np.cumsum([0, *map(len, contours)], dtype=np.int32)
    return Curves(np.concatenate(contours) / _EM, limits, closed=True), width / _EM + _SIDE_BEARING


def _numbered(letter: str, digits: str) -> tuple[list[Floats], float]:
    """A graph may have hundreds of these. Digits are equally wide, so each is typeset only once."""
    contours = _typeset(letter)[0]
    first, width = len(contours), _typeset(f"{letter}_{{0}}")[1]
    zeros = _typeset(f"{letter}_{{00}}")[0][first:]
    step = zeros[len(zeros) // 2][0, 0, 0] - zeros[0][0, 0, 0]
    for place, digit in enumerate(digits):
        outline = _typeset(f"{letter}_{{{digit}}}")[0][first:]
        contours = contours + [np.add(part, (place * step, 0)) for part in outline]
    return contours, width + (len(digits) - 1) * step


@lru_cache(maxsize=1_000)
def _typeset(braced: str) -> tuple[list[Floats], float]:
    if (backlog := _backlog.get()) is not None and time.perf_counter() > backlog.deadline:
        raise _NoTime
    import ziamath

    drawing = Element("g")
    with _LOCK:
        as_symbols, ziamath.config.svg2 = ziamath.config.svg2, False
        try:
            node = ziamath.Latex(braced, size=_EM, inline=True).node
            node.draw(0, 0, drawing)
        except Exception:  # it has no error type of its own
            return [], 0
        finally:
            ziamath.config.svg2 = as_symbols
    return [contour for shape in drawing.iter() for contour in _contours(shape)], node.bbox.xmax


def _contours(shape: Element) -> list[Floats]:
    """A glyph or a rule of ziamath's SVG, as cubic pieces."""
    if shape.tag == "rect":
        x, y, width, height = (float(shape.attrib[key]) for key in ("x", "y", "width", "height"))
        corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
        return [Curves.polygons([np.array(corners)]).pieces]
    contours = []
    for contour in shape.get("d", "").split("M")[1:]:
        start, *steps = (list(map(float, step.split())) for step in re.split("[LQ]", contour.rstrip("Z ")))
        # A straight line is the parabola whose control point is its end.
        control, end = (
            np.array([step[:2] + step[-2:] for step in (*steps, start)]).reshape(-1, 2, 2).swapaxes(0, 1)
        )
        first = np.roll(end, 1, axis=0)
        contours.append(np.stack((first, (first + 2 * control) / 3, (end + 2 * control) / 3, end), axis=1))
    return contours
