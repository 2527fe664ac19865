"""A small graph for each kind of certificate, and members of the classes with small changes."""

import random

import networkx as nx

from explorer.algorithms.generators import generate
from explorer.model.graph import Graph
from explorer.properties import recognise
from tests.samples import graph6, shuffled

SUN = nx.Graph([(0, 1), (1, 2), (2, 0), (3, 0), (3, 1), (4, 1), (4, 2), (5, 2), (5, 0)])
KING = nx.strong_product(nx.path_graph(4), nx.path_graph(4))
STACKED = nx.Graph([*nx.complete_graph(4).edges, (4, 0), (4, 1), (4, 2), (5, 0), (5, 1), (5, 4)])

EXAMPLES = {
    "too_small": (nx.complete_graph(3), "planar_retract"),
    "disconnected": (nx.Graph([(0, 1), (2, 3)]), "helly"),
    "cycle": (nx.house_graph(), "tree"),
    "rooted_tree": (nx.balanced_tree(2, 2), "tree"),
    "odd_cycle": (nx.petersen_graph(), "bipartite"),
    "bipartition": (nx.cycle_graph(6), "bipartite"),
    "hole": (nx.cycle_graph(6), "chordal_bipartite"),
    "elimination_order": (SUN, "chordal"),
    "nested_order": (nx.ladder_graph(4), "chordal_bipartite"),
    "simple_order": (nx.power(nx.path_graph(6), 2), "strongly_chordal"),
    "sun": (SUN, "strongly_chordal"),
    "interval_model": (nx.bull_graph(), "interval"),
    "asteroidal_triple": (SUN, "interval"),
    "neighbourhood_tree": (nx.power(nx.path_graph(6), 2), "dually_chordal"),
    "square_hole": (KING, "dually_chordal"),
    "folding": (KING, "helly"),
    "bipartite_folding": (nx.grid_2d_graph(3, 3), "bipartite_retract"),
    "coloured_folding": (nx.octahedral_graph(), "chromatic_retract"),
    "balls": (nx.cycle_graph(9), "helly"),
    "half_balls": (nx.cycle_graph(8), "bipartite_retract"),
    "coloured_balls": (nx.power(nx.path_graph(7), 2), "chromatic_retract"),
    "two_colours": (nx.path_graph(4), "chromatic_retract"),
    "small_clique": (nx.bull_graph(), "chromatic_retract"),
    "colour_clash": (nx.wheel_graph(6), "chromatic_retract"),
    "unforced_colour": (nx.windmill_graph(2, 3), "chromatic_retract"),
    "no_median": (nx.cycle_graph(8), "modular"),
    "two_medians": (nx.complete_bipartite_graph(2, 4), "median"),
    "quadrangles": (nx.hypercube_graph(3), "modular"),
    "unique_quadrangles": (nx.hypercube_graph(3), "median"),
    "split_partition": (SUN, "split"),
    "complete_split": (nx.star_graph(4), "split_retract"),
    "unique_split": (SUN, "split_retract"),
    "two_splits": (nx.lollipop_graph(4, 1), "split_retract"),
    "separate_edges": (nx.path_graph(6), "split"),
    "plane_embedding": (nx.hypercube_graph(3), "planar"),
    "triangulation": (nx.octahedral_graph(), "maximal_planar"),
    "faces_in_k4": (STACKED, "planar_retract"),
    "kuratowski": (nx.petersen_graph(), "planar"),
    "missing_edge": (nx.house_graph(), "maximal_planar"),
    "face_outside_k4": (nx.octahedral_graph(), "planar_retract"),
    "stacking": (STACKED, "apollonian"),
    "induced_copy": (nx.house_graph(), "cograph"),
    "clique_blocks": (nx.bull_graph(), "block"),
    "pruning": (nx.bull_graph(), "ptolemaic"),
    "twin_pruning": (nx.wheel_graph(5), "cograph"),
    "detour": (nx.house_graph(), "distance_hereditary"),
    "dismantling": (SUN, "dismantlable"),
    "stuck_dismantling": (nx.Graph([*nx.house_graph().edges, (0, 5)]), "dismantlable"),
    "cliques_apart": (SUN, "clique_helly"),
    "triangle_free": (nx.cycle_graph(5), "clique_helly"),
    "extended_triangle": (nx.wheel_graph(6), "clique_helly"),
    "no_step_nearer": (nx.cycle_graph(6), "weakly_modular"),
    "steps_nearer": (nx.wheel_graph(7), "bridged"),
    "isometric_cycle": (nx.wheel_graph(6), "bridged"),
    "cube_directions": (nx.cycle_graph(6), "partial_cube"),
    "half_not_convex": (nx.complete_bipartite_graph(2, 3), "partial_cube"),
    "circle_order": (SUN, "outerplanar"),
    "outer_obstacle": (nx.wheel_graph(5), "outerplanar"),
    "odd_hole": (nx.wheel_graph(6), "perfect"),
    "odd_antihole": (nx.complement(nx.cycle_graph(7)), "perfect"),
    "no_odd_hole": (nx.house_graph(), "perfect"),
    "hamiltonian_cycle": (nx.house_graph(), "hamiltonian"),
    "separator": (nx.complete_bipartite_graph(2, 3), "hamiltonian"),
    "no_hamiltonian_cycle": (nx.petersen_graph(), "hamiltonian"),
}

MEMBERS = (
    ("chordal_bipartite", 12, 3, 3),
    ("tree_product", 4, 3, 2),
    ("bipartite_double", 3, 2, 2),
    ("cone", 11, 2),
    ("hypercube", 3),
    ("chromatic_tree", 4, 2, 3),
    ("chromatic_path", 5, 3),
    ("chromatic_tree", 3, 1, 4),
    ("split_retract", 4, 6, 2),
    ("k_tree", 10, 2),
    ("interval", 11, 2),
    ("tree_square", 10, 3),
    ("helly", 4, 3, 1),
    ("apollonian", 9),
)


def example(kind):
    """A graph with names that are no numbers, and its verdict."""
    source, name = EXAMPLES[kind]
    graph = Graph.from_networkx(source)
    graph = graph.renamed([f"v{vertex}" for vertex in range(graph.n)])
    return graph, recognise(graph, name)


def toggled(graph, u, v):
    return Graph.from_pairs(graph.n, list({*map(tuple, graph.edges.tolist())} ^ {(min(u, v), max(u, v))}))


def changed(graph, seed):
    """The graph with one edge or one vertex more or less, renumbered."""
    chance = random.Random(seed)
    vertex, other = chance.sample(range(graph.n), 2)
    around = graph.neighbours(vertex).tolist() or [other]
    match seed % 4:
        case 0:
            graph = toggled(graph, vertex, other)
        case 1:
            graph = toggled(graph, vertex, chance.choice(around))
        case 2:
            graph = graph.induced([kept for kept in range(graph.n) if kept != vertex])
        case 3:
            joined = chance.sample(around, chance.randint(1, len(around))) + [vertex] * chance.randrange(2)
            graph = Graph.from_pairs(graph.n + 1, graph.edges.tolist() + [[graph.n, end] for end in joined])
    return shuffled(graph, seed)


def near_members(seeds, families=MEMBERS):
    for name, *parameters in families:
        for seed in range(seeds):
            member = generate(name, parameters, seed).graph
            yield changed(member, seed)
        yield shuffled(member, 0)


def traps():
    """Graphs on which a plausible shortcut goes wrong."""
    return [graph6(code) for code in ("FEhf?", "FQjVG", "G?zTf_", "H?qa`bo", "M}l~DQWsBGI_J?F??")]
