from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.distances import diameter, narrowing
from explorer.algorithms.distances.by_method import ECCENTRICITY_METHODS, eccentricities
from explorer.algorithms.distances.certify import SAMPLING_METHODS
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.algorithms.distances.strongly_chordal import incidence_graph
from explorer.algorithms.generators import generate
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.distances import retract_samples as samples
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.samples import all_graphs, numbered

MEMBERS = {
    "bipartite": ("tree_product", 5, 6, 3),
    "chordal_bipartite": ("tree_balls", 20, 3),
    "helly": ("helly", 5, 6, 3),
    "strongly_chordal": ("tree_square", 40, 3),
}


def members(method):
    family, *parameters = MEMBERS[method]
    return [generate(family, parameters, seed).graph for seed in range(4)]


@pytest.mark.parametrize("method", ECCENTRICITY_METHODS)
def test_bounds_hold_everywhere_and_are_exact_on_members(method):
    chosen = ECCENTRICITY_METHODS[method]
    for graph in [*all_graphs(6, connected=True), *members(method)]:
        true, is_member = distance_matrix(graph).max(axis=1), chosen.is_member(graph, UNWATCHED)
        with suppress(*() if is_member else [OutsideClass]):
            bounds, found = chosen.upper_bounds(graph, UNWATCHED), eccentricities(graph, method)
            assert np.array_equal(bounds, true) if is_member else (bounds >= true).all()
            assert np.array_equal(found.values, true)
            assert (found.method == method) == np.array_equal(bounds, true)


def test_where_searches_stall_the_class_certifies_but_only_a_member(monkeypatch):
    monkeypatch.setattr(narrowing.Narrowing, "sweep", lambda *_, **__: None)
    assert "recognising" in eccentricities(members("bipartite")[0], "bipartite").remark
    found = eccentricities(Graph.from_networkx(nx.cycle_graph(8)), "bipartite")
    assert (found.values.tolist(), found.method) == ([4] * 8, "bounds")


def test_eccentricities_by_component():
    graph = Graph.from_networkx(nx.disjoint_union(nx.path_graph(400), nx.path_graph(3)))
    found = eccentricities(graph, "helly")
    assert (found.method, found.values[[0, 200, 400, 401]].tolist()) == ("helly", [399, 200, 2, 1])
    assert len(eccentricities(Graph.from_pairs(0, []), "helly").values) == 0
    with pytest.raises(ExplorerError, match="there are auto"):
        eccentricities(graph, "split")


@pytest.mark.parametrize("method", SAMPLING_METHODS)
def test_on_members_one_search_certifies_either_branch(method):
    run, choose_plan = SAMPLING_METHODS[method]
    graphs = (
        list(map(samples.random_chromatic_retract, range(12))) if method == "chromatic" else members(method)
    )
    for graph in graphs:
        true = distance_matrix(graph).max(axis=1)
        for share in (None, 1.0):
            estimate = run(graph, plan=choose_plan(graph).sampling(share))
            assert estimate.proved or estimate.upper_bounds.max() == true[estimate.far_vertex] == true.max()


def test_a_square_grid_is_sampled_on_request_and_a_miss_is_corrected():
    grid = generate("grid", (9, 9)).graph
    found = [diameter(grid, "bipartite", seed, sample=0.1) for seed in range(12)]
    assert {each.value for each in found} == {16}
    assert {16} < {each.unchecked for each in found}
    for method, share in (("auto", 0.5), ("helly", 0), ("helly", float("nan"))):
        with pytest.raises(ExplorerError, match="sample"):
            diameter(grid, method, sample=share)


def test_the_incidence_graph_has_the_maximal_cliques():
    for graph in all_graphs(5):
        incidence = incidence_graph(graph)
        cliques = [incidence.neighbours(node).tolist() for node in range(graph.n, incidence.n)]
        assert sorted(cliques) == sorted(map(sorted, nx.find_cliques(numbered(graph))))
