"""Sections 3 to 5 of the paper: the statements that no algorithm's test covers, tried on small graphs."""

from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.algorithms.distances.split import prune
from explorer.explain import disjoint_sets
from explorer.explain.descent import descent
from explorer.properties import recognise
from explorer.runtime.errors import ExplorerError
from tests.algorithms.classes.oracles import Oracle
from tests.algorithms.distances import retract_samples as samples
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.samples import all_graphs, numbered


@cache
def retracts():
    """k-chromatic absolute retracts, each with its distances and its colouring."""
    graphs = [graph for graph in all_graphs(6, connected=True) if Oracle(graph).chromatic_retract]
    graphs += [samples.random_chromatic_retract(seed, 6) for seed in range(4)]
    graphs += [samples.coloured_path(14, 3, odd_ends=True), samples.coloured_path(12, 4)]
    return [(graph, distance_matrix(graph), retract_colouring(graph)[0]) for graph in graphs]


def test_a_peripheral_vertex_dominates_or_folds_away():
    for graph in all_graphs(6, connected=True):
        oracle = Oracle(graph)
        colour = next(filter(None, map(oracle.colouring, range(1, 7))))
        if max(colour) < 2:
            continue
        eccentricity = distance_matrix(graph).max(axis=1)
        holds = all(
            len(oracle.around[v]) == graph.n - colour.count(colour[v])
            or (
                any(oracle.around[v] <= oracle.around[w] for w in range(graph.n) if w != v)
                and Oracle(graph.induced(np.delete(range(graph.n), v))).chromatic_retract
            )
            for v in np.flatnonzero(eccentricity == eccentricity.max())
        )
        assert holds == oracle.chromatic_retract


def test_diameter_two_means_a_dominating_vertex_of_each_colour():
    for graph, distance, colour in retracts():
        dominating = graph.degrees == graph.n - np.bincount(colour)[colour]
        assert (distance.max() <= 2) == (set(colour[dominating]) == set(colour))


def test_three_colours_induce_an_isometric_retract():
    for graph, distance, colour in retracts():
        for triple in [*combinations(set(colour), 3)][:4]:
            kept = np.flatnonzero(np.isin(colour, triple))
            assert np.array_equal(distance_matrix(graph.induced(kept)), distance[np.ix_(kept, kept)])
            assert len(kept) > 20 or Oracle(graph.induced(kept)).chromatic_retract


def test_a_shortest_path_returns_to_its_colour_after_two_steps():
    for graph, distance, colour in retracts():
        for u, v in permutations(range(graph.n), 2):
            if colour[u] == colour[v] and distance[u, v] != 3:
                assert colour[u] in colour[(distance[u] == 2) & (distance[v] == distance[u, v] - 2)]


def test_a_remote_vertex_has_a_better_one_of_its_colour_two_steps_away():
    tried = 0
    for graph, distance, colour in retracts():
        within = np.where(colour[:, None] == colour, distance, 0).max(axis=1)
        for u in range(graph.n):
            same = colour == colour[u]
            if within[u] >= (within[same].max() + 5) / 2 >= 7:
                assert within[u] - 2 in within[same & (distance[u] == 2)]
                tried += 1
    assert tried > 20


def test_a_split_partition_is_of_one_of_three_kinds():
    for oracle in map(Oracle, all_graphs(5)):
        omega = max(map(len, oracle.cliques))
        alpha = max(map(len, nx.find_cliques(nx.complement(oracle.graph))))
        for clique in oracle.partitions:
            stable = set(oracle.vertices) - clique
            clique_grows = any(oracle.is_clique(clique | {y}) for y in stable)
            stable_grows = any(oracle.is_stable(stable | {x}) for x in clique)
            assert (omega - len(clique), alpha - len(stable)) == (clique_grows, stable_grows) != (1, 1)
            assert clique_grows or stable_grows or len(oracle.partitions) == 1


def test_two_disjoint_sets_make_a_split_graph_of_diameter_three():
    subsets = [list(each) for size in (0, 1, 2) for each in combinations("12", size)]
    for *first, other in product(subsets, repeat=3):
        built = disjoint_sets.reduction(first, [other], ["3"])
        graph, expected = built.document.graph, 3 if any(set(one).isdisjoint(other) for one in first) else 2
        retract = graph.induced(prune(graph))
        assert nx.diameter(numbered(graph)) == nx.diameter(numbered(retract)) == expected
        assert retract.n < graph.n
        assert recognise(retract, "split_retract").member
        assert disjoint_sets.steps(built)[-1].title.endswith(f"is {expected}")


@pytest.mark.parametrize(
    "text",
    [
        "{1, 2}, {}, {x}",
        "{{1 2 1};∅;{x}}",
        "1,2\r\n∅\n\n x\n",
        "A = [[1, 2], [], [x]]",
        "A1 = (1,2)\nA2=∅\n(x)",
    ],
)
def test_a_family_can_be_typed_in_several_ways(text):
    assert disjoint_sets.family_in(text, "A") == [["1", "2"], [], ["x"]]


@pytest.mark.parametrize(
    ("text", "cause"), [(" ", "at least one"), ("{1}, 2", "'2' is not inside"), ("{1", "braces")]
)
def test_a_mistyped_family_is_refused(text, cause):
    with pytest.raises(ExplorerError, match=cause):
        disjoint_sets.family_in(text, "A")


def test_the_ways_down_end_outside_the_centre_exactly_where_lemma_eleven_fails():
    outcomes = set()
    for graph in [*all_graphs(5, connected=True), *all_graphs(7, connected=True)[143:230]]:
        distance, picture = distance_matrix(graph), descent(graph)
        value = distance.max(axis=1)
        unimodal = np.array_equal(value, value.min() + distance[value == value.min()].min(axis=0))
        assert ("not" not in picture.title) == unimodal
        assert all(graph.has_edge(u, v) and value[v] < value[u] for u, v in picture.marks[-1].pairs)
        outcomes.add(unimodal)
    assert outcomes == {True, False}
