"""A sheet as TikZ that a person can go on editing: named colours, named styles, named nodes."""

import cmath
import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import chain, count

import numpy as np

from explorer.figure.backends.tex_text import FALLBACK_MACRO, tex_text
from explorer.figure.curves import BEND_REACH, POLYGONS, STAR_WAIST, Curves, reach
from explorer.figure.fitting import fewer_pieces
from explorer.figure.page import POINTS_PER_MM
from explorer.figure.scene import TEX_POINT
from explorer.figure.sheet import (
    DASH_PATTERNS,
    TEXT_BACKING,
    Batch,
    Glyphs,
    Paths,
    Shapes,
    Sheet,
    Strokes,
    Text,
    rows,
)
from explorer.runtime.arrays import Floats

CENTIMETRE = 10 * POINTS_PER_MM
TOLERANCE = 0.4  # by how many points a curve may be changed to write it in fewer pieces
SMALL_WORDS = {"a", "an", "the", "of", "its", "to", "in"}
TEXT_STYLES = {"edge": "edge name", "region": "region name", "text": "my text", None: "my note"}


def tikz_lines(sheet: Sheet, names: Sequence[str], standalone: bool, mathematics: bool) -> Iterator[str]:
    has_formulas = mathematics or any(run.tex for text in sheet.texts for run in text.line.runs)
    packages = "amsmath, amssymb, tikz" if has_formulas else "tikz"
    # That library changes all arrows of a paper a little, so it is loaded only where it is needed.
    bending = "bending, " if any(isinstance(part, Paths) and part.arrows for part in sheet.shapes) else ""
    libraries = rf"\usetikzlibrary{{arrows.meta, backgrounds, {bending}shapes.geometric}}"
    if standalone:
        # The `standalone` class would be shorter, but small TeX installations lack it.
        width, height = sheet.width / CENTIMETRE + 0.01, sheet.height / CENTIMETRE + 0.05
        size = f"paperwidth={width:.2f}cm, paperheight={height:.2f}cm"
        yield r"\documentclass{article}"
        yield rf"\usepackage[{size}, margin=0pt]{{geometry}}"
        yield r"\usepackage[T1]{fontenc}"
        yield r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"
        yield rf"\usepackage{{{packages}}}"
        yield libraries
        yield from (r"\pagestyle{empty}", r"\setlength{\parindent}{0pt}", r"\setlength{\topskip}{0pt}")
        yield r"\begin{document}"
    else:
        yield rf"% Needs \usepackage{{{packages}}}."
        yield libraries + "%"
    yield from _Picture(sheet, names, mathematics).lines()
    if standalone:
        yield r"\end{document}"


class _Picture:
    def __init__(self, sheet: Sheet, names: Sequence[str], mathematics: bool) -> None:
        self.sheet, self.mathematics = sheet, mathematics
        self.colours: dict[int, str] = {}
        self.styles: dict[tuple[str, str], str] = {}
        self.nodes = _node_names(names)
        self.inside = {text.vertex: text for text in sheet.texts if text.inside}
        self.vertices: list[Iterator[str]] = []  # these come first, since all else refers to them

    def lines(self) -> Iterator[str]:
        sheet = self.sheet
        below = [shapes.draw(self) for shapes in sheet.shapes]
        labels = [self._label(text) for text in sheet.texts if not text.inside]
        names_inside = list(map(self._name_inside, self.inside))
        paper = "" if sheet.background is None else f"[fill={self._colour(sheet.background, 'paper')}]"
        corner = f"({sheet.width / CENTIMETRE:.2f}, {sheet.height / CENTIMETRE:.2f})"

        if any(r"\unicodechar" in line for line in names_inside + labels):
            yield FALLBACK_MACRO + "%"
        yield from (
            rf"\definecolor{{{name}}}{{HTML}}{{{value:06X}}}%" for value, name in self.colours.items()
        )
        yield r"\begin{tikzpicture}["
        yield "  line join=round, inner sep=0pt,"
        yield from (f"  {name}/.style={{{options}}}," for (_, options), name in self.styles.items())
        yield "]"
        yield rf"  \useasboundingbox (0, 0) rectangle {corner};"
        yield from (f"  {line}" for line in chain(*self.vertices))
        yield r"  \begin{scope}[on background layer]"
        if paper:
            yield rf"    \path{paper} (0, 0) rectangle {corner};"
        yield from (f"    {line}" for line in chain(*below))
        yield r"  \end{scope}"
        yield from (f"  {line}" for line in labels)
        yield r"\end{tikzpicture}"

    def _colour(self, value: int, use: str) -> str:
        """Named after its first use."""
        plain = {0x000000: "black", 0xFFFFFF: "white"}.get(value)
        if plain is None and value not in self.colours:
            stem = use.removeprefix("my ").replace(" ", "-")
            self.colours[value] = _unused(stem, "-", set(self.colours.values()))
        return plain or self.colours[value]

    def _style(self, stem: str, options: str) -> str:
        if (stem, options) not in self.styles:
            self.styles[stem, options] = _unused(stem, " ", set(self.styles.values()))
        return self.styles[stem, options]

    def strokes(self, strokes: Strokes) -> Iterator[str]:
        style = self._style(_stem(strokes), self._line(strokes))
        lines = (" -- ".join(self._place(strokes, end) for end in pair) for pair in rows(strokes.at))
        return (rf"\path[{style}] {line};" for line in lines)

    def glyphs(self, glyphs: Glyphs) -> Iterator[str]:
        options = f"{_shape(glyphs.shape)}, minimum size={_points(2 * glyphs.size * reach(glyphs.shape))}"
        options += f", fill={self._colour(glyphs.colour, f'{_stem(glyphs)} colour')}"
        if glyphs.outline_width:
            ink = self._colour(glyphs.outline, f"{_stem(glyphs)} outline")
            options += f", draw={ink}, line width={_points(glyphs.outline_width)}"
        style = self._style(_stem(glyphs), options)
        if glyphs.are_vertices:
            self.vertices.append(self._vertex(vertex, style) for vertex in rows(glyphs.at))
            return iter(())
        return (rf"\node[{style}] at {self._place(glyphs, index)} {{}};" for index in rows(glyphs.at))

    def paths(self, paths: Paths) -> Iterator[str]:
        options = [self._line(paths)] if paths.size else []
        if paths.fill is not None:
            colour = self._colour(paths.fill, f"{_stem(paths)} colour")
            options.append(f"fill={colour}, fill opacity={paths.fill_opacity:g}")
            options += [] if paths.winding else ["even odd rule"]
        if paths.arrows:
            # The space after a head is measured along the curve, which `shorten` would distort.
            head = f"length={_points(paths.head_length)}, width={_points(0.8 * paths.head_length)}"
            options.append(f"-{{Triangle[{head}, line width=0pt, sep={_points(paths.gap)}]}}")
        style = self._style(_stem(paths), ", ".join(options))
        curves = map(self._curve, paths.curves)
        if paths.curves.closed:
            return iter([rf"\path[{style}] " + " ".join(f"{curve} -- cycle" for curve in curves) + ";"])
        return (rf"\path[{style}] {curve};" for curve in curves)

    def _line(self, shapes: Shapes) -> str:
        colour = self._colour(shapes.colour, f"{_stem(shapes)} colour")
        options = f"draw={colour}, line width={_points(shapes.size)}, line cap=round"
        if shapes.opacity < 1:
            options += f", draw opacity={shapes.opacity:.2f}"
        if pattern := DASH_PATTERNS[shapes.dash]:
            on, off = (_points(length * shapes.size) for length in pattern)
            options += f", dash pattern=on {on} off {off}"
        return options

    def _curve(self, pieces: Floats) -> str:
        """In terms of nodes and bends where they say the same, so that it follows a node that is moved."""
        pieces = fewer_pieces(pieces, TOLERANCE)
        ends = [
            f"({self._nodes_at[x, y]}.center)" if (x, y) in self._nodes_at else self._at(x, y)
            for x, y in (pieces[0, 0], *pieces[:, 3])
        ]
        joint = "\n      " if len(pieces) > 2 else " "
        return joint.join(
            [ends[0], *(f"{self._link(piece)} {end}" for piece, end in zip(pieces, ends[1:], strict=True))]
        )

    def _link(self, piece: Floats) -> str:
        start, first, second, end = (complex(x, y) for x, y in piece)
        bend = math.degrees(cmath.phase((end - start) * (first - start).conjugate()))
        if abs(first - start) + abs(second - first) + abs(end - second) < abs(end - start) + 1e-6:
            return "--"
        looseness = abs(first - start) / max(BEND_REACH * abs(end - start), 1e-9)
        if np.abs(Curves.bent(piece[None, ::3], bend, looseness).pieces - piece).max() < 0.01:
            loosened = "" if abs(looseness - 1) < 1e-3 else f", looseness={looseness:.3g}"
            return f"to[bend {'left' if bend >= 0 else 'right'}={abs(bend):.3g}{loosened}]"
        return f".. controls {self._at(*piece[1])} and {self._at(*piece[2])} .."

    @cached_property
    def _nodes_at(self) -> dict[tuple[float, float], str]:
        return dict(zip(map(tuple, rows(self.sheet.points)), self.nodes, strict=True))

    def _at(self, x: float, y: float) -> str:
        return f"({x / CENTIMETRE:.3f}, {(self.sheet.height - y) / CENTIMETRE:.3f})"

    def _place(self, batch: Batch, index: int) -> str:
        return f"({self.nodes[index]})" if batch.points is None else self._at(*batch.points[index])

    def _vertex(self, vertex: int, style: str) -> str:
        place = self._at(*self.sheet.points[vertex])
        return rf"\node[{style}{self._name_inside(vertex)}] ({self.nodes[vertex]}) at {place} {{}};"

    def _name_inside(self, vertex: int | None) -> str:
        # As a label, the name cannot stretch the shape, which the node's own text would.
        text = self.inside.get(vertex)
        return "" if text is None else f", label={{[{self._text_style(text)}]center:{{{self._tex(text)}}}}}"

    def _label(self, text: Text) -> str:
        """Placed from its vertex or the middle of its edge, so that it follows when those are moved."""
        style, held_by = self._text_style(text), text.held_by if text.vertex is None else (text.vertex,)
        if not held_by:
            return rf"\node[{style}] at {self._at(text.x, text.y)} {{{self._tex(text)}}};"
        x, y = (text.x, text.y) - self.sheet.points[list(held_by)].mean(axis=0)
        if text.vertex is not None and abs(x) > text.width / 2:
            # Held by the near end, a name that TeX sets wider grows away from its vertex.
            style += ", anchor=west" if x > 0 else ", anchor=east"
            x -= np.sign(x) * (text.width / 2 + (text.backing is not None) / TEX_POINT)
        shift = f"shift={{({x / CENTIMETRE:z.2f}, {-y / CENTIMETRE:z.2f})}}"
        if len(held_by) == 1:
            return rf"\node[{style}] at ([{shift}]{self.nodes[held_by[0]]}) {{{self._tex(text)}}};"
        start, end = (f"({self.nodes[vertex]}.center)" for vertex in held_by)
        return rf"\path {start} -- node[{style}, {shift}] {{{self._tex(text)}}} {end};"

    def _tex(self, text: Text) -> str:
        line = text.line
        mathematics = self.mathematics and line.typed.count("$") > 1
        if mathematics and line.text != line.typed:
            return tex_text(line.typed, True)  # shortening would cut into a formula
        return "".join(run.tex or tex_text(run.text, mathematics) for run in line.runs)

    def _text_style(self, text: Text) -> str:
        size, line = f"{text.size * TEX_POINT:.3g}", text.line
        # Our serif font has no bold.
        face = r"\rmfamily" if line.serif else r"\sffamily\bfseries" if line.bold else r"\sffamily"
        options = rf"text={self._colour(text.colour, 'ink')}, "
        options += rf"font=\fontencoding{{T1}}\fontsize{{{size}}}{{{size}}}{face}, "
        # Whatever its letters, a text then stands on the baseline that it has in the other formats.
        height, depth = (_points((0.5 + sign * line.middle) * text.size) for sign in (1, -1))
        options += f"text height={height}, text depth={depth}"
        if not text.centred:
            options += ", anchor=west"
        if text.backing is not None:
            options += f", fill={self._colour(text.backing, 'paper')}, fill opacity={TEXT_BACKING}"
            options += ", text opacity=1, inner sep=1pt"
        is_name = text.vertex is not None and not line.bold
        return self._style("vertex name" if is_name else TEXT_STYLES[text.owner and text.owner[0]], options)


def _stem(shapes: Shapes) -> str:
    words = [word for word in re.findall("[a-z]+", shapes.name.lower()) if word not in SMALL_WORDS]
    stem = " ".join(words[:2]) or "mark"
    if isinstance(shapes, Batch) and shapes.points is not None:
        return f"{stem} sample"
    if stem.endswith("edge"):
        kinds = ["directed"] if isinstance(shapes, Paths) and shapes.arrows else []
        stem = " ".join([*kinds, *({shapes.dash} - {"solid"}), stem])
    # A prefix keeps a legend's words from redefining TikZ's own keys, such as `path` or `label`.
    return stem if stem.endswith(("vertex", "edge")) else f"my {stem}"


def _unused(stem: str, joint: str, taken: Collection[str]) -> str:
    candidates = chain([stem], (f"{stem}{joint}{number}" for number in count(2)))
    return next(name for name in candidates if name not in taken)


def _points(length: float) -> str:
    return f"{length * TEX_POINT:.2f}pt"


def _shape(shape: str) -> str:
    if shape == "star":
        return f"star, star points=5, star point ratio={1 / STAR_WAIST:.2f}"
    if shape in ("circle", "diamond"):
        return shape
    return f"regular polygon, regular polygon sides={POLYGONS[shape]}"


def _node_names(names: Sequence[str]) -> list[str]:
    """A vertex's own name where TikZ can take it, with v1 for v_1. A name with a hyphen it never can."""
    short = [name.replace("_", "") for name in names]
    counts = Counter(short)
    return [
        own if own.isascii() and own.isalnum() and (own == name or counts[own] == 1) else f"v-{vertex}"
        for vertex, (name, own) in enumerate(zip(names, short, strict=True))
    ]
