"""Section 2 of the paper: the statements that no algorithm's test covers, tried on small graphs."""

from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

from explorer.algorithms.distances.half_squares import half_square
from explorer.model.graph import Graph
from tests.algorithms.classes.oracles import Oracle, has_helly_property
from tests.algorithms.distances import retract_samples as samples
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.samples import all_graphs, numbered


@cache
def bipartite():
    return [graph for graph in samples.small_bipartite() if graph.n > 1]


@cache
def retracts():
    small = [graph for graph in bipartite() if samples.is_bipartite_retract(graph)]
    return small + [samples.random_bipartite_retract(seed, 10) for seed in range(8)]


@cache
def small(name):
    return [graph for graph in all_graphs(6, connected=True) if getattr(Oracle(graph), name)]


def halves(graph):
    return [half_square(graph, side)[0] for side in (0, 1)]


def parts_without_a_vertex(graph):
    whole = numbered(graph)
    for vertex in whole:
        for part in nx.connected_components(whole.subgraph(set(whole) - {vertex})):
            yield graph.induced(sorted(part))


def has_maximum_neighbourhood_ordering(around):
    if len(around) <= 2:
        return True
    return any(
        has_maximum_neighbourhood_ordering({u: around[u] - {v} for u in around if u != v})
        for v in around
        if any(all(around[w] <= around[u] for w in around[v]) for u in around[v])
        and any(around[v] <= around[other] for other in around if other != v)
    )


def iterated_neighbourhoods(graph, vertex):
    reached = {vertex}
    for _ in range(graph.n):
        reached = {int(other) for each in reached for other in graph.neighbours(each)}
        yield frozenset(reached)


def test_half_squares_of_a_retract_are_helly():
    assert all(Oracle(half).helly for graph in retracts() for half in halves(graph))


def test_strongly_chordal_means_hereditarily_dually_chordal():
    for graph in [*all_graphs(5, connected=True), *small("chordal")[-58:]]:
        oracle, parts = Oracle(graph), map(Oracle, parts_without_a_vertex(graph))
        assert oracle.strongly_chordal == (oracle.dually_chordal and all(p.strongly_chordal for p in parts))


def test_even_iterated_neighbourhoods_are_the_balls_of_the_half_square():
    for graph in bipartite():
        half, vertices = half_square(graph, 0)
        for vertex, steps in zip(vertices, distance_matrix(half), strict=True):
            for radius, reached in enumerate([*iterated_neighbourhoods(graph, vertex)][1::2], 1):
                assert reached == set(vertices[steps <= radius])


def test_chordal_bipartite_means_hereditary_maximum_neighbourhood_orderings():
    for graph in bipartite():
        ordered = has_maximum_neighbourhood_ordering(dict(enumerate(Oracle(graph).around)))
        parts = map(samples.is_chordal_bipartite, parts_without_a_vertex(graph))
        assert samples.is_chordal_bipartite(graph) == (ordered and all(parts))


def test_an_ordering_means_helly_neighbourhoods_with_a_chordal_intersection_graph():
    for graph in bipartite():
        sets = {each for vertex in range(graph.n) for each in iterated_neighbourhoods(graph, vertex)}
        helly = has_helly_property([sum(1 << vertex for vertex in each) for each in sets], range(graph.n))
        chordal = nx.is_chordal(nx.Graph(pair for pair in combinations(sets, 2) if pair[0] & pair[1]))
        ordered = has_maximum_neighbourhood_ordering(dict(enumerate(Oracle(graph).around)))
        assert ordered == (helly and chordal)


def test_half_squares_of_a_chordal_bipartite_graph_are_strongly_chordal():
    members = [graph for graph in bipartite() if samples.is_chordal_bipartite(graph)]
    members += [samples.random_chordal_bipartite(seed, 6) for seed in range(8)]
    assert all(Oracle(half).strongly_chordal for graph in members for half in halves(graph))


def test_eccentricity_in_a_helly_graph_is_the_radius_plus_the_way_to_the_centre():
    for graph in small("helly") + [half for each in retracts()[-8:] for half in halves(each)]:
        distance = distance_matrix(graph)
        eccentricity = distance.max(axis=1)
        to_centre = distance[:, eccentricity == eccentricity.min()].min(axis=1)
        assert np.array_equal(eccentricity, eccentricity.min() + to_centre)


def test_cliques_of_a_chordal_graph_have_gates():
    for graph in small("chordal"):
        distance = distance_matrix(graph)
        for clique in map(np.array, nx.enumerate_all_cliques(numbered(graph))):
            for row in np.delete(distance, clique, axis=0):
                nearest = clique[row[clique] == row[clique].min()]
                assert ((row < row[clique].min()) & (distance[nearest] == 1).all(axis=0)).any()


def test_slices_of_a_chordal_graph_are_cliques():
    for graph in small("chordal"):
        distance = distance_matrix(graph)
        for u, v in combinations(range(graph.n), 2):
            for steps in range(1, distance[u, v]):
                members = (distance[u] == steps) & (distance[v] == distance[u, v] - steps)
                assert distance[np.ix_(members, members)].max() <= 1


def test_the_centre_of_a_strongly_chordal_graph_has_a_vertex_next_to_all_of_it():
    larger = [half for seed in range(8) for half in halves(samples.random_chordal_bipartite(seed, 12))]
    for graph in small("strongly_chordal") + larger:
        eccentricity = distance_matrix(graph).max(axis=1)
        centre = graph.induced(np.flatnonzero(eccentricity == eccentricity.min()))
        assert centre.degrees.max() == centre.n - 1


def test_strongly_chordal_means_a_chordal_bipartite_incidence_graph():
    for graph in all_graphs(6, connected=True):
        cliques = enumerate(nx.find_cliques(numbered(graph)), graph.n)
        incidence = Graph.from_edges((number, vertex) for number, clique in cliques for vertex in clique)
        assert Oracle(graph).strongly_chordal == samples.is_chordal_bipartite(incidence)


def test_the_three_cases_of_an_eccentricity():
    cases = set()
    for graph in retracts():
        distance = distance_matrix(graph)
        side = distance[0] % 2
        steps = np.where(side[:, None] == side, distance, 0).max(axis=1) // 2
        for vertex in range(graph.n):
            other, around = side != side[vertex], graph.neighbours(vertex)
            radius = steps[other].min()
            if steps[vertex] == radius:
                even = distance[around][:, other].min(axis=0).max() <= 2 * (radius - 1)
            else:
                even = steps[vertex] > radius and steps[around].min() < steps[vertex]
            assert distance[vertex].max() == 2 * steps[vertex] + (not even)
            cases.add((np.sign(steps[vertex] - radius), bool(even)))
    assert len(cases) == 5
