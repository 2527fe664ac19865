import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.distances import eccentricities, pair_bounds
from explorer.algorithms.distances.bfs import Adjacency
from explorer.algorithms.distances.bounds import Bounds
from explorer.model.graph import Graph
from tests.algorithms.distances.plain_bfs import all_distances, member
from tests.algorithms.distances.test_bounds import assert_invariant


def roads(side, seed, missing=0.43):
    """A grid with a lake in it, and with so many edges missing that little more than bridges is left."""
    random = np.random.default_rng(seed)
    grid = nx.grid_2d_graph(side, side)
    grid.remove_nodes_from([at for at in grid if np.hypot(*np.subtract(at, side / 2)) < side / 5])
    grid.remove_edges_from([edge for edge in grid.edges if random.random() < missing])
    return Graph.from_networkx(grid.subgraph(max(nx.connected_components(grid), key=len)))


@pytest.mark.parametrize("room", [2, 128])
@pytest.mark.parametrize("seed", range(4))
def test_every_step_keeps_the_invariant(seed, room, monkeypatch):
    monkeypatch.setattr(pair_bounds, "MOST_PIVOTS", room)
    for graph in (roads(9 + seed, seed), member("torus", 5, 7 + seed), member("delaunay", 60, seed=seed)):
        distance, bounds = all_distances(graph), Bounds(Adjacency.of(graph), only_diameter=False)

        def search(source, bounds=bounds, distance=distance):
            found, order = bounds.graph.search(source)
            bounds.add_sweep(source, found, int(order[-1]))
            assert_invariant(bounds, distance)

        search(0)
        for source in pair_bounds.pair_sources(bounds):
            search(source)
        assert bounds.lower.tolist() == distance.max(axis=1).tolist()


@pytest.mark.parametrize(("seed", "needs_batches"), [(0, True), (1, False), (2, False)])
def test_pairs_finish_a_road_like_graph_or_hand_it_to_the_batches(seed, needs_batches, monkeypatch):
    graph = roads(48, seed, missing=0.3)
    found = eccentricities(graph)
    assert found.values.tolist() == all_distances(graph).max(axis=1).tolist()
    assert ("batches" in found.remark) == needs_batches
    monkeypatch.setattr(pair_bounds, "LEAST_LENGTH", graph.n)
    assert "batches" in eccentricities(graph).remark


def test_auto_goes_on_without_pairs_where_they_do_not_pay():
    found = eccentricities(member("torus", 66, 66))
    assert set(found.values.tolist()) == {66}
    assert int(found.remark.split()[0]) < 30
