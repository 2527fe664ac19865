"""Members of the paper's classes, small and random, with slow tests of membership from the definitions."""

from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np

from explorer.model.graph import Graph
from tests.samples import all_graphs, numbered, shuffled

# Chordal bipartite; the radius of a half square is more than half of what two sweeps find.
SWEEPS_FALL_SHORT = "I?`@?b_s?"


def distance_matrix(graph):
    distance = np.full((graph.n, graph.n), graph.n)
    np.fill_diagonal(distance, 0)
    distance[tuple(graph.edges.T)] = distance[tuple(graph.edges.T[::-1])] = 1
    for via in range(graph.n):
        distance = np.minimum(distance, distance[:, [via]] + distance[[via]])
    return distance


def balls_are_helly_within(distance, members):
    """Berge's test: for any three members, the balls that hold two of them share a member."""
    to_members = distance[:, members]
    return all(
        (to_members <= np.sort(distance[:, triple], axis=1)[:, [1]]).all(axis=0).any()
        for triple in combinations(members, 3)
    )


def is_bipartite_retract(graph):
    distance = distance_matrix(graph)
    return nx.is_bipartite(numbered(graph)) and all(
        balls_are_helly_within(distance, np.flatnonzero(distance[0] % 2 == side)) for side in (0, 1)
    )


def is_chordal_bipartite(graph):
    return all(len(cycle) == 4 for cycle in nx.chordless_cycles(numbered(graph)))


def is_split(graph):
    return nx.is_chordal(numbered(graph)) and nx.is_chordal(nx.complement(numbered(graph)))


def is_chromatic_retract(graph):
    """By the three conditions of Bandelt and Pesch."""
    sizes = {len(clique) for clique in nx.find_cliques(numbered(graph))}
    if len(sizes) > 1 or (colours := sizes.pop()) < 3:
        return False
    colour = _some_colouring(graph, colours, [])
    if colour is None:
        return False
    distance = distance_matrix(graph)
    for u, v, i in product(range(graph.n), range(graph.n), range(colours)):
        if distance[u, v] >= 2 and colour[v] != i and (colour[u] != i or distance[u, v] >= 3):
            nearer = (distance[v] == 1) & (distance[u] < distance[u, v])
            if i not in colour[nearer]:
                return False
    return all(balls_are_helly_within(distance, np.flatnonzero(colour == i)) for i in range(colours))


def _some_colouring(graph, colours, start):
    if len(start) == graph.n:
        return np.array(start)
    taken = {start[u] for u in graph.neighbours(len(start)) if u < len(start)}
    for choice in set(range(min(colours, max(start, default=-1) + 2))) - taken:
        if (colour := _some_colouring(graph, colours, [*start, choice])) is not None:
            return colour
    return None


@cache
def small_connected():
    return all_graphs(7, connected=True)


@cache
def small(belongs):
    return [graph for graph in small_connected() if belongs(graph)]


@cache
def small_bipartite():
    return [graph for graph in small_connected() if nx.is_bipartite(numbered(graph))]


def _tree(random, size):
    window = random.integers(1, size + 1)
    tree = nx.empty_graph(size)
    tree.add_edges_from((node, random.integers(max(0, node - window), node)) for node in range(1, size))
    return tree


def _helly(random, size):
    """A power of a tree, or a strong product of two."""
    if random.random() < 0.5:
        return nx.power(_tree(random, size), random.integers(1, 3))
    first = random.integers(2, 5)
    return nx.strong_product(_tree(random, first), _tree(random, max(2, size // first)))


def _with_colours(base, colours):
    looped = nx.Graph(base)
    looped.add_edges_from((node, node) for node in base)
    return nx.tensor_product(nx.complete_graph(colours), looped)


def _without_some_covered(random, graph):
    """A vertex whose neighbours are all another's can go: what is left is a retract."""
    for vertex in [node for node in graph if random.random() < 0.5]:
        around = set(graph[vertex])
        if any(other != vertex and around <= set(graph[other]) for other in graph[next(iter(around))]):
            graph.remove_node(vertex)
    return graph


def random_chordal_bipartite(seed, size=25):
    """The nodes of a tree against some of its balls, and its edges."""
    random = np.random.default_rng(seed)
    tree = _tree(random, size)
    hubs = [*tree.edges]
    for centre in random.integers(size, size=random.integers(size)):
        hubs.append(nx.single_source_shortest_path_length(tree, centre, random.integers(3)))
    graph = nx.Graph((size + number, node) for number, hub in enumerate(hubs) for node in hub)
    return shuffled(Graph.from_networkx(_without_some_covered(random, graph)), seed)


def random_bipartite_retract(seed, size=25):
    random = np.random.default_rng(seed)
    if seed % 2:
        graph = nx.cartesian_product(_tree(random, 4), _tree(random, size // 2))
    else:
        graph = _with_colours(_helly(random, size), 2)
    return shuffled(Graph.from_networkx(_without_some_covered(random, graph)), seed)


def random_chromatic_retract(seed, size=16):
    random = np.random.default_rng(seed)
    graph = _with_colours(_helly(random, size), random.integers(3, 8))
    return shuffled(Graph.from_networkx(_without_some_covered(random, graph)), seed)


def coloured_path(length, colours, odd_ends=False):
    """K_k × path. With `odd_ends` each end keeps one colour, a different one: the diameter is then not
    attained within a colour."""
    graph = _with_colours(nx.path_graph(length), colours)
    if odd_ends:
        graph.remove_nodes_from((colour, 0) for colour in range(1, colours))
        graph.remove_nodes_from((colour, length - 1) for colour in range(colours) if colour != 1)
    return Graph.from_networkx(graph)


def random_split(seed, clique=7, stable=10):
    random = np.random.default_rng(seed)
    graph = nx.complete_graph(clique)
    least = random.integers(1, clique // 2 + 2)
    for vertex in range(clique, clique + stable):
        chosen = random.choice(clique, random.integers(least, clique + 1), replace=False)
        graph.add_edges_from((vertex, int(other)) for other in chosen)
    return shuffled(Graph.from_networkx(graph), seed)


def random_coloured(seed, colours, size=30):
    """A tree of cliques with further edges between different colours: seldom an absolute retract."""
    random = np.random.default_rng(seed)
    graph = _with_colours(_tree(random, size // colours), colours)
    nodes = list(graph)
    for u, v in random.integers(len(nodes), size=(random.integers(1, 8), 2)):
        if nodes[u][0] != nodes[v][0]:
            graph.add_edge(nodes[u], nodes[v])
    return shuffled(Graph.from_networkx(graph), seed)
