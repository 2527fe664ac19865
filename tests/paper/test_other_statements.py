"""Sections 3 to 5 of the paper: the statements that no algorithm's test covers, tried on small graphs."""

from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np

from explorer.algorithms.colouring.retracts import retract_colouring
from tests.algorithms.classes.oracles import Oracle
from tests.algorithms.distances import retract_samples as samples
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.samples import all_graphs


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
    subsets = [set(each) for size in (1, 2) for each in combinations("abc", size)]
    for sets in product(subsets, repeat=3):
        graph = nx.complete_graph("abc")
        graph.add_edges_from((number, element) for number, each in enumerate(sets) for element in each)
        assert (nx.diameter(graph) == 3) == any(not one & other for one, other in combinations(sets, 2))
