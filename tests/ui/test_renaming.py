"""Only a change of the graph restarts the analysis."""

import networkx as nx
import pytest

from explorer.model.edits import structure
from explorer.model.graph import Graph
from explorer.model.quoting import Nameless
from explorer.properties.scheduler import analyse, tasks_named
from explorer.ui import live_analysis


@pytest.fixture
def started(monkeypatch):
    tasks, real = [], live_analysis.findings
    monkeypatch.setattr(
        live_analysis, "findings", lambda graph, task, *more: tasks.append(task) or real(graph, task, *more)
    )
    return tasks


def test_renaming_keeps_the_analysis_and_its_texts_follow(app, started):
    app.open(nx.cycle_graph(5), highlights=("class:bipartite",))
    distances, before = app.tab.live.analysis.distances, app.tab.caption.text()
    started.clear()
    app.model.edit(lambda document, _: structure.rename(document, 1, "Zoë"))
    app.settle()
    assert app.tab.live.analysis.distances is distances
    assert "Zoë" in app.tab.caption.text()
    classes = app.tab.live.analysis.to_json()["classes"]
    assert classes == analyse(app.model.graph, classes).to_json()["classes"]
    app.do("undo")
    assert (app.tab.caption.text(), started) == (before, [])
    app.do("add vertex")
    assert "distances" in started


@pytest.mark.parametrize(
    "graph", [nx.petersen_graph(), nx.house_graph(), nx.star_graph(3), nx.empty_graph(2)]
)
def test_every_property_says_the_same_when_the_names_are_filled_in_afterwards(graph):
    graph = Graph.from_networkx(nx.relabel_nodes(graph, lambda vertex: rf"\1 v{vertex}"))
    tasks = [task for task in tasks_named(["all"]) if task != "colouring"]
    afterwards = analyse(Nameless(graph.indptr, graph.indices), tasks).named_as(graph)
    assert afterwards.to_json() == analyse(graph, tasks).to_json()
