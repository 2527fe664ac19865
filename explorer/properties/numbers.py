"""The numbers: a row for each."""

import math
from fractions import Fraction

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.invariants import cliques, cycles, distances, elementary
from explorer.properties.row import Cost, Property


def _share(part: int, whole: int) -> Answer:
    return Answer.exactly(Fraction(part, whole) if whole else None)


NUMBERS = (
    Property(
        "vertices",
        "Vertices",
        "The number of vertices.",
        lambda graph, _: Answer.exactly(graph.n),
        Cost.COUNT,
        spellings="n order nodes num_vertices num_nodes vertex_count",
    ),
    Property(
        "edges",
        "Edges",
        "The number of edges.",
        lambda graph, _: Answer.exactly(graph.m),
        Cost.COUNT,
        spellings="m size num_edges edge_count",
    ),
    Property(
        "components",
        "Components",
        "The number of components.",
        elementary.components,
        Cost.LINEAR,
        spellings="connected_components num_components",
    ),
    Property(
        "min_degree",
        "Minimum degree",
        "The least degree.",
        elementary.min_degree,
        Cost.COUNT,
        spellings="minimum_degree mindeg δ",
    ),
    Property(
        "max_degree",
        "Maximum degree",
        "The greatest degree.",
        elementary.max_degree,
        Cost.COUNT,
        spellings="maximum_degree maxdeg Δ",
    ),
    Property(
        "average_degree",
        "Average degree",
        "The mean degree.",
        lambda graph, _: _share(2 * graph.m, graph.n),
        Cost.COUNT,
        spellings="mean_degree avg_degree",
    ),
    Property(
        "density",
        "Density",
        "The share of pairs that are edges.",
        lambda graph, _: _share(graph.m, math.comb(graph.n, 2)),
        Cost.COUNT,
    ),
    Property("leaves", "Leaves", "The number of vertices of degree 1.", elementary.leaves, Cost.COUNT),
    Property(
        "diameter",
        "Diameter",
        "The greatest eccentricity; infinite if disconnected.",
        distances.diameter,
        Cost.DISTANCES,
        spellings="diam",
        part="distances",
    ),
    Property(
        "radius",
        "Radius",
        "The least eccentricity; infinite if disconnected.",
        distances.radius,
        Cost.DISTANCES,
        spellings="rad",
        part="distances",
    ),
    Property(
        "centre_size",
        "Size of the centre",
        "The number of central vertices of a connected graph.",
        distances.centre_size,
        Cost.DISTANCES,
        spellings="center_size centre center",
        part="distances",
    ),
    Property(
        "periphery_size",
        "Size of the periphery",
        "The number of peripheral vertices of a connected graph.",
        distances.periphery_size,
        Cost.DISTANCES,
        spellings="periphery",
        part="distances",
    ),
    Property(
        "girth",
        "Girth",
        "The length of a shortest cycle; infinite in a forest.",
        cycles.girth,
        Cost.DISTANCES,
    ),
    Property("triangles", "Triangles", "The number of triangles.", cycles.triangles, Cost.DISTANCES),
    Property(
        "clique_number",
        "Clique number",
        "The size of a largest clique.",
        cliques.clique_number,
        Cost.SEARCH,
        spellings="omega ω",
    ),
    Property(
        "chromatic_number",
        "Chromatic number",
        "The least number of colours in a proper colouring.",
        cliques.chromatic_number,
        Cost.SEARCH,
        spellings="chi χ colours colors",
        part="colouring",
    ),
)
