"""A sheet as TikZ that a person can go on editing: named colours, named styles, named nodes."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, count

import numpy as np

from explorer.figure.backends.tex_text import FALLBACK_MACRO, tex_text
from explorer.figure.page import POINTS_PER_MM
from explorer.figure.sheet import (
    ARROW_BEND,
    DASH_PATTERNS,
    HEAD_LENGTH,
    POLYGONS,
    STAR_WAIST,
    TEXT_BACKING,
    Glyphs,
    Polygons,
    Shapes,
    Sheet,
    Strokes,
    Text,
    reach,
    rows,
)

CENTIMETRE = 10 * POINTS_PER_MM
TEX_POINT = 0.75
SMALL_WORDS = {"a", "an", "the", "of", "its", "to", "in"}
LIBRARIES = r"\usetikzlibrary{arrows.meta, backgrounds, shapes.geometric}"


def tikz_lines(sheet: Sheet, names: Sequence[str], standalone: bool, mathematics: bool) -> Iterator[str]:
    if standalone:
        # The `standalone` class would be shorter, but small TeX installations lack it.
        width, height = sheet.width / CENTIMETRE + 0.01, sheet.height / CENTIMETRE + 0.05
        size = f"paperwidth={width:.2f}cm, paperheight={height:.2f}cm"
        yield r"\documentclass{article}"
        yield rf"\usepackage[{size}, margin=0pt]{{geometry}}"
        yield r"\usepackage[T1]{fontenc}"
        yield r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"
        yield r"\usepackage{tikz}"
        yield LIBRARIES
        yield from (r"\pagestyle{empty}", r"\setlength{\parindent}{0pt}", r"\setlength{\topskip}{0pt}")
        yield r"\begin{document}"
    else:
        yield r"% Needs \usepackage{tikz}."
        yield LIBRARIES + "%"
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

    def lines(self) -> Iterator[str]:
        sheet = self.sheet
        styled = [(shapes, self._style(_stem(shapes), self._options(shapes))) for shapes in sheet.shapes]
        vertices = [pair for pair in styled if isinstance(pair[0], Glyphs) and pair[0].are_vertices]
        below = [pair for pair in styled if pair not in vertices]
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
        yield from (f"  {line}" for shapes, style in vertices for line in self._draw(shapes, style))
        yield r"  \begin{scope}[on background layer]"
        if paper:
            yield rf"    \path{paper} (0, 0) rectangle {corner};"
        yield from (f"    {line}" for shapes, style in below for line in self._draw(shapes, style))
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

    def _options(self, shapes: Shapes) -> str:
        colour = self._colour(shapes.colour, f"{_stem(shapes)} colour")
        opacity = f", opacity={shapes.opacity:.2f}" if shapes.opacity < 1 else ""
        if isinstance(shapes, Glyphs):
            ink = self._colour(shapes.outline, f"{_stem(shapes)} outline")
            outline = f", draw={ink}, line width={_points(shapes.outline_width)}"
            size = _points(2 * shapes.size * reach(shapes.shape))
            options = f"{_shape(shapes.shape)}, minimum size={size}, fill={colour}"
            return options + outline if shapes.outline_width else options
        if not isinstance(shapes, Strokes):
            return f"fill={colour}{opacity}"
        options = f"draw={colour}, line width={_points(shapes.size)}, line cap=round{opacity}"
        if pattern := DASH_PATTERNS[shapes.dash]:
            on, off = (_points(length * shapes.size) for length in pattern)
            options += f", dash pattern=on {on} off {off}"
        if shapes.arrows:
            head = HEAD_LENGTH * shapes.size
            options += f", -{{Triangle[length={_points(head)}, width={_points(0.8 * head)}]}}"
        return options

    def _at(self, x: float, y: float) -> str:
        return f"({x / CENTIMETRE:.3f}, {(self.sheet.height - y) / CENTIMETRE:.3f})"

    def _place(self, shapes: Shapes, index: int, anchor: str = "") -> str:
        return f"({self.nodes[index]}{anchor})" if shapes.points is None else self._at(*shapes.points[index])

    def _draw(self, shapes: Shapes, style: str) -> Iterator[str]:
        if isinstance(shapes, Glyphs):
            for vertex in rows(shapes.vertices):
                if shapes.are_vertices:
                    yield self._vertex(vertex, style)
                else:
                    yield rf"\node[{style}] at {self._place(shapes, vertex)} {{}};"
        elif isinstance(shapes, Strokes) and shapes.merged:
            yield rf"\path[{style}]"
            for pair in rows(shapes.pairs):
                yield "  " + " -- ".join(self._place(shapes, end, ".center") for end in pair)
            yield "  ;"
        elif isinstance(shapes, Strokes):
            link = f"to[bend left={ARROW_BEND}]" if shapes.arrows and shapes.points is None else "--"
            for start, end in rows(shapes.pairs):
                yield rf"\path[{style}] {self._place(shapes, start)} {link} {self._place(shapes, end)};"
        elif isinstance(shapes, Polygons):
            for cycle in shapes.cycles:
                path = " -- ".join(self._place(shapes, vertex, ".center") for vertex in np.asarray(cycle))
                yield rf"\path[{style}] {path} -- cycle;"

    def _vertex(self, vertex: int, style: str) -> str:
        place = self._at(*self.sheet.points[vertex])
        return rf"\node[{style}{self._name_inside(vertex)}] ({self.nodes[vertex]}) at {place} {{}};"

    def _name_inside(self, vertex: int | None) -> str:
        # As a label, the name cannot stretch the shape, which the node's own text would.
        text = self.inside.get(vertex)
        return "" if text is None else f", label={{[{self._text_style(text)}]center:{{{self._tex(text)}}}}}"

    def _label(self, text: Text) -> str:
        place, anchor = self._at(text.x, text.y), ""
        if text.vertex is not None:
            x, y = (text.x, text.y) - self.sheet.points[text.vertex]
            if abs(x) > text.width / 2:
                # Held by the near end, a name that TeX sets wider grows away from its vertex.
                anchor = ", anchor=west" if x > 0 else ", anchor=east"
                x -= np.sign(x) * (text.width / 2 + 1)
            place = f"([shift={{({x / CENTIMETRE:.2f}, {-y / CENTIMETRE:.2f})}}]{self.nodes[text.vertex]})"
        return rf"\node[{self._text_style(text)}{anchor}] at {place} {{{self._tex(text)}}};"

    def _tex(self, text: Text) -> str:
        return tex_text(text.text, self.mathematics and text.vertex is not None)

    def _text_style(self, text: Text) -> str:
        size = f"{text.size * TEX_POINT:.3g}"
        weight = r"\bfseries" if text.bold else ""
        options = rf"text={self._colour(text.colour, 'ink')}, "
        options += rf"font=\fontencoding{{T1}}\fontsize{{{size}}}{{{size}}}\sffamily{weight}"
        if not text.centred:
            options += ", anchor=mid west"
        if text.backing is not None:
            options += f", fill={self._colour(text.backing, 'paper')}, fill opacity={TEXT_BACKING}"
            options += ", text opacity=1, inner sep=1pt"
        return self._style("my note" if text.vertex is None else "vertex name", options)


def _stem(shapes: Shapes) -> str:
    words = [word for word in re.findall("[a-z]+", shapes.name.lower()) if word not in SMALL_WORDS]
    stem = " ".join(words[:2]) or "mark"
    if shapes.points is not None:
        return f"{stem} sample"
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
    return f"regular polygon, regular polygon sides={POLYGONS[shape][0]}"


def _node_names(names: Sequence[str]) -> list[str]:
    """A vertex's own name where TikZ can take it, which a name with a hyphen never is."""
    return [name if name.isascii() and name.isalnum() else f"v-{vertex}" for vertex, name in enumerate(names)]
