import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis.strategies import integers

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.distances.chordal_bipartite import Centre, Slice, analyse
from explorer.algorithms.distances.join_tree import gates, join_tree, neighbours_among
from tests.algorithms.distances import retract_samples as samples
from tests.samples import graph6

seeds = integers(0, 10**6)


def assert_right(graph, record=None):
    distance, analysis = samples.distance_matrix(graph), analyse(graph, record=record)
    assert np.array_equal(analysis.eccentricities, distance.max(axis=1))
    halves = zip(analysis.centres, analysis.slice_cliques, analysis.radii, strict=True)
    for side, (centre, clique, radius) in enumerate(halves):
        members = np.flatnonzero(sides(graph) == side)
        steps = distance[np.ix_(members, members)].max(axis=1) // 2
        assert radius == steps.min()
        assert np.array_equal(centre, members[steps == radius])
        assert distance[np.ix_(clique, clique)].max() <= 2
        assert len(np.intersect1d(clique, centre))


def test_all_small_members(both_kernel_modes):
    members = [graph for graph in samples.small_bipartite() if samples.is_chordal_bipartite(graph)]
    assert len(members) == 68
    for graph in members:
        assert_right(graph)


@given(seeds, integers(2, 50))
def test_random_members(seed, size):
    assert_right(samples.random_chordal_bipartite(seed, size))


def test_the_samples_reach_every_case(both_kernel_modes):
    events = []
    assert_right(graph6(samples.SWEEPS_FALL_SHORT), events.append)
    for seed in range(40):
        assert_right(samples.random_chordal_bipartite(seed, 6 + seed % 20), events.append)
    assert {event.representatives is None for event in events if isinstance(event, Centre)} == {False, True}
    assert {event.central is None for event in events if isinstance(event, Slice)} == {False, True}


def half_square_of(graph, hubs):
    return nx.Graph(
        (u, v) for hub in hubs for u in graph.neighbours(hub) for v in graph.neighbours(hub) if u < v
    )


def test_a_join_tree_is_found_exactly_if_there_is_one():
    """There is one if the half square is chordal and each of its cliques is a hub's."""
    outcomes = set()
    for graph in samples.small_bipartite()[2:] + [samples.random_coloured(seed, 2, 16) for seed in range(40)]:
        for side in (0, 1):
            hubs = np.flatnonzero(sides(graph) == side)
            square, held = half_square_of(graph, hubs), [set(graph.neighbours(hub)) for hub in hubs]
            conformal = all(any(set(clique) <= each for each in held) for clique in nx.find_cliques(square))
            tree = join_tree(graph, hubs)
            outcomes.add(tree.flaw is None)
            assert (tree.flaw is None) == (conformal and (not square or nx.is_chordal(square)))
    assert outcomes == {False, True}


@given(seeds)
def test_counts_and_gates(seed):
    graph = samples.random_chordal_bipartite(seed)
    distance, ours = samples.distance_matrix(graph), sides(graph) == 0
    hubs = np.flatnonzero(~ours)
    tree = join_tree(graph, hubs)
    chosen = ours & (np.random.default_rng(seed).random(graph.n) < 0.5)
    assert np.array_equal(
        neighbours_among(graph, tree, chosen)[ours], (distance[:, chosen] <= 2).sum(axis=1)[ours]
    )
    for members in (graph.neighbours(hubs[0]), np.flatnonzero(ours & (distance[0] <= 2))):
        gate = gates(graph, tree, members).gate
        for vertex in np.flatnonzero(ours & ~graph.mask(members)):
            away = distance[vertex, members]
            assert distance[vertex, gate[vertex]] == away.min() - 2
            assert (distance[gate[vertex], members[away == away.min()]] == 2).all()
