from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.distances import METHODS, diameter, eccentricities, narrowing, summarise
from explorer.formats import read_document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.distances.plain_bfs import (
    all_distances,
    assert_diameter,
    member,
    side_by_side,
    true_eccentricities,
)
from tests.samples import all_graphs, expected_values

GENERAL_METHODS = ("auto", "bfs", "bounds")
MIDDLE_SIZED = [
    ("grid", 30, 26),
    ("torus", 25, 31),
    ("barabasi_albert", 900, 3),
    ("cubic", 1200),
    ("delaunay", 900),
    ("apollonian", 600),
    ("chromatic_king", 12, 14, 3),
    ("crown", 1500),
    ("cone", 700, 3),
    ("petersen", 300, 1),
    ("hypercube", 9),
    ("random", 900, 700),
    ("random", 300, 9000),
    ("cycle", 601),
    ("wheel", 700),
    ("complete", 70),
    ("path", 700),
]


def test_every_graph_up_to_six_vertices():
    for graph in all_graphs(6):
        distance = all_distances(graph)
        assert eccentricities(graph).values.tolist() == true_eccentricities(distance).tolist()
        for method in GENERAL_METHODS:
            assert_diameter(diameter(graph, method), distance)


@pytest.mark.parametrize("recipe", MIDDLE_SIZED, ids=str)
def test_middle_sized_graphs(recipe, monkeypatch):
    graph = member(*recipe)
    distance = all_distances(graph)
    for threshold in (1, graph.n + 1):
        monkeypatch.setattr(narrowing, "VERTICES_WORTH_RENUMBERING", threshold)
        assert eccentricities(graph).values.tolist() == true_eccentricities(distance).tolist()
        for method in GENERAL_METHODS:
            assert_diameter(diameter(graph, method), distance)


def test_components_of_every_size():
    sizes = [member("torus", 20, 30), member("cubic", 400), member("cycle", 500), member("random", 700, 300)]
    graph = side_by_side(*sizes)
    distance = all_distances(graph)
    assert eccentricities(graph).values.tolist() == true_eccentricities(distance).tolist()
    for method in METHODS:
        assert_diameter(diameter(graph, method), distance)


def test_two_cycles_are_not_one():
    graph = side_by_side(member("cycle", 900), member("cycle", 700))
    assert diameter(graph).value is None
    assert np.bincount(eccentricities(graph).values)[[350, 450]].tolist() == [700, 900]


@pytest.mark.parametrize("method", METHODS)
def test_no_vertices(method):
    graph = Graph.from_pairs(0, [])
    found = diameter(graph, method)
    assert (found.value, found.pair) == (None, None)
    assert len(eccentricities(graph).values) == 0


def test_many_vertices_without_edges():
    graph = Graph.from_pairs(5000, [])
    assert diameter(graph).pair == (0, 1)
    assert not eccentricities(graph).values.any()


def test_wrong_arguments_are_named():
    graph = Graph.from_networkx(nx.path_graph(3))
    with pytest.raises(ExplorerError, match="no method is called 'quick'"):
        diameter(graph, "quick")
    with pytest.raises(ExplorerError, match="seed"):
        diameter(graph, "bipartite", seed=-1)


@pytest.mark.parametrize("measure", [diameter, eccentricities])
def test_the_range_narrows_to_the_diameter(measure):
    graph, ranges = member("delaunay", 1500), []
    measure(graph, on_range=lambda known: ranges.append(known.diameter))
    lows, highs = map(list, zip(*ranges, strict=True))
    assert lows == sorted(lows)
    assert highs == sorted(highs, reverse=True)
    assert lows[0] < highs[0]
    assert lows[-1] == highs[-1] == diameter(graph, "bfs").value


@pytest.mark.parametrize("family", ["delaunay", "barabasi_albert", "tree"])
def test_the_diameter_its_path_and_the_radius_come_before_the_rest(family, monkeypatch):
    monkeypatch.setattr("explorer.algorithms.distances.auto.VERTICES_WORTH_A_PREVIEW", 0)
    graph, heard = member(family, 1500), []
    distance = all_distances(graph)
    truth = true_eccentricities(distance)
    found = eccentricities(graph, on_range=heard.append)
    assert found.values.tolist() == truth.tolist()
    for known in heard:
        assert known.diameter[0] <= truth.max() <= known.diameter[1]
        assert known.radius[0] <= truth.min() <= known.radius[1]
    assert heard[-1].radius == (truth.min(), truth.min())
    path = heard[-1].diametral_path.tolist()
    assert all(graph.has_edge(*step) for step in pairwise(path))
    assert len(path) - 1 == truth.max() == distance[path[0], path[-1]]


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize("reports_before", [0, 14])
def test_cancelling_stops_at_the_next_report(method, reports_before):
    reports = []

    def listen(fraction, text):
        reports.append(fraction)
        if len(reports) > reports_before:
            progress.cancel()

    progress = Progress(listen)
    with pytest.raises(Cancelled):
        diameter(member("torus", 101, 101), method, progress=progress)
    assert len(reports) == reports_before + 1
    assert all(0 <= fraction <= 1 for fraction in reports)


def test_the_number_of_cores_changes_nothing(monkeypatch):
    graph, results = member("cubic", 6000), set()
    for cores in (1, 2, 7):
        monkeypatch.setattr("explorer.algorithms.distances.bit_parallel.usable_cores", lambda c=cores: c)
        results.add((diameter(graph), eccentricities(graph).values.tobytes()))
    assert len(results) == 1


@pytest.mark.parametrize(
    "recipe", [("grid", 70, 60), ("crown", 5000), ("cone", 5000, 3), ("tree", 5000, 9)], ids=str
)
def test_a_few_searches_do_where_bounds_are_tight(recipe):
    count, noun = diameter(member(*recipe)).remark.split(" ", 1)
    assert noun == "searches."
    assert int(count) <= 10


@pytest.mark.parametrize(
    "name", ["karate.gml", "power_grid.gml", "netscience.gml", "PGPgiantcompo.graph", "jazz.graph"]
)
def test_real_networks(corpus, name):
    expected = next(row for row in expected_values(corpus) if row["file"] == name)
    graph = read_document(corpus / name).graph
    largest = summarise(graph).components[0]
    assert (largest.diameter, largest.radius) == (int(expected["diameter"]), int(expected["radius"]))
    assert diameter(graph).value == (largest.diameter if expected["components"] == "1" else None)
