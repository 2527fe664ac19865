"""The bipartite and the k-chromatic algorithm, in both branches."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import integers

from explorer.algorithms.basic import subgraphs
from explorer.algorithms.distances import bipartite, chordal_bipartite, chromatic, split
from explorer.algorithms.distances.colour_classes import REFINEMENT, SAMPLING, Decision
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.algorithms.distances.sampling import Sampled
from explorer.model.graph import Graph
from tests.algorithms.distances import retract_samples as samples
from tests.samples import graph6, numbered, shuffled

seeds = integers(0, 10**6)


def assert_right(graph, estimate):
    eccentricities = samples.distance_matrix(graph).max(axis=1)
    assert estimate.value == eccentricities.max() == eccentricities[estimate.far_vertex]
    if not estimate.proved:
        assert (estimate.upper_bounds >= eccentricities).all()
        assert estimate.upper_bounds.max() == estimate.value


def in_both_branches(method, graph, seed=0):
    plan = method.choose_plan(graph)
    return [
        method.diameter(graph, seed, plan=replace(plan, branch=branch)) for branch in (REFINEMENT, SAMPLING)
    ]


@pytest.mark.parametrize(
    ("method", "belongs", "count"),
    [(bipartite, samples.is_bipartite_retract, 68), (chromatic, samples.is_chromatic_retract, 66)],
)
def test_all_small_members(method, belongs, count, both_kernel_modes):
    assert len(samples.small(belongs)) == count
    for graph in samples.small(belongs):
        assert_right(graph, method.diameter(graph))


@given(seeds)
def test_random_bipartite_retracts(seed):
    graph = samples.random_bipartite_retract(seed)
    for estimate in in_both_branches(bipartite, graph, seed):
        assert_right(graph, estimate)
    exact = samples.distance_matrix(graph).max(axis=1)
    assert np.array_equal(bipartite.eccentricity_upper_bounds(graph), exact)


@given(seeds)
def test_random_chromatic_retracts(seed):
    graph = samples.random_chromatic_retract(seed)
    for estimate in in_both_branches(chromatic, graph, seed):
        assert_right(graph, estimate)


@pytest.mark.parametrize("colours", [3, 4, 5, 7])
@pytest.mark.parametrize("odd_ends", [False, True])
def test_the_diameter_may_exceed_that_of_every_colour(colours, odd_ends):
    graph, events = samples.coloured_path(8, colours, odd_ends), []
    assert_right(graph, chromatic.diameter(graph, record=events.append))
    assert isinstance(events[-1], Decision)
    assert events[-1].value - events[-1].largest == odd_ends


def test_diameter_3_with_2_in_every_colour_names_a_far_vertex():
    found = 0
    for seed in range(150):
        graph, events = samples.random_chromatic_retract(seed, size=4), []
        assert_right(graph, chromatic.diameter(graph, record=events.append))
        found += isinstance(events[-1], Decision) and events[-1].largest == 2
    assert found


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("method", "make", "diameter"),
    [
        (bipartite, lambda: Graph.from_networkx(nx.grid_2d_graph(900, 2)), 900),
        (bipartite, lambda: Graph.from_networkx(nx.path_graph(1200)), 1199),
        (chromatic, lambda: samples.coloured_path(1100, 3, odd_ends=True), 1099),
    ],
)
def test_long_graphs_are_sampled(method, make, diameter, seed):
    graph, events = make(), []
    estimate = method.diameter(graph, seed, record=events.append)
    assert (estimate.branch, estimate.value, estimate.upper_bounds.max()) == (SAMPLING, diameter, diameter)
    assert nx.eccentricity(numbered(graph), estimate.far_vertex) == diameter
    assert 0 < sum(len(event.sample) for event in events if isinstance(event, Sampled)) < graph.n / 2


def test_the_seed_decides_the_sample():
    def sample(seed):
        events = []
        bipartite.diameter(Graph.from_networkx(nx.path_graph(500)), seed, record=events.append)
        return events[0].sample.tolist()

    assert sample(1) == sample(1) != sample(2)


@pytest.mark.parametrize("method", [bipartite, chordal_bipartite, chromatic, split])
def test_outside_the_class_bounds_hold_and_what_is_proved_is_true(method):
    coloured = [samples.random_coloured(seed, 2 + seed % 3) for seed in range(60)]
    answers = 0
    for graph in samples.small_connected() + coloured:
        try:
            estimates = [method.diameter(graph)]
        except OutsideClass:
            continue
        if estimates[0].branch:
            thin = replace(method.choose_plan(graph), branch=SAMPLING, probability=0.2)
            estimates.append(method.diameter(graph, plan=thin))
        eccentricities = samples.distance_matrix(graph).max(axis=1)
        for estimate in estimates:
            answers += 1
            if estimate.proved:
                assert estimate.value == eccentricities.max() == eccentricities[estimate.far_vertex]
            else:
                assert (estimate.upper_bounds >= eccentricities).all()
    assert answers > 60


@pytest.mark.parametrize(
    ("method", "code", "value", "true"),
    [(bipartite, "G?qa`_", 5, 4), (bipartite, "EEh_", 4, 3), (chromatic, "DQ{", 3, 2)],
)
def test_a_wrong_value_outside_the_class_is_not_called_proved(method, code, value, true):
    graph = graph6(code)
    estimate = method.diameter(graph)
    assert (estimate.value, estimate.proved, nx.diameter(numbered(graph))) == (value, False, true)


@pytest.mark.parametrize(
    ("method", "graph", "cause"),
    [
        (bipartite, nx.cycle_graph(5), "not bipartite"),
        (bipartite, nx.empty_graph(2), "not connected"),
        (bipartite, nx.empty_graph(0), "no vertices"),
        (chromatic, nx.path_graph(4), "at least three colours"),
        (chromatic, nx.cycle_graph(5), "do not extend"),
        (chromatic, nx.lollipop_graph(3, 2), "vertex 3 lies in no clique|vertex 4 lies in no clique"),
        (chordal_bipartite, nx.cycle_graph(6), "no join tree"),
        (split, nx.cycle_graph(4), "not a split graph"),
    ],
)
def test_refusals_name_the_cause(method, graph, cause):
    with pytest.raises(OutsideClass, match=cause):
        method.diameter(Graph.from_networkx(graph))


@pytest.mark.parametrize(
    ("method", "make"),
    [
        (bipartite, samples.random_bipartite_retract),
        (chordal_bipartite, samples.random_chordal_bipartite),
        (chromatic, samples.random_chromatic_retract),
    ],
)
def test_the_renumbering_of_large_graphs_is_undone(method, make, monkeypatch):
    monkeypatch.setattr(subgraphs, "WORTH_RENUMBERING", 0)
    monkeypatch.setattr(chordal_bipartite, "WORTH_TWO_THREADS", 0)
    for seed in range(8):
        assert_right(make(seed), method.diameter(make(seed)))


def test_subgraph_is_the_induced_one(both_kernel_modes):
    graph = shuffled(Graph.from_networkx(nx.gnm_random_graph(30, 120, seed=1)), 1)
    chosen = np.random.default_rng(1).permutation(30)[:17]
    assert np.array_equal(subgraphs.subgraph(graph, chosen).edges, graph.induced(chosen).edges)
