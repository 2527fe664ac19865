import shutil
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtGui import QImage

from explorer.figure import marks
from explorer.figure.backends import painter
from explorer.figure.backends.tex_text import tex_text
from explorer.figure.bars import Bars
from explorer.figure.curves import Curves
from explorer.figure.export import export_figure
from explorer.figure.marks import Picture, Tone
from explorer.figure.page import FigureOptions, compose
from explorer.figure.palette import LIGHT, channels
from explorer.figure.sheet import Glyphs, Sheet, Text
from explorer.figure.spacing import typical_spacing
from explorer.figure.text import Line, Run
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import DASH, SHAPE, SHAPES
from explorer.runtime import child
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import Cancelled, Progress

pytestmark = pytest.mark.usefixtures("qapp")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

LONG = "a label that is a good deal longer than the others"
NAMES = [LONG, "a<b&c", "50%_#1", "Łódź", r"\input{nothing}", "$x_1$", "]},--", "^~|"]
EVERY_MARK = Picture(
    "A title",
    "χ ≤ 3 in H₀, as 中 and Ω show.",
    (
        marks.Rings("path", [0, 1], Tone.RED),
        marks.Lines("Lines & more", [(1, 2)], Tone.ORANGE),
        marks.Lines("Absent", [(0, 4)], Tone.PURPLE, absent=True),
        marks.Region("Region", [4, 5], Tone.GREEN),
        marks.Faces("Face", [[0, 1, 2]], Tone.SKY),
        marks.Arrows("Arrow", [(6, 3)], Tone.BLUE),
        marks.Groups("Groups", np.array([0, 1, 2, 3, 4, 5, -1, -1])),
        marks.Badges("Badge", [2], ["7"]),
        marks.Faded("Faded", [7]),
        Bars("Bars", np.arange(8), np.arange(8) + 1),
    ),
)
CAPTIONED = FigureOptions(caption=True, dpi=96)


@pytest.fixture
def ring():
    angles = np.arange(8) * np.pi / 4
    graph = Graph.from_networkx(nx.cycle_graph(8)).renamed(NAMES)
    return Document.of(graph, 2 * np.column_stack((np.cos(angles), np.sin(angles))))


def pixels_of(path):
    image = QImage(str(path)).convertToFormat(QImage.Format.Format_ARGB32)
    return np.array(image.constBits()).view(np.uint32).reshape(image.height(), image.width())


def run(*command, folder):
    return subprocess.run(
        command, cwd=folder, check=True, capture_output=True, text=True, errors="replace", timeout=120
    ).stdout


def assert_shows_the_groups(pdf, document):
    """Each vertex has its colour where the sheet puts it, and the square reaches where a circle would not."""
    run("pdftoppm", "-r", "96", "-png", "-singlefile", pdf, "page", folder=pdf.parent)
    pixels, sheet = pixels_of(pdf.parent / "page.png"), compose(document, EVERY_MARK, CAPTIONED)
    places = [*sheet.points[:6] + np.array([0, 0.58 * sheet.radius]), sheet.points[1] + 0.76 * sheet.radius]
    for (x, y), colour in zip(places, [*LIGHT.groups[:6], LIGHT.groups[1]], strict=True):
        assert channels(int(pixels[int(y), int(x)])) == pytest.approx(channels(colour), abs=3)


def test_svg_holds_names_and_legend_as_text(ring, tmp_path):
    export_figure(ring, tmp_path / "figure.svg", EVERY_MARK, CAPTIONED)
    tree = ElementTree.parse(tmp_path / "figure.svg")
    texts = {text.text for text in tree.findall(".//{*}text")}
    assert {*NAMES, EVERY_MARK.text, *(mark.label for mark in EVERY_MARK.marks)} <= texts
    assert not tree.findall(".//{*}image")


def test_control_characters_do_not_break_the_svg(ring, tmp_path):
    export_figure(
        replace(ring, graph=ring.graph.renamed(["a\x00\nb\ud800", *NAMES[1:]])), tmp_path / "figure.svg"
    )
    assert "a b " in {text.text for text in ElementTree.parse(tmp_path / "figure.svg").findall(".//{*}text")}


@needs_poppler
def test_pdf_is_vectors_with_real_text(ring, tmp_path):
    export_figure(ring, tmp_path / "figure.pdf", EVERY_MARK, CAPTIONED)
    text = run("pdftotext", "figure.pdf", "-", folder=tmp_path)
    assert [name for name in NAMES if name not in text] == []
    assert b"/Subtype /Image" not in (tmp_path / "figure.pdf").read_bytes()
    assert_shows_the_groups(tmp_path / "figure.pdf", ring)


@needs_tex
@needs_poppler
def test_tikz_compiles_with_its_text_colours_and_shapes(ring, tmp_path):
    export_figure(ring, tmp_path / "figure.tex", EVERY_MARK, CAPTIONED)
    assert "(1 page" in run(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "figure.tex", folder=tmp_path
    )
    text = run("pdftotext", "figure.pdf", "-", folder=tmp_path).replace(" ", "")
    assert [name for name in NAMES[1:3] + NAMES[4:6] if name not in text] == []
    assert_shows_the_groups(tmp_path / "figure.pdf", ring)


@needs_tex
def test_the_bare_picture_compiles_in_a_plain_article_with_any_letters(ring, tmp_path):
    letters = "".join(
        map(chr, [*range(33, 127), *range(0xA0, 0x250), *range(0x370, 0x400), *range(0x2010, 0x20A0)])
    )
    names = [letters[start::8] for start in range(8)]
    export_figure(replace(ring, graph=ring.graph.renamed(names)), tmp_path / "figure.tikz")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{figure.tikz}\end{document}"
    )
    assert "Output written" in run(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex", folder=tmp_path
    )


def test_tikz_names_its_nodes_and_styles(tmp_path):
    document = Document.of(Graph.from_edges([("a", "b")]), np.array([[0.0, 0], [1, 0]]))
    export_figure(document, tmp_path / "figure.tikz")
    source = (tmp_path / "figure.tikz").read_text()
    assert r"\path[edge] (a) -- (b);" in source
    assert "vertex/.style={circle" in source
    assert r"\documentclass" not in source


def test_mathematics_is_an_option():
    assert tex_text("$x_1$ & y") == r"\$x\_1\$ \& y"
    assert tex_text("$x_1$ & y", mathematics=True) == r"$x_1$ \& y"


@pytest.mark.parametrize("width", [160, 40])
def test_nothing_is_cut_at_the_edge(ring, tmp_path, width):
    export_figure(ring, tmp_path / "figure.png", EVERY_MARK, replace(CAPTIONED, width_mm=width))
    inked = pixels_of(tmp_path / "figure.png") != 0xFFFFFFFF
    assert inked.any()
    assert inked[2:-2, 2:-2].sum() == inked.sum()
    assert LONG in [
        text.line.text for text in compose(ring, EVERY_MARK, replace(CAPTIONED, width_mm=width)).texts
    ]


def test_png_has_the_size_background_and_greys_asked_for(ring, tmp_path):
    options = FigureOptions(width_mm=127, dpi=100, background="transparent", greyscale=True)
    export_figure(
        replace(ring, graph=ring.graph.renamed("abcdefgh")), tmp_path / "figure.png", EVERY_MARK, options
    )
    pixels = pixels_of(tmp_path / "figure.png")
    assert (pixels.shape[1], pixels[0, 0]) == (500, 0)
    assert np.array_equal(pixels & 255, pixels >> 16 & 255)


def test_highlights_differ_in_shape_as_well_as_in_colour(ring):
    picture = Picture("", "", tuple(marks.Rings(tone.name, [tone.value], tone) for tone in Tone))
    shapes = compose(ring, picture, FigureOptions(legend=False)).shapes
    assert len({part.shape for part in shapes if isinstance(part, Glyphs) and not part.are_vertices}) == len(
        Tone
    )


@pytest.mark.parametrize("n", [500, 70_000])
def test_deleting_a_vertex_leaves_the_size_of_the_others(n):
    points = np.random.default_rng(0).random((n, 2)) * np.sqrt(n)
    before, after = (typical_spacing(points[cut:]) for cut in (0, 1))
    assert after == pytest.approx(before, rel=0.03)
    assert 0.2 < before < 0.45  # a quarter of uniform points have a neighbour within 0.30


def test_labels_never_overlap_in_a_crowd():
    graph = Graph.from_pairs(200, [], [f"vertex {number}" for number in range(200)])
    document = Document.of(graph, np.random.default_rng(0).random((200, 2)))
    boxes = [
        (t.left + 1, t.y - 4, t.left + t.width - 1, t.y + 4)
        for t in compose(document, Picture("", ""), FigureOptions()).texts
    ]
    assert 40 < len(boxes) < 200
    for index, (left, top, right, bottom) in enumerate(boxes):
        assert not any(left < r and l < right and top < b and t < bottom for l, t, r, b in boxes[:index])  # noqa: E741
    assert len(compose(document, Picture("", ""), FigureOptions(labels="all")).texts) == 200


@pytest.mark.parametrize("ratio", [1, 2])
def test_the_compiled_rasteriser_draws_what_qt_draws(ring, ratio):
    ring = ring.having({SHAPE: np.arange(8) % len(SHAPES), DASH: np.array([0, 1, 2, 0, 0, 0, 0, 0])})
    sheet = replace(compose(ring, EVERY_MARK, FigureOptions()), texts=[])
    sheet.points = (np.floor(sheet.points * ratio * 1.2 - 150) + 0.5) / ratio  # partly off the sheet
    ours, theirs = (
        draw(sheet, ratio).view(np.uint8).astype(int) for draw in (painter.rasterise, painter.painted)
    )
    assert np.abs(ours - theirs).sum() < 0.05 * (255 - theirs).sum()


@pytest.mark.parametrize("kind", ["svg", "pdf", "png", "tex"])
@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_extent_are_exported(tmp_path, kind, n):
    export_figure(Document.of(Graph.from_pairs(n, []), np.zeros((n, 2))), tmp_path / f"figure.{kind}")
    content = (tmp_path / f"figure.{kind}").read_bytes()
    assert content.startswith({"svg": b"<?xml", "pdf": b"%PDF", "png": b"\x89PNG", "tex": b"\\doc"}[kind])
    assert kind in ("pdf", "png") or b"nan" not in content


def test_a_worker_leaves_a_large_figure_to_a_child_process_that_it_can_stop(ring, tmp_path, monkeypatch):
    export_figure(ring, tmp_path / "here.png", EVERY_MARK)
    monkeypatch.setattr("explorer.figure.export.MOST_ELEMENTS_IN_PROCESS", 0)
    monkeypatch.setattr(painter, "png_bytes", None)
    progress = Progress()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(export_figure, ring, tmp_path / "there.png", EVERY_MARK).result()
        progress.cancel()
        with pytest.raises(Cancelled):
            pool.submit(child.call, time.sleep, 600, progress=progress).result()
    assert np.array_equal(pixels_of(tmp_path / "here.png"), pixels_of(tmp_path / "there.png"))


def test_a_refused_export_leaves_the_old_file(ring, tmp_path):
    (tmp_path / "figure.png").write_text("old")
    with pytest.raises(LimitError, match="pixels"):
        export_figure(ring, tmp_path / "figure.png", options=FigureOptions(2000, 2000, dpi=2400))
    with pytest.raises(ExplorerError, match=r"\.svg"):
        export_figure(ring, tmp_path / "figure.jpg")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("figure.png", "old")]


def test_each_primitive_inks_its_own_bounds_also_when_pasted(ring):
    drawing = compose(ring, EVERY_MARK, FigureOptions())
    triangle = Curves.polygons([np.array([[0, 0.3], [2, 0.3], [1, -0.9]])])
    rich = Text(50, 50, Line("ab", (Run("a"), Run("b", 0.6, triangle)), 2.6), 20, 0)
    parts = [replace(drawing, shapes=[part], texts=[]) for part in drawing.shapes] + [Sheet(texts=[rich])]
    for part in parts:
        sheet = Sheet(700, 700, None, np.zeros((3, 2)))
        sheet.paste(part, np.array([30.0, 40.0]))
        y, x = np.nonzero(painter.painted(sheet, 1))
        margins = (sheet.bounds() - [[x.min(), y.min()], [x.max() + 1, y.max() + 1]]) * [[-1], [1]]
        assert margins.min() > -2
        assert margins.max() < 16
        assert sheet.bounds() == pytest.approx(part.bounds() + np.array([30, 40]))
