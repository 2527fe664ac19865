import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import integers

from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.algorithms.distances import refinement
from explorer.algorithms.distances.refinement import farthest_bounds
from explorer.model.graph import Graph
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.distances import retract_samples as samples


def rounds_of(graph, targets):
    rounds = []
    return farthest_bounds(graph, targets, record=rounds.append), rounds


def first_colour(graph):
    return np.flatnonzero(retract_colouring(graph)[0] == 0).astype(np.int32)


def regions_and_intersections(graph, rounds):
    distance = samples.distance_matrix(graph)
    for state in rounds:
        assert state.group.max() + 1 == state.groups
        for group in range(state.groups):
            yield state.region == group, distance[state.group == group].max(axis=0) <= state.number


@pytest.mark.parametrize("make", [samples.random_bipartite_retract, samples.random_chromatic_retract])
def test_in_a_retract_each_region_is_the_intersection_of_its_balls(make, both_kernel_modes):
    for seed in range(12):
        graph = make(seed)
        targets = first_colour(graph)
        bounds, rounds = rounds_of(graph, targets)
        assert np.array_equal(bounds, samples.distance_matrix(graph)[targets].max(axis=0))
        for region, intersection in regions_and_intersections(graph, rounds):
            assert np.array_equal(region, intersection)


@given(integers(0, 10**6))
def test_on_any_graph_regions_lie_within_the_intersections(seed):
    graph = Graph.from_networkx(nx.connected_watts_strogatz_graph(30, 2 + seed % 3, 0.2, seed=seed))
    targets = np.random.default_rng(seed).choice(30, 1 + seed % 30, replace=False).astype(np.int32)
    bounds, rounds = rounds_of(graph, targets)
    assert (bounds >= samples.distance_matrix(graph)[targets].max(axis=0)).all()
    assert np.array_equal(bounds, farthest_bounds(graph, targets))
    for region, intersection in regions_and_intersections(graph, rounds):
        assert region.any()
        assert intersection[region].all()


def test_stops_after_the_given_rounds():
    path, ends = Graph.from_networkx(nx.path_graph(7)), np.array([0, 6], dtype=np.int32)
    assert farthest_bounds(path, ends, most_rounds=2) is None
    assert farthest_bounds(path, ends, most_rounds=3).tolist() == [6, 5, 4, 3, 4, 5, 6]


def test_a_long_run_records_few_rounds_and_has_few_groups_late():
    path = Graph.from_networkx(nx.path_graph(4001))
    _, rounds = rounds_of(path, np.arange(0, 4001, 2, dtype=np.int32))
    assert [state.number for state in rounds] == [*range(7), 12, 24, 48, 96, 192, 384, 768, 1536, 2000]
    assert all(state.groups * state.number <= 8 * path.n for state in rounds)


def test_slices_change_nothing_and_let_it_be_cancelled(monkeypatch):
    monkeypatch.setattr("explorer.runtime.compiled.mode", "interpreted")
    graph = samples.random_bipartite_retract(1)
    whole = farthest_bounds(graph, first_colour(graph))
    monkeypatch.setattr(refinement, "ARCS_IN_A_SLICE", 1)
    assert np.array_equal(whole, farthest_bounds(graph, first_colour(graph)))
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        farthest_bounds(graph, first_colour(graph), progress=progress)
