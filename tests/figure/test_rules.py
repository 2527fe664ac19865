"""The three geometric rules of a picture, checked on the finished sheet by geometry of its own."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import shapely
from scipy.spatial import ConvexHull, KDTree

from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.layout import layout
from explorer.explain.gallery import EXAMPLES
from explorer.explain.highlights import analysed_picture
from explorer.figure.curves import Curves, corners
from explorer.figure.labels import add_labels
from explorer.figure.marks import Badges, Lines, Picture, Region, Rings, Tone
from explorer.figure.page import FigureOptions, compose, shown_document
from explorer.figure.palette import LIGHT
from explorer.figure.projection import View, clearance_in, extent, project
from explorer.figure.routes import ALL_STRAIGHT, load_detours, pair_keys
from explorer.figure.scene import SMALLEST_OUTLINED_RADIUS
from explorer.figure.sheet import Glyphs, Paths, Strokes
from explorer.figure.staging import build_scene
from explorer.figure.text import font_width
from explorer.formats import read_document
from explorer.model.document import Document
from explorer.model.graph import Graph

CORPUS = Path(os.environ.get("EXPLORER_CORPUS", "absent"))
FILES = (
    [row.split("\t")[0] for row in (CORPUS / "expected.tsv").read_text().splitlines()[1:]]
    if CORPUS.is_dir()
    else []
)
CASES = [
    *(("gallery", example.name) for example in EXAMPLES),
    *(("random", seed) for seed in range(12)),
    *(("corpus", name) for name in FILES),
]


def with_balls(document):
    """Three balls around vertices near each other, which overlap, and the other kinds of mark."""
    graph = document.graph
    hub = int(np.argmax(graph.degrees))
    centres = [*graph.neighbours(hub)[:2].tolist(), hub]
    balls = [np.flatnonzero(((far := distances_from(graph, centre)) >= 0) & (far <= 1)) for centre in centres]
    marks = [Region(f"set {index}", ball, Tone.nth(index)) for index, ball in enumerate(balls)]
    marks += [Rings("", centres, Tone.RED), Badges("", centres, ["x"] * len(centres))]
    return document, (*marks, Lines("edge or not", [(0, graph.n - 1)], Tone.PURPLE, absent=True))


@cache
def scene_of(kind, name):
    if kind == "gallery":
        document = next(example for example in EXAMPLES if example.name == name).document()
        picture = analysed_picture(document.graph, document.highlights)
        document, marks = shown_document(document, picture), picture.marks
    elif kind == "random":
        random, n = np.random.default_rng(name), 8 + 5 * name
        names = [str(vertex) + "vertex"[: random.integers(7) * (name % 3)] for vertex in range(n)]
        graph = Graph.from_networkx(nx.gnm_random_graph(n, 2 * n, seed=name)).renamed(names)
        # On a grid many vertices stand in a row; elsewhere, none do.
        cells = np.column_stack(np.divmod(random.permutation(3 * n)[:n], int(2 * n**0.5)))
        document, marks = with_balls(Document.of(graph, cells + name % 2 * random.uniform(-0.3, 0.3, (n, 2))))
    else:
        document = read_document(CORPUS / name)
        if document.positions is None:
            document = document.placed(layout(document.graph, "stress"))
        document, marks = with_balls(document)
    return build_scene(document, marks, LIGHT)


class Seen:
    """A scene on a canvas, with its vertices as shapes."""

    def __init__(self, scene, zoom):
        load_detours()
        view = View(900, 560).fitted(*extent(scene), 40, 130 / scene.spacing)
        hub = view.to_sheet(scene.points[np.argmax(scene.graph.degrees)])
        # Large graphs are zoomed until their vertices are more than specks.
        view = view.zoomed(1 if zoom == "whole" else max(2.5, 30 / (scene.spacing * view.scale)), *hub)
        self.scene, self.sheet = scene, project(scene, view, clearance_in(scene, view))
        add_labels(self.sheet, scene, font_width, confined=True)
        self.points = points = self.sheet.points
        self.shown = np.flatnonzero(((points > 0) & (points < (900, 560))).all(axis=1))
        self.bodies = np.empty(len(points), dtype=object)
        for glyphs in self.sheet.shapes:
            if isinstance(glyphs, Glyphs) and glyphs.are_vertices:
                at = np.intersect1d(glyphs.at, self.shown)
                if glyphs.shape == "circle":
                    self.bodies[at] = shapely.buffer(shapely.points(points[at]), glyphs.size, quad_segs=4)
                else:
                    self.bodies[at] = shapely.polygons(points[at, None] + corners(glyphs.shape, glyphs.size))
        self.tree = shapely.STRtree(self.bodies)
        self.index = KDTree(points)
        self.has_specks = self.sheet.radius < SMALLEST_OUTLINED_RADIUS

    def vertex_at(self, places):
        return self.index.query(places)[1]


def polylines(curves):
    return [curve_points.reshape(-1, 2) for curve_points in np.split(curves.sampled(16), curves.limits[1:-1])]


@pytest.fixture(
    scope="module", params=[(*case, zoom) for case in CASES for zoom in ("whole", "near")], ids=str
)
def seen(request):
    return Seen(scene_of(*request.param[:2]), request.param[2])


def test_the_three_rules(seen):
    check_sets(seen)
    check_edges(seen)
    check_names(seen)


def check_sets(seen):
    """What stands for a set touches its members and no other vertex. In overlaps, members show their sets."""
    regions = [mark for mark in seen.scene.marks if isinstance(mark, Region)]
    for region in regions:
        members = set(np.asarray(region.vertices).tolist()) & set(seen.shown.tolist())
        parts = [part for part in seen.sheet.shapes if part.name == (region.label or "region")]
        outlined, signed = set(), set()
        for part in parts:
            if isinstance(part, Glyphs):
                signed |= set(part.at.tolist())
            elif part.curves.closed:
                area = shapely.Polygon()
                for loop in polylines(part.curves):
                    area ^= shapely.make_valid(shapely.Polygon(loop)).buffer(0)
                outlined |= set(seen.tree.query(area, "intersects").tolist())
            else:
                # An arc's centre is where the normals at its ends meet, which for a cubic is near enough.
                signed |= set(seen.vertex_at([centre_of(line) for line in polylines(part.curves)]).tolist())
        assert outlined <= members
        if outlined:
            # A member can be missed only where an outsider lies right on it.
            assert all(len(seen.tree.query(seen.bodies[v], "dwithin", 2)) > 1 for v in members - outlined)
        overlaps = any(set(region.vertices) & set(other.vertices) for other in regions if other is not region)
        if overlaps or not outlined:
            places = lambda vertices: {tuple(seen.points[v]) for v in vertices}  # noqa: E731
            assert places(signed & set(seen.shown.tolist())) == places(members)


def centre_of(arc):
    fit = np.linalg.lstsq(
        np.column_stack((2 * (arc - arc[0]), np.ones(len(arc)))), ((arc - arc[0]) ** 2).sum(axis=1)
    )
    return fit[0][:2] + arc[0]


def check_edges(seen):
    """No edge, and no line of a highlight, passes through a vertex that is not its end."""
    if seen.has_specks:
        return
    lines, pairs = [], []
    for part in seen.sheet.shapes:
        if isinstance(part, Strokes) and part.points is None:
            lines += list(shapely.linestrings(seen.points[part.at]))
            pairs += part.at.tolist()
        elif isinstance(part, Paths) and not part.arrows and not part.curves.closed:
            tips = np.stack((part.curves.pieces[part.curves.limits[:-1], 0], part.curves.tips), axis=1)
            ends = seen.vertex_at(tips.reshape(-1, 2)).reshape(-1, 2)
            joins = np.isclose(tips, seen.points[ends]).all(axis=(1, 2))
            samples = part.curves.sampled(16)
            curve = np.repeat(np.arange(len(tips)), np.diff(part.curves.limits) * samples.shape[1])
            lines += list(shapely.linestrings(samples.reshape(-1, 2), indices=curve)[joins])
            pairs += ends[joins].tolist()
    assert len(pairs) >= seen.scene.graph.m
    pairs, radius = np.array(pairs), seen.sheet.radius
    line, vertex = seen.tree.query(lines, "intersects")
    # A vertex that overlaps an edge's end cannot be told from it in any case.
    apart = (
        np.linalg.norm(seen.points[pairs[line]] - seen.points[vertex, None], axis=2).min(axis=1)
        > 2 * radius + 1
    )
    through = np.unique(pair_keys(pairs[line[apart]]))
    # Vertices that overlap can make a wall. Only then may an edge find no way.
    assert set(through.tolist()) <= set(seen.sheet.routes.trapped.tolist())
    close = seen.tree.query(seen.bodies, "dwithin", 3)
    assert len(through) <= (0.05 * len(pairs) if (close[0] != close[1]).any() else 0)


def check_names(seen):
    """A name covers no vertex and no name. It is nearest to its own vertex, or has a leader line to it."""
    texts = [text for text in seen.sheet.texts if text.vertex is not None]
    boxes = [shapely.box(t.left, t.y - t.size / 2, t.left + t.width, t.y + t.size / 2) for t in texts]
    leaders = [curve[0, ::3] for part in seen.sheet.shapes if part.name == "leader" for curve in part.curves]
    centres = shapely.points(seen.points)
    for text, box in zip(texts, boxes, strict=True):
        covered = set(seen.tree.query(box, "intersects").tolist())
        if seen.has_specks:
            covered = {vertex for vertex in covered if not seen.scene.faded[vertex]}
        assert covered <= ({text.vertex} if text.inside else set()), text
        others = np.setdiff1d(
            seen.shown[~seen.scene.faded[seen.shown]] if seen.has_specks else seen.shown, [text.vertex]
        )
        own = box.distance(centres[text.vertex])
        if own >= shapely.distance(box, centres[others]).min(initial=np.inf):
            reach = seen.scene.halo(np.array([text.vertex]), seen.sheet.radius)[0]
            assert any(
                np.linalg.norm(start - seen.points[text.vertex]) < reach + 0.01
                and box.distance(shapely.Point(end)) < 5
                for start, end in leaders
            ), text
    overlapping = shapely.STRtree(boxes).query(boxes, "intersects") if boxes else np.zeros((2, 0))
    assert (overlapping[0] == overlapping[1]).all()


@pytest.mark.skipif(not FILES, reason="needs EXPLORER_CORPUS")
@pytest.mark.parametrize("name", ["us_airports.gexf", "miserables.json"])
def test_the_central_vertices_are_named(name):
    document = scene_of("corpus", name).document
    marks = analysed_picture(document.graph, ["periphery", "centre"]).marks
    texts = Seen(build_scene(document, marks, LIGHT), "whole").sheet.texts
    assert set(marks[1].vertices) <= {text.vertex for text in texts}


@pytest.mark.skipif(not FILES, reason="needs EXPLORER_CORPUS")
@pytest.mark.parametrize("name", ["us_airports.gexf", "miserables.json", "PGPgiantcompo.graph"])
def test_the_main_picture_shows_and_names_the_centre(name):
    document = scene_of("corpus", name).document
    picture = analysed_picture(document.graph, ["periphery", "centre", "cliques"])
    sheet, (periphery, centre, *cliques) = compose(document, picture, FigureOptions()), picture.marks
    assert set(centre.vertices) <= {text.vertex for text in sheet.texts}
    drawn = [part for part in sheet.shapes if getattr(part, "points", None) is None]
    if name == "miserables.json":  # four outlines would be a tangle
        labels = {clique.label for clique in cliques}
        assert {p.size for p in drawn if p.name in labels and p.curves.closed} == {0}
    else:  # among specks, no highlight hides its own vertex
        last = max(index for index, part in enumerate(drawn) if part.name == periphery.label)
        on_top = {v for part in drawn[last:] if part.name == "highlighted vertex" for v in part.at}
        assert on_top == {*periphery.vertices, *centre.vertices}


def test_the_checks_notice_a_wrong_picture(monkeypatch):
    scene = scene_of("random", 4)
    seen = Seen(scene, "whole")
    first, second = [text for text in seen.sheet.texts if not text.inside][:2]
    seen.sheet.texts[:] = [replace(first, vertex=(first.vertex + 1) % scene.graph.n), second]
    with pytest.raises(AssertionError):
        check_names(seen)
    monkeypatch.setattr("explorer.figure.clearance.free_routes", lambda *_: ALL_STRAIGHT)
    with pytest.raises(AssertionError):
        check_edges(Seen(scene, "whole"))
    hull = lambda members, *_: Curves.polygons([members[ConvexHull(members[:, :2]).vertices, :2]])  # noqa: E731
    monkeypatch.setattr("explorer.figure.clearance.outline", hull)
    with pytest.raises(AssertionError):
        check_sets(Seen(scene, "whole"))


@pytest.mark.parametrize(("last", "inside"), [("Tap", {"Tank", "x", "Tap"}), ("Valve", {"x"})])
def test_words_stand_all_inside_or_all_outside(last, inside):
    graph = Graph.from_edges([("Tank", "x"), ("x", last)])
    document = Document.of(graph, np.array([[0.0, 0], [1, 0], [2, 1]]))
    sheet = compose(document, Picture("", ""), FigureOptions())
    assert {text.line.text for text in sheet.texts if text.inside} == inside
