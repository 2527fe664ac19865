"""Figures of several panels, and slides."""

import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from explorer.explain.walkthroughs import walk_through
from explorer.figure.export import export_figure, export_slides
from explorer.figure.marks import Badges, Picture, Rings, Tone
from explorer.figure.page import POINTS_PER_MM, FigureOptions, compose
from explorer.figure.slides import slides
from explorer.model.annotations import FigureStyle
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import LABEL
from explorer.runtime.errors import LimitError
from tests.figure.test_export import needs_poppler, needs_tex, run

pytestmark = pytest.mark.usefixtures("qapp")


def polygon(n, radius):
    angles = 2 * np.pi * np.arange(n) / n
    graph = Graph.from_networkx(nx.cycle_graph(n))
    return Document.of(graph, radius * np.column_stack((np.cos(angles), np.sin(angles))))


HEXAGON = polygon(6, 1)
THREE = Picture(
    "",
    "",
    panels=(
        Picture("", "", (Rings("Ends", [0], Tone.RED), Rings("Both", [2], Tone.BLUE))),
        Picture("Second", "Why.", (Rings("Middles", [1], Tone.RED), Rings("Both", [3], Tone.BLUE))),
        Picture(
            "Larger", "", (Rings("Ends", [0], Tone.RED), Rings("Both", [2], Tone.BLUE)), None, polygon(6, 2)
        ),
    ),
)


def words(sheet):
    return [text.line.text for text in sheet.texts if text.vertex is None]


def sizes(sheet):
    return [pdist(part).max() for part in sheet.points.reshape(-1, 6, 2)]


def test_panels_share_a_scale_a_row_and_a_legend():
    sheet = compose(HEXAGON, THREE, FigureOptions())
    assert np.divide(sizes(sheet), sizes(sheet)[0]) == pytest.approx([1, 1, 2])
    assert np.ptp(sheet.points.reshape(3, 6, 2).mean(axis=1)[:, 1]) < 1e-9
    assert words(sheet) == ["(a)", "(b) Second", "(c) Larger", "(a, c) Ends", "Both", "(b) Middles"]
    assert sheet.width == pytest.approx(160 * POINTS_PER_MM, abs=1)
    assert words(compose(HEXAGON, THREE, FigureOptions(caption=True, legend=False)))[3:] == ["(b) Why."]
    assert np.ptp(sizes(compose(HEXAGON, THREE, FigureOptions(one_scale=False)))) < 1e-9


@pytest.mark.parametrize(
    ("count", "columns", "rows"), [(1, 0, 1), (4, 0, 2), (5, 2, 3), (2, 9, 1), (26, 7, 4)]
)
def test_panels_do_not_overlap_and_stay_on_the_paper(count, columns, rows):
    figure = Picture("", "", panels=(Picture("A title of some length", ""),) * count)
    sheet = compose(HEXAGON, figure, FigureOptions(columns=columns))
    middles = sheet.points.reshape(count, 6, 2).mean(axis=1)
    assert len(np.unique(middles[:, 1].round(6))) == rows
    assert (pdist(middles) > sizes(sheet)[0]).all()
    low, high = sheet.bounds()
    assert (low >= 0).all()
    assert (high <= (sheet.width, sheet.height)).all()


def test_there_are_no_more_panels_than_letters():
    with pytest.raises(LimitError, match="limit of 26"):
        compose(HEXAGON, Picture("", "", panels=THREE.panels * 9), FigureOptions())


@needs_tex
@needs_poppler
def test_the_letters_land_alike_in_tikz_and_pdf(tmp_path):
    export_figure(HEXAGON, tmp_path / "qt.pdf", THREE)
    export_figure(HEXAGON, tmp_path / "tikz.tex", THREE)
    nodes = re.findall(r"\] \((\w+)\) at", (tmp_path / "tikz.tex").read_text())
    assert sorted(nodes) == [f"{letter}{vertex}" for letter in "abc" for vertex in range(6)]
    run("pdflatex", "-halt-on-error", "tikz.tex", folder=tmp_path)
    places = []
    for name in ("qt.pdf", "tikz.pdf"):
        found = run("pdftotext", "-bbox", name, "-", folder=tmp_path)
        places.append(np.array(re.search(r'xMin="(\S+)" yMin="(\S+)".*>\(a\)<', found).groups(), float))
    assert places[0] == pytest.approx(places[1], abs=5)


def test_the_graph_stands_still_on_slides_whatever_sticks_out():
    part = Document.of(HEXAGON.graph.induced(np.arange(3)), HEXAGON.points[:3])
    steps = [
        Picture("Plain", "Short."),
        Picture("Long " * 30, "word " * 250, (Badges("A badge", [0], ["sticks far out to one side"]),)),
        Picture("A part", "", document=part),
    ]
    pages = slides(HEXAGON, steps, FigureOptions())
    for page in pages:
        assert np.array_equal(page.points, pages[0].points[: len(page.points)])
        assert (page.radius, page.width / page.height) == (pages[0].radius, pytest.approx(16 / 9))
        boxes = np.array([text.box for text in page.texts])
        assert (boxes >= 0).all()
        assert (boxes[:, :2] + boxes[:, 2:] <= (page.width, page.height)).all()


@needs_poppler
def test_slides_are_one_pdf_of_equal_pages(tmp_path):
    steps = walk_through(HEXAGON, "bipartite")
    export_slides(HEXAGON, steps, tmp_path / "s.pdf", replace(FigureOptions(), height_mm=120))
    found = re.findall(r"size: +([\d.]+) x ([\d.]+)", run("pdfinfo", "-l", "99", "s.pdf", folder=tmp_path))
    assert np.array(found, float) * 25.4 / 72 == pytest.approx(np.tile([160, 120], (len(steps), 1)), abs=0.5)
    pages = run("pdftotext", "s.pdf", "-", folder=tmp_path).split("\f")
    assert all(step.title in " ".join(page.split()) for step, page in zip(steps, pages[:-1], strict=True))


def test_a_name_in_print_rather_lies_on_grey_edges_than_on_the_input_and_cuts_none():
    angles = np.radians([0, *range(30, 331, 20)])
    rim = np.column_stack((np.cos(angles), np.sin(angles)))
    star = Graph.from_pairs(len(rim) + 1, [(0, leaf + 1) for leaf in range(len(rim))])
    document = Document.of(star, np.vstack(([0, 0], rim)), marked=np.arange(2))
    labels = np.array(["mm", *[""] * len(rim)], object)
    document = replace(document.having({LABEL: labels}), figure=FigureStyle("serif", 10, "dots"))
    sheet = compose(document, Picture("", ""), FigureOptions(legend=False))
    (name,) = sheet.texts
    assert name.x < sheet.points[0, 0] or abs(name.y - sheet.points[0, 1]) > name.half[1]
    assert name.backing is None
