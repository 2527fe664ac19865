import math

import networkx as nx
import pytest

from explorer.algorithms.invariants import cycles
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


class Counting(Progress):
    checks = 0

    def check(self):
        self.checks += 1


@pytest.mark.parametrize("seed", range(30))
def test_girth_and_triangles_with_their_witnesses(seed):
    source = nx.gnm_random_graph(24, 14 + seed, seed)
    graph = Graph.from_networkx(source)
    girth, triangles = cycles.girth(graph, Progress()), cycles.triangles(graph, Progress())
    assert girth.value == nx.girth(source)
    if girth.value < math.inf:
        cycle = girth.witness.vertices.tolist()
        assert len(set(cycle)) == girth.value
        assert nx.is_path(source, cycle + cycle[:1])
    assert dict(enumerate(triangles.witness.values)) == nx.triangles(source)
    assert 3 * triangles.value == sum(nx.triangles(source).values())


def test_the_girth_stops_at_a_cycle_that_cannot_be_beaten():
    """The search looks up after each million steps, and all roots together would take many millions."""
    ring = [(vertex, (vertex + 1) % 3000) for vertex in range(3000)]
    comb = Graph.from_edges(ring + [(vertex, vertex + 3000) for vertex in range(3000)])
    for graph, girth in (Graph.from_networkx(nx.complete_bipartite_graph(200, 200)), 4), (comb, 3000):
        progress = Counting()
        assert (cycles.girth(graph, progress).value, progress.checks) == (girth, 1)
