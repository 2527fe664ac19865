"""Each element of a figure is rendered alone by all four backends, and its ink must land in one place."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QByteArray, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer
from scipy.spatial import KDTree

from explorer.figure.backends import painter
from explorer.figure.backends.svg import svg_lines
from explorer.figure.backends.tikz import tikz_lines
from explorer.figure.export import PLAIN
from explorer.figure.page import FigureOptions, compose
from explorer.figure.sheet import Glyphs, Paths, Text
from explorer.model import style
from explorer.model.annotations import FigureStyle, FreeText, region
from explorer.model.document import Document
from explorer.model.graph import Graph
from tests.figure.test_export import needs_poppler, needs_tex, pixels_of, run

pytestmark = pytest.mark.usefixtures("qapp")
RATIO = 2


def annotated(figure):
    """A square a, b, c, d, clockwise from the top left."""
    graph = Graph.from_pairs(4, [(0, 1), (0, 3), (1, 2), (2, 3)], ["a", "b", "c", "d"])
    sides = [style.LABEL_PLACES.index(side) for side in ("inside", "north east", "south", "west")]
    columns = {
        style.POSITION: np.array([[0.0, 0], [2, 0], [2, 1.5], [0, 1.5]]),
        style.LABEL: np.array(["v_1", r"$\alpha_i$", "Bag", "to x'"], object),
        style.LABEL_AT: np.array(sides, np.uint8),
        style.BEND: np.array([40, 0, 0, -25], np.float32),
        style.DASH: np.array([1, 0, 0, 0], np.uint8),
        style.ARROW: np.array([0, 0, -1, 1], np.int8),
        style.EDGE_LABEL: np.array(["$e$", None, "7", None], object),
        region("$K$", 0x000000): np.array([True, False, False, True]),
    }
    texts = FreeText(r"$\frac{n}{2}$", (1, 0.5)), FreeText("Note", (3, 1))
    return Document(graph, columns, maths=True, texts=texts, figure=figure)


def pages_of(sheet):
    """The vertices, which TikZ always needs, and then the vertices with each element."""
    vertices = [part for part in sheet.shapes if isinstance(part, Glyphs)]
    bare = replace(sheet, shapes=vertices, texts=[])
    parts = [part for part in sheet.shapes if len(part) and part not in vertices]
    pages = [replace(bare, shapes=[part, *vertices]) for part in parts]
    return [None, *parts, *sheet.texts], [
        bare,
        *pages,
        *(replace(bare, texts=[text]) for text in sheet.texts),
    ]


def by_svg(page):
    pixels = painter.blank_pixels(page, RATIO)
    image = painter.image_over(pixels, 1)
    with QPainter(image) as target:
        renderer = QSvgRenderer(QByteArray("\n".join(svg_lines(page)).encode()))
        renderer.render(target, QRectF(0, 0, page.width * RATIO, page.height * RATIO))
    return pixels


def by_poppler(pdf):
    run("pdftoppm", "-r", str(96 * RATIO), "-png", pdf, pdf.stem, folder=pdf.parent)
    return [pixels_of(path) for path in sorted(pdf.parent.glob(f"{pdf.stem}-*.png"))]


def by_tex(sheet, pages, names, folder):
    everything = "\n".join(tikz_lines(sheet, names, True, False))
    pictures = ("\n".join(tikz_lines(page, names, False, False)).partition("%\n")[2] for page in pages)
    preamble = everything.partition(r"\begin{document}")[0]
    (folder / "tex.tex").write_text(
        preamble + r"\begin{document}" + "\\newpage\n".join(pictures) + r"\end{document}"
    )
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tex.tex", folder=folder)
    return by_poppler(folder / "tex.pdf")


def ink(pixels, without):
    """The points where the pixels differ plainly."""
    y, x = np.nonzero(
        np.abs((pixels & 255).astype(int) - (without & 255))
        + np.abs((pixels >> 16 & 255).astype(int) - (without >> 16 & 255))
        > 60
    )
    return (np.column_stack((x, y)) + 0.5) / RATIO


def box(points):
    return np.array([points.min(axis=0), points.max(axis=0)])


@needs_tex
@needs_poppler
@pytest.mark.parametrize(
    "figure", [FigureStyle(), FigureStyle("serif", 10, "dots")], ids=["screen", "journal"]
)
def test_each_element_lands_in_one_place(figure, tmp_path):
    painter.ensure_application()
    document = annotated(figure)
    sheet = compose(document, PLAIN, FigureOptions(width_mm=80))
    elements, pages = pages_of(sheet)
    assert len(sheet.texts) == 9
    assert sum(isinstance(part, Paths) for part in elements) >= 3
    (tmp_path / "qt.pdf").write_bytes(painter.pdf_bytes(pages))
    rendered = {
        "png": [painter.painted(page, RATIO) for page in pages],
        "pdf": by_poppler(tmp_path / "qt.pdf"),
        "svg": [by_svg(page) for page in pages],
        "tex": by_tex(sheet, pages, document.graph.names, tmp_path),
    }
    for index, element in enumerate(elements):
        inks = {
            kind: ink(images[index], images[0] if index else np.full_like(images[0], 0xFFFFFFFF))
            for kind, images in rendered.items()
        }
        for kind, points in inks.items():
            if isinstance(element, Text):
                # TeX has fonts of its own, and an SVG reader spaces letters in its own way.
                stretch = {"tex": 0.15, "svg": 0 if element.line.is_formula else 0.05}.get(kind, 0)
                slack = 1.3 + stretch * element.width, 2.5 if kind == "tex" else 1.3
                assert np.all(abs(box(points) - box(inks["png"])) <= slack), (kind, element.line.text)
            else:
                # No ink lies far from the other's: a curve that bulged differently would pass by its box.
                apart = KDTree(inks["png"]).query(points)[0]
                dashed = element is not None and element.dash != "solid"
                assert apart.max() < (3 if dashed else 1.3), (kind, element and element.name)
                assert abs(box(points) - box(inks["png"])).max() < (4 if dashed else 1.3)


def test_the_elements_are_where_the_document_puts_them():
    sheet = compose(annotated(FigureStyle()), PLAIN, FigureOptions())
    a, b, c, d = sheet.points
    at = {text.line.text: np.array([text.x, text.y]) for text in sheet.texts}
    assert at["v_1"] == pytest.approx(a)
    for text, vertex, side in ((r"$\alpha_i$", b, (1, -1)), ("Bag", c, (0, 1)), ("to x'", d, (-1, 0))):
        assert np.sign((at[text] - vertex).round(3)).tolist() == list(side)
    assert at["Note"] == pytest.approx(a + (b - a)[0] / 2 * np.array([3, 1]))

    area, *curved = (part for part in sheet.shapes if isinstance(part, Paths))
    (chord,) = (part.curves.pieces[0] for part in curved if part.dash == "dashed")
    x, y = chord[1] - a
    assert np.degrees(np.arctan2(-y, x)) == pytest.approx(40)
    apex = np.array([1, 3, 3, 1]) @ chord / 8
    assert at["$e$"] == pytest.approx(apex - (0, 10), abs=4)

    (arrows,) = (part for part in curved if part.arrows)
    tips = arrows.plain()[1].curves.pieces[::3, 0]
    assert np.linalg.norm(tips - [b, d], axis=1) == pytest.approx([sheet.radius] * 2, abs=1)
    assert np.linalg.norm(area.curves.dotted(1) - at["$K$"], axis=1).min() < 16


def test_tikz_speaks_of_vertices_and_stays_short():
    document = annotated(FigureStyle("serif", 10, "dots"))
    lines = list(tikz_lines(compose(document, PLAIN, FigureOptions()), document.graph.names, False, False))
    source = "\n".join(lines)
    assert "(a.center) to[bend left=40] (b.center);" in source
    assert r"\path[directed edge] (c.center) -- (b.center);" in source
    assert any("(a.center) -- node[edge name" in line and "{$e$} (b.center);" in line for line in lines)
    assert source.count("\n") < 65
    assert source.count(".. controls") < 20
