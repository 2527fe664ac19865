"""What the further walk-throughs and views claim, against the definitions."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.classes import three_conditions
from explorer.algorithms.classes.neighbourhood_ordering import ordering
from explorer.algorithms.colouring.chromatic_number import colour
from explorer.algorithms.generators import generate
from explorer.algorithms.layout.placing import laid_out
from explorer.algorithms.planar.families import apollonian, apollonian_decomposition, leading_grid
from explorer.explain.walkthroughs import walk_through
from explorer.figure.page import FigureOptions, compose
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.classes.oracles import has_helly_property
from tests.algorithms.distances import retract_samples as samples
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.paper.test_bipartite_statements import has_maximum_neighbourhood_ordering
from tests.samples import all_graphs, numbered, shuffled


def marked(picture, label):
    return next(mark for mark in picture.marks if mark.label.startswith(label))


def test_the_greedy_ordering_is_one_and_is_found_if_there_is_one():
    for graph in [*samples.small_bipartite(), *all_graphs(5, connected=True)]:
        around = {vertex: set(graph.neighbours(vertex).tolist()) for vertex in range(graph.n)}
        removals, stuck = ordering(graph)
        assert bool(stuck) != has_maximum_neighbourhood_ordering(around)
        for vertex, best, cover in removals:
            assert best in around[vertex]
            assert all(around[other] <= around[best] for other in around[vertex])
            assert cover != vertex
            assert around[vertex] <= around[cover]
            around = {other: theirs - {vertex} for other, theirs in around.items() if other != vertex}
        assert len(around) == (len(stuck) or min(graph.n, 2))


def test_each_of_the_three_conditions_is_as_defined_and_together_they_decide():
    seen = set()
    for graph in [*all_graphs(6, connected=True), *(generate("cycle", [n]).graph for n in (7, 9))]:
        if nx.is_bipartite(whole := numbered(graph)):
            continue
        distance, c = distance_matrix(graph), colour(graph).colour
        colours = range(c.max() + 1)
        masks = [(distance <= radius) @ (1 << np.arange(graph.n)) for radius in range(5)]
        sides = [np.flatnonzero(c == i).tolist() for i in colours]
        parts = [(np.ravel(masks) & sum(1 << v for v in side)).tolist() for side in sides]
        expected = (
            all(map(has_helly_property, parts, sides)),
            all(len(clique) == len(colours) for clique in nx.find_cliques(whole)),
            all(
                any(c[x] == i and distance[x, u] < distance[v, u] for x in whole[v])
                for v, u, i in product(whole, whole, colours)
                if distance[v, u] > 1 and c[v] != i and (c[u] != i or distance[v, u] > 2)
            ),
        )
        *steps, verdict = walk_through(Document.of(graph), "conditions")[1:]
        assert tuple(step.title.endswith("holds") for step in steps) == expected
        assert ("is not" not in verdict.title) == samples.is_chromatic_retract(graph)
        seen |= set(enumerate(expected))
        if family := three_conditions.balls_without_common_vertex(distance, c, UNWATCHED):
            balls = (distance[family.centres] <= family.radii[:, None]) & (c == family.colour)
            assert all((one & other).any() for one, other in combinations(balls, 2))
            assert not balls.all(axis=0).any()
    assert len(seen) == 6


@pytest.mark.parametrize("n", [4, 5, 30])
def test_an_apollonian_network_has_a_decomposition_of_width_three(n):
    graph = shuffled(apollonian(n, seed=n), n)
    bags, parents = apollonian_decomposition(graph)
    tree = nx.empty_graph(len(bags))
    tree.add_edges_from(list(enumerate(parents.tolist()))[1:])
    holders = [set(np.flatnonzero((bags == vertex).any(axis=1)).tolist()) for vertex in range(n)]
    assert nx.is_tree(tree)
    assert all(nx.is_connected(tree.subgraph(nodes)) for nodes in holders)
    assert all(holders[u] & holders[v] for u, v in graph.edges)


def test_the_grid_is_found_in_a_grid_retract_only():
    assert [leading_grid(generate("grid_retract", [side]).graph) for side in (2, 4)] == [2, 4]
    with pytest.raises(ExplorerError, match="Generate menu"):
        walk_through(generate("king_grid", (3, 3)), "treewidth")


@pytest.mark.parametrize(
    ("name", "family", "size"), [("helly", "king_grid", (4, 7)), ("strongly_chordal", "tree_square", (24, 2))]
)
def test_the_steps_on_the_graph_itself_show_its_centre_and_eccentricities(name, family, size):
    document = generate(family, size)
    true = distance_matrix(document.graph).max(axis=1)
    steps = walk_through(document, name)
    result = next(
        step for step in steps if "all eccentricities" in step.title or "largest value" in step.title
    )
    centre = steps[steps.index(result) - 1]
    assert np.array_equal(result.marks[0].values, true)
    assert np.array_equal(marked(centre, ("Centre", "Common")).vertices, np.flatnonzero(true == true.min()))
    assert steps[-1].title == f"The algorithm gives {true.max()}, the true diameter"


def test_a_requested_sample_is_shown_search_by_search():
    document = generate("grid", (8, 8))
    distance, steps = distance_matrix(document.graph), walk_through(document, "bipartite", sample=0.3)
    early = [step for step in steps if step.title.startswith("Side 0: search")]
    assert [len(marked(step, "Sample").vertices) for step in early[:3]] == [1, 2, 4]
    side = distance[0] % 2 == 0
    for step in early:
        bounds = marked(step, "Upper bound").values
        assert (bounds >= distance[side].max(axis=0))[bounds >= 0].all()


@pytest.mark.parametrize(
    ("name", "family", "size"),
    [
        ("treewidth", "apollonian", [6]),
        ("treewidth", "grid_retract", [3]),
        ("ordering", "cycle", [6]),
        ("strongly_chordal", "path", [1]),
        ("helly", "path", [1]),
        ("ordering", "path", [4]),
    ],
)
def test_the_steps_can_be_drawn(name, family, size):
    document = laid_out(generate(family, size))
    assert all(
        compose(document, step, FigureOptions(caption=True)).texts for step in walk_through(document, name)
    )
