import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.planar import planar_retract
from explorer.algorithms.planar.isometry import is_isometric
from explorer.algorithms.planar.retract import verify
from explorer.model.graph import Graph
from tests.algorithms.planar import oracles
from tests.algorithms.planar.oracles import of


@pytest.mark.usefixtures("both_kernel_modes")
def test_agrees_with_all_pairs_whatever_the_hint():
    rng = np.random.default_rng(0)
    answers = []
    for seed in range(300):
        n, total = 9, int(rng.integers(10, 18))
        graph = Graph.from_pairs(
            n, [*nx.random_labeled_tree(n, seed=seed).edges, *rng.integers(0, n, (2, 2))]
        )
        extra = np.column_stack((rng.integers(0, total, 8), rng.integers(n, total, 8)))
        host = Graph.from_pairs(total, np.vstack((graph.edges, extra)))
        hint = np.where(
            np.arange(total) < n * (seed % 5 > 0), np.arange(total), rng.integers(0, total, total)
        )
        answers.append(oracles.is_isometric(graph, host))
        assert is_isometric(graph, host) == is_isometric(graph, host, hint.astype(np.int32)) == answers[-1]
    assert 50 < sum(answers) < 250


def test_a_way_through_a_hub_counts():
    star = of(nx.star_graph(200))
    assert is_isometric(star, Graph.from_pairs(202, [*star.edges, (1, 201), (2, 201)]))
    assert not is_isometric(star, Graph.from_pairs(201, [*star.edges, (1, 2)]))


def outcomes(graph, host):
    return [holds for _, holds in verify(graph, host)]


def test_each_line_of_the_checklist_can_fail():
    cycle = of(nx.cycle_graph(6))
    good = planar_retract(cycle).graph
    assert outcomes(cycle, good) == [True, True, True, True]
    assert outcomes(cycle, Graph.from_pairs(good.n, good.edges[:-1])) == [True, False, False, True]
    assert outcomes(cycle, good.induced(range(12))) == [True, True, False, True]

    bipyramid = Graph.from_pairs(8, [*cycle.edges, *((pole, v) for pole in (6, 7) for v in range(6))])
    assert outcomes(cycle, planar_retract(bipyramid).graph) == [True, True, True, False]
    assert outcomes(of(nx.complete_graph(3)), of(nx.complete_graph(5))) == [False, False, False, True]


def test_a_shortcut_through_the_joining_vertex_is_seen():
    graph = Graph.from_pairs(5, [(0, 1), (1, 2), (2, 3)])
    assert outcomes(graph, Graph.from_pairs(6, [*graph.edges, (0, 5), (4, 5)]))[3]
    assert not outcomes(graph, Graph.from_pairs(6, [*graph.edges, (0, 5), (3, 5), (4, 5)]))[3]
