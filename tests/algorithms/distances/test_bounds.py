"""The invariant holds after any searches, in any order, not only after those that the engine would choose."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from explorer.algorithms.distances.bfs import Adjacency
from explorer.algorithms.distances.bounds import Bounds
from explorer.model.graph import Graph
from tests.algorithms.distances.plain_bfs import all_distances, member


@st.composite
def connected_graphs(draw):
    n = draw(st.integers(1, 30))
    vertex = st.integers(0, n - 1)
    tree = [(child, draw(st.integers(max(0, child - 3), child - 1))) for child in range(1, n)]
    return Graph.from_pairs(n, tree + draw(st.lists(st.tuples(vertex, vertex), max_size=8)))


def assert_invariant(bounds, distance):
    assert (bounds.lower <= distance.max(axis=1)).all()
    assert bounds.lower.max() <= bounds.longest == distance[bounds.far_vertex].max()
    exceeding = distance > np.maximum(bounds.lower, bounds.floor)[:, None]
    exceeding[np.ix_(bounds.unsettled, bounds.targets)] = False
    assert not exceeding.any()
    low, high = bounds.diameter_range()
    assert low <= distance.max() <= high


@given(graph=connected_graphs(), only_diameter=st.booleans(), seed=st.integers(0, 1000))
def test_any_searches_keep_the_invariant(both_kernel_modes, graph, only_diameter, seed):
    random = np.random.default_rng(seed)
    distance = all_distances(graph).astype(np.int32)
    bounds = Bounds(Adjacency.of(graph), only_diameter)
    while bounds.remaining:
        step = random.integers(3) if bounds.sweeps else 0
        if step == 0:
            source = int(random.integers(graph.n))
            bounds.add_sweep(source, distance[source], int(distance[source].argmax()))
        elif step == 1:
            sources = random.permutation(graph.n)[:2].astype(np.uint32)
            rows = distance[sources]
            bounds.add_batches(sources, rows[:, bounds.targets].max(axis=1), rows.max(axis=0))
        else:
            bounds.add_upper_bounds(distance.max(axis=1) + random.integers(4, size=graph.n, dtype=np.int32))
        assert_invariant(bounds, distance)


def test_a_search_in_either_direction(both_kernel_modes):
    for graph in (
        member("grid", 5, 9),
        member("cone", 60, 4),
        member("random", 60, 500),
        member("random", 60, 40),
    ):
        expected = np.nan_to_num(all_distances(graph), posinf=-1)
        for source in range(0, graph.n, 7):
            distance, order = Adjacency.of(graph).search(source)
            assert distance.tolist() == expected[source].tolist()
            assert distance[order].tolist() == sorted(distance[distance >= 0])
