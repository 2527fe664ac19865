"""What each step of an order or a folding says is true of the graph at that step."""

from itertools import combinations

import networkx as nx
import pytest

from explorer.explain.orders import steps_of
from explorer.figure.marks import Faded, Lines, Region, Rings
from tests.algorithms.classes.examples import example
from tests.samples import numbered

FOLDINGS = ("folding", "bipartite_folding", "coloured_folding")


def stepped(kind):
    """Each step, with the graph that it leaves unfaded and its ringed vertices."""
    graph, verdict = example(kind)
    for step in steps_of(graph, verdict.certificate):
        (faded,) = (mark for mark in step.marks if isinstance(mark, Faded))
        left = numbered(graph).subgraph(set(range(graph.n)) - set(faded.vertices))
        yield step, left, [v for mark in step.marks if isinstance(mark, Rings) for v in mark.vertices]


@pytest.mark.parametrize("kind", ["elimination_order", "simple_order", "nested_order"])
def test_a_deletion_shows_the_remaining_neighbours(kind):
    sizes = []
    for step, left, (vertex,) in stepped(kind):
        (region,) = (mark for mark in step.marks if isinstance(mark, Region))
        assert set(region.vertices) == set(left[vertex])
        around = [set(left[v]) | ({v} if "closed" in step.text else set()) for v in region.vertices]
        if "clique" in step.text:
            assert all(left.has_edge(*pair) for pair in combinations(region.vertices, 2))
        else:
            assert all(first <= second or second <= first for first, second in combinations(around, 2))
        sizes.append(len(left))
    assert sizes == list(range(sizes[0], 0, -1))


@pytest.mark.parametrize("kind", FOLDINGS)
def test_a_fold_goes_onto_a_vertex_that_has_all_its_neighbours(kind):
    *folds, (_, rest, ringed) = stepped(kind)
    assert folds
    assert set(ringed) == set(rest)
    for _, left, (vertex, target) in folds:
        assert set(left[vertex]) - {target} <= set(left[target])


def test_an_insertion_goes_into_a_triangle():
    _, *insertions = stepped("stacking")
    assert insertions
    for _, left, (vertex,) in insertions:
        assert nx.is_isomorphic(left.subgraph(left[vertex]), nx.complete_graph(3))


@pytest.mark.parametrize("kind", [*FOLDINGS, "stacking", "elimination_order"])
def test_every_line_of_a_step_is_an_edge_that_is_left(kind):
    for step, left, _ in stepped(kind):
        assert all(left.has_edge(*pair) for m in step.marks if isinstance(m, Lines) for pair in m.pairs)
