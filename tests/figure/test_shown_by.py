import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from explorer import formats
from explorer.algorithms.layout.by_columns import place_by
from explorer.cli import main
from explorer.figure.marks import Heat
from explorer.figure.palette import LIGHT, channels
from explorer.figure.sheet import Glyphs, Sheet
from explorer.figure.staging import build_scene
from explorer.model.annotations import ShownBy
from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError


def path_with(values, name="x"):
    graph = Graph.from_networkx(nx.path_graph(len(values)))
    points = np.column_stack((np.arange(graph.n), np.arange(graph.n) % 2)).astype(float)
    return Document.of(graph, points).having({attribute("vertex", name): np.array(values, object)})


def scene_of(values, marks=(), **shown_by):
    return build_scene(replace(path_with(values), shown_by=ShownBy(**shown_by)), marks, LIGHT)


def legend(scene):
    return [entry.label for entry in scene.legend]


@pytest.mark.parametrize(
    ("values", "entries"),
    [
        (["b", "a", "b", None], ["x: b", "x: a", "x: no value"]),
        ([10, 9, 9], ["x: 9", "x: 10"]),
        ([True, False, True], ["x: true", "x: false"]),
        ([0.5, 2.5, None, 0.5], ["x: no value", "x: 0.5", "x: 2.5"]),
        ([f"n{i}" for i in range(15)], [*(f"x: n{i}" for i in range(12)), "x: 3 more"]),
    ],
)
def test_each_vertex_looks_like_its_entry_in_the_legend(values, entries):
    scene = scene_of(values, colour="x")
    assert legend(scene) == entries
    assert sorted(np.concatenate([entry.members for entry in scene.legend])) == list(range(len(values)))
    assert len({entry.samples[0].colour for entry in scene.legend}) == len(entries)
    for entry in scene.legend:
        assert set(scene.fill[entry.members].tolist()) == {entry.samples[0].colour}


def test_many_numbers_run_along_the_ramp():
    scene = scene_of([-1e308, *range(20), 1e308, float("nan")], colour="x")
    assert legend(scene) == ["x: no value", "x: -1e+308 to 1e+308"]
    assert scene.fill[[0, 1, 21, 22]].tolist() == [
        LIGHT.heat(0),
        LIGHT.heat(0.5),
        LIGHT.heat(1),
        LIGHT.background,
    ]


def test_areas_grow_evenly():
    scene = scene_of([0, "5", 10, None], size="x")
    assert scene.size[1] ** 2 == pytest.approx((scene.size[0] ** 2 + scene.size[2] ** 2) / 2, rel=0.05)
    assert scene.size[3] < scene.size[0] < scene.size[2]
    assert legend(scene) == ["Size by x: 0 to 10", "Size by x: no value"]


def test_a_highlight_that_fills_the_vertices_has_the_colours_to_itself():
    assert legend(scene_of(["a", "b"], (Heat("Heat", np.arange(2)),), colour="x")) == ["Heat: 0 to 1"]


def test_export_shows_attributes_and_computed_columns(tmp_path, capsys):
    source, figure = str(tmp_path / "path.graphml"), str(tmp_path / "path.svg")
    formats.write_document(path_with(["Oslo", "Rome", "Bern"], "City"), source)
    flags = ["--label-by", "city", "--colour-by", "eccentricity", "--size-by", "degree"]
    assert main(["export", source, "-o", figure, *flags]) == 0
    assert {text.text for text in ElementTree.parse(figure).findall(".//{*}text")} == {
        *("Oslo", "Rome", "Bern", "Labels: City"),
        *("eccentricity: 1", "eccentricity: 2", "Size by degree: 1 to 2"),
    }
    for flags, cause in (
        (["--label-by", "town"], "They have: City, degree"),
        (["--size-by", "City"], "no numbers"),
    ):
        assert main(["export", source, "-o", figure, *flags]) != 0
        assert cause in capsys.readouterr().err


def test_a_map_is_true_at_its_middle_latitude():
    west, east, north = place_by(np.array([0.0, 2, 0]), np.array([60.0, 60, 61]), "map").positions
    assert east - west == pytest.approx([west[1] - north[1], 0])
    assert north[1] < west[1]
    with pytest.raises(ExplorerError, match="latitude"):
        place_by(np.array([60.0]), np.array([120.0]), "map")


@pytest.mark.parametrize("scale", ["equal", "square"])
def test_no_placed_vertex_hides_another(scale):
    across, up = np.random.default_rng(0).integers(3, size=(2, 60)).astype(float)
    across[:7] = np.nan
    placed = place_by(across, up, scale)
    apart = np.linalg.norm(placed.positions[:, None] - placed.positions, axis=2) + np.eye(60)
    assert (placed.missing, placed.shared) == (7, 53 - 9)
    assert apart.min() > 0.15
    assert placed.positions[:7, 1].min() > placed.positions[7:, 1].max()


@pytest.mark.parametrize("into", ["planar", "helly"])
def test_attributes_come_along_into_a_construction(into, tmp_path):
    source, built = str(tmp_path / "cycle.graphml"), str(tmp_path / "built.graphml")
    cycle = Document.of(Graph.from_networkx(nx.cycle_graph(4)))
    formats.write_document(cycle.having({attribute("vertex", "x"): np.array([5, 6, 7, 8], object)}), source)
    assert main(["embed", source, "-o", built, "--into", into]) == 0
    cells = formats.read_document(built).attributes("vertex")["x"].tolist()
    assert (cells[:4], set(cells[4:])) == ([5, 6, 7, 8], {None})


def test_a_crowd_of_different_looks_is_drawn_in_few_batches():
    numbers = np.random.default_rng(0).random((2, 4000))
    document = path_with(numbers[0].tolist()).having({attribute("vertex", "y"): numbers[1].astype(object)})
    scene = build_scene(replace(document, shown_by=ShownBy(colour="x", size="y")), (), LIGHT)
    parts = [
        part for layer in scene.layers for part in layer.draw(Sheet(radius=5)) if isinstance(part, Glyphs)
    ]
    assert len(parts) <= 80
    assert sum(map(len, parts)) == 4000
    for part in parts:
        assert scene.size[part.at] == pytest.approx(part.size / 5, rel=0.25)
        assert np.abs(np.array(channels(scene.fill[part.at])).T - channels(part.colour)).max() < 64


def test_exported_steps_keep_a_computed_column(tmp_path):
    source = str(tmp_path / "path.retract")
    formats.write_document(replace(path_with([0] * 5), shown_by=ShownBy(size="eccentricity")), source)
    assert main(["explain", source, "--algorithm", "ordering", "-o", str(tmp_path)]) == 0
    assert "Size by eccentricity: 2 to 4" in (tmp_path / "ordering-01.svg").read_text(encoding="utf-8")
