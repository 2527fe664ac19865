"""A new number or class is one row and one function, and then it is everywhere."""

import json
import time
from functools import partial

import networkx as nx
import numpy as np
import pytest

import explorer
from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.witnesses import VertexSet
from explorer.cli import main
from explorer.explain.highlights import analysed_picture, highlight_named
from explorer.figure.marks import Rings
from explorer.properties import PROPERTIES, Cost, Property
from tests.ui.conftest import app, start_window  # noqa: F401


def odd_vertices(graph, progress):
    odd = np.flatnonzero(graph.degrees % 2)
    return Answer.exactly(len(odd), VertexSet("These have odd degree.", odd))


def hubbed(graph, progress):
    hubs = np.flatnonzero(graph.degrees == graph.n - 1)
    return Answer.exactly(len(hubs) > 0, VertexSet("These are joined to all.", hubs))


def narrowing(graph, progress):
    yield Answer(1, 9)
    yield Answer(2, 5)
    while True:
        progress.check()


@pytest.fixture(autouse=True)
def made_up(monkeypatch):
    for row in (
        Property("oddness", "Oddness", "How many degrees are odd.", odd_vertices, Cost.COUNT),
        Property("hubbed", "Hubbed", "Some vertex is joined to all.", hubbed, Cost.COUNT, noun="hubbed"),
    ):
        monkeypatch.setitem(PROPERTIES, row.name, row)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text("a b\nb c\n")
    (tmp_path / "three.g6").write_text("Bg\nBw\nCh\n")

    def command(line):
        assert main(line.split()) == 0
        return capsys.readouterr().out

    return command


def test_the_commands_know_them(run, tmp_path):
    listed = [json.loads(line) for line in run("properties --json").splitlines()]
    assert listed[-2:] == [
        {"name": "oddness", "type": "number", "definition": "How many degrees are odd."},
        {"name": "hubbed", "type": "class", "definition": "Some vertex is joined to all."},
    ]
    report = json.loads(run("analyse path.txt --json --only oddness,hubbed"))
    witness = {"kind": "set", "text": "These have odd degree.", "vertices": ["a", "c"]}
    assert report["properties"] == {"oddness": {"value": 2, "lower": 2, "upper": 2, "witness": witness}}
    assert report["classes"]["hubbed"]["member"] is True
    assert report["classes"]["hubbed"]["certificate"]["vertices"] == ["b"]
    lines = [" ".join(line.split()) for line in run("analyse path.txt --only all").splitlines()]
    assert {"oddness 2 These have odd degree.", "hubbed yes These are joined to all."} <= set(lines)
    assert run("filter three.g6 --where hubbed&oddness==2") == "Bg\n"
    for name, caption in (("oddness", "Oddness: 2"), ("hubbed", "This graph is hubbed")):
        run(f"export path.txt -o {name}.svg --show {name} --caption")
        assert caption in (tmp_path / f"{name}.svg").read_text()


def test_the_picture_is_that_of_the_witness():
    picture = analysed_picture(explorer.Graph.from_edges(["ab", "bc"]), [highlight_named("oddness")])
    assert [list(mark.vertices) for mark in picture.marks if isinstance(mark, Rings)] == [[0, 2]]


def test_the_panel_knows_them(app):  # noqa: F811
    app.open(nx.star_graph(3))
    for name, title in (("oddness", "Oddness: 4"), ("hubbed", "This graph is hubbed")):
        app.press(app.panel.verdicts[name])
        assert app.tab.caption_title.text() == title
        assert app.tab.presenter.picture.marks
    assert app.panel.verdicts["oddness"].text() == "Oddness: 4"


def test_plain_analysis_computes_only_its_own():
    report = explorer.analyse(nx.path_graph(3))
    assert "properties" not in report
    assert len(report["classes"]) == 18


def test_cheaper_properties_get_a_head_start(monkeypatch):
    events = []

    def find(name, graph, progress):
        events.append(name)
        time.sleep(0.01)
        events.append(name)
        return Answer.exactly(0)

    for name, cost in zip("abc", (Cost.LINEAR, Cost.POLYNOMIAL, Cost.SEARCH), strict=True):
        monkeypatch.setitem(PROPERTIES, name, Property(name, name, "", partial(find, name), cost))
    explorer.analyse(nx.path_graph(3), only="c,b,a")
    assert events == list("aabbcc")


def test_time_running_out_leaves_the_best_range(monkeypatch):
    monkeypatch.setitem(PROPERTIES, "hard", Property("hard", "Hard", "", narrowing, Cost.SEARCH))
    found = explorer.measure(nx.path_graph(3), "hard", time_limit=0.01)
    assert (found.value, found.lower, found.upper) == (None, 2, 5)
    report = explorer.analyse(nx.path_graph(3), only="hard,ω", time_limit=0.3)["properties"]
    assert (report["hard"]["upper"], report["clique_number"]["value"]) == (5, 2)


@pytest.mark.parametrize("graph", [nx.empty_graph(0), nx.empty_graph(2), nx.house_graph()])
def test_every_row_can_be_written_and_drawn(graph):
    graph = explorer.Graph.from_networkx(graph)
    report = json.loads(json.dumps(explorer.analyse(graph, only="all"), allow_nan=False))
    assert {*report["classes"], *report["properties"]} == set(PROPERTIES)
    assert all(entry["witness"]["kind"] for entry in report["properties"].values())
    for name, row in PROPERTIES.items():
        assert row.value(graph.renamed(graph.names)) == row.answer(graph).value, name
        assert analysed_picture(graph, [highlight_named(name)]).title
