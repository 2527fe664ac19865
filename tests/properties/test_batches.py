"""The kernels on bit rows, the values without witnesses, and the inclusions, against the table's answers."""

import math
from functools import cache

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.classes.free_of import pattern_named
from explorer.algorithms.small import classes
from explorer.algorithms.small.batch import Batch
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, batches
from explorer.properties.inclusions import INCLUSIONS, implied, smallest
from explorer.query.patterns import free_of
from explorer.runtime.progress import UNWATCHED
from tests.samples import all_graphs, shuffled


def random_graph(n, m, seed=0):
    return Graph.from_networkx(nx.gnm_random_graph(n, m, seed))


SMALL = [shuffled(graph, 0) for graph in all_graphs(5) + all_graphs(7)[52::23]]
CONNECTED = all_graphs(7, connected=True)


def by_kernel(kernel, graph):
    (value,) = kernel.values(Batch.of([graph]), np.arange(1), UNWATCHED)
    return None if math.isnan(value) else value


@pytest.fixture
def interpreted(monkeypatch):
    """Compiling all kernels takes a minute; benchmarks/filters.py checks them compiled."""
    monkeypatch.setattr("explorer.runtime.compiled.mode", "interpreted")


@pytest.mark.parametrize("name", batches.KERNELS)
def test_each_kernel_gives_the_value_of_its_property(name, interpreted):
    kernel, row = batches.KERNELS[name], PROPERTIES[name]
    largest = [Graph.from_networkx(nx.cycle_graph(kernel.most))] if kernel.most > 32 else []
    for graph in SMALL + largest:
        expected = row.value(graph)
        assert by_kernel(kernel, graph) == (expected and float(expected)), graph.edges


def test_planarity_on_bit_rows_near_the_threshold(interpreted):
    graphs = [nx.gnm_random_graph(n, n + 4 + seed % 5, seed) for n in (8, 10, 13) for seed in range(25)]
    found = [by_kernel(classes.planar, Graph.from_networkx(graph)) for graph in graphs]
    assert found == [nx.is_planar(graph) for graph in graphs]
    assert 15 < sum(found) < 60


@pytest.mark.parametrize("name", ["claw", "2K2", "P4", "K1"])
def test_free_of_on_bit_rows(name, interpreted):
    row = free_of(name, pattern_named(name))
    assert [by_kernel(row.bitwise, graph) for graph in SMALL] == [row.value(graph) for graph in SMALL]


@pytest.mark.parametrize(
    "name", [name for name, row in PROPERTIES.items() if row.bare and row.part != "classes"]
)
def test_the_bare_value_is_that_of_the_answer(name):
    row = PROPERTIES[name]
    larger = [random_graph(n, m) for n, m in ((0, 0), (30, 33), (45, 44), (45, 130), (300, 320))]
    larger += map(Graph.from_networkx, (nx.heawood_graph(), nx.cycle_graph(260), nx.path_graph(50)))
    for graph in SMALL + (larger if "bare" in row.bare.__module__ else []):
        if graph.n >= row.least_vertices:
            assert row.value(graph) == row.answer(graph).value, graph.edges


def test_a_batch_gives_its_graphs_back():
    for graphs in ([random_graph(62, 900)], [random_graph(7, seed % 22, seed) for seed in range(150)]):
        assert list(Batch.of(graphs).graphs(np.arange(len(graphs)))) == graphs


@cache
def members(name):
    return {place for place, graph in enumerate(CONNECTED) if PROPERTIES[name].value(graph)}


@pytest.mark.parametrize(("inner", "outer"), INCLUSIONS)
def test_each_inclusion_holds_up_to_seven_vertices(inner, outer):
    assert members(inner)
    assert all(PROPERTIES[outer].value(CONNECTED[place]) for place in members(inner))


def test_the_smallest_classes_and_what_follows():
    assert smallest(["connected", "tree", "bipartite", "interval", "chordal"]) == ["tree", "interval"]
    assert smallest(["connected", "planar"]) == ["connected", "planar"]
    known = implied({"helly": True, "bipartite": False})
    assert (known["weakly_modular"], known["tree"], known.get("chordal")) == (True, False, None)
