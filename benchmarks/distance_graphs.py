"""The graphs of the distance benchmarks, all numbered at random."""

import math
from collections.abc import Callable

import numpy as np

from explorer.algorithms.generators import generate
from explorer.model.graph import Graph

# A title, and the generator with its parameters for about n vertices.
RECIPES: dict[str, Callable[[int], tuple[str, list[int]]]] = {
    "Grid": lambda n: ("grid", [math.isqrt(n)] * 2),
    "Torus": lambda n: ("torus", [math.isqrt(n)] * 2),
    "Barabási–Albert": lambda n: ("barabasi_albert", [n, 3]),
    "Random cubic": lambda n: ("cubic", [n]),
    "Delaunay": lambda n: ("delaunay", [n]),
    "Apollonian": lambda n: ("apollonian", [n]),
    "K3 × king grid": lambda n: ("chromatic_king", [math.isqrt(n // 3)] * 2 + [3]),
    "Crown": lambda n: ("crown", [n]),
    "Cone": lambda n: ("cone", [n, 3]),
    "Nodes and paths": lambda n: ("chordal_bipartite", [n, 50, 6]),
    "Product of trees": lambda n: ("tree_product", [math.isqrt(n)] * 2 + [10]),
}


def benchmark_graph(title: str, n: int) -> Graph:
    return shuffled(generate(*RECIPES[title](n), seed=1).graph)


def shuffled(graph: Graph) -> Graph:
    return Graph.from_pairs(graph.n, np.random.default_rng(1).permutation(graph.n)[graph.edges])


def forgetful(graph: Graph) -> Graph:
    """A copy that remembers nothing of earlier runs."""
    return Graph(graph.indptr, graph.indices)
