"""The numbers and the further classes agree with their definitions, and their witnesses hold."""

from collections import Counter

import pytest

from explorer.algorithms.invariants.elimination import EliminationGame, order_within
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, recognise
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.invariants.oracles import FURTHER_CLASSES, NUMBERS, Oracle
from tests.checkers import check
from tests.checkers.numbers import check_number
from tests.samples import all_graphs, shuffled

CONNECTED_MEMBERS = {
    "block": [1, 1, 2, 4, 9, 22, 59],
    "ptolemaic": [1, 1, 2, 5, 14, 47, 170],
    "distance_hereditary": [1, 1, 2, 6, 18, 73, 308],
    "cograph": [1, 1, 2, 5, 12, 33, 90],
    "bridged": [1, 1, 2, 5, 15, 58, 273],
    "weakly_modular": [1, 1, 2, 6, 19, 91, 513],
    "pseudo_modular": [1, 1, 2, 6, 19, 90, 504],
    "dismantlable": [1, 1, 2, 5, 16, 68, 403],
    "clique_helly": [1, 1, 2, 6, 21, 108, 775],
    "partial_cube": [1, 1, 1, 3, 4, 12, 25],
    "outerplanar": [1, 1, 2, 5, 13, 46, 172],
    "perfect": [1, 1, 2, 6, 20, 105, 724],
    "hamiltonian": [1, 0, 1, 3, 8, 48, 383],
}


@pytest.fixture(scope="module")
def small():
    graphs = [Graph.from_pairs(0, []), *(shuffled(graph, seed) for seed, graph in enumerate(all_graphs(7)))]
    return [(graph, Oracle(graph)) for graph in graphs]


def assert_class_agrees(graph, oracle, name):
    verdict, case = recognise(graph, name), (name, graph.n, graph.edges.tolist())
    assert verdict.member is getattr(oracle, name) is PROPERTIES[name].value(graph), case
    assert check(graph, verdict), case
    return verdict.member


def assert_number_agrees(graph, oracle, name):
    true, case = getattr(oracle, name), (name, graph.n, graph.edges.tolist())
    for answer in PROPERTIES[name].answers(graph):
        assert answer.settled or answer.lower <= true <= answer.upper, case
        assert true is None or not graph.n or check_number(graph, name, answer), case
    assert answer.value == (pytest.approx(true, abs=1e-8) if name == "spectral_radius" else true), case
    if name == "automorphisms":
        orbits = {frozenset(images) for images in zip(*oracle.group, strict=True) if len(set(images)) > 1}
        assert set(map(frozenset, answer.witness.parts)) == orbits, case


@pytest.mark.parametrize("name", FURTHER_CLASSES)
def test_a_class_on_every_graph_up_to_seven_vertices(small, name):
    counts = Counter(g.n for g, oracle in small if assert_class_agrees(g, oracle, name) and oracle.connected)
    assert [counts[n] for n in range(1, 8)] == CONNECTED_MEMBERS[name]


@pytest.mark.parametrize("name", NUMBERS)
def test_a_number_on_every_graph_up_to_seven_vertices(small, name):
    for graph, oracle in small:
        assert_number_agrees(graph, oracle, name)


def test_the_search_for_a_width_without_the_bounds_that_usually_spare_it(small):
    for graph, oracle in small[1::5]:
        start, width = EliminationGame(graph, UNWATCHED), oracle.treewidth
        assert width == 0 or order_within(start, width - 1, 10**6) is None
        assert start.following(order_within(start, width, 10**6)).width == width
