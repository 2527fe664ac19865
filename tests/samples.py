"""Small graphs for tests."""

import csv
from functools import cache

import networkx as nx
import numpy as np

from explorer.algorithms.basic.symmetry import symmetry
from explorer.algorithms.basic.traversal import components
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, rows_of
from explorer.properties.scheduler import in_turns
from explorer.properties.verdicts import verdict
from explorer.runtime.progress import UNWATCHED

CLASSES = {row.name: row for row in rows_of("classes")}


def is_member(graph, name):
    """The bare answer, as filters get it."""
    return bool(PROPERTIES[name].value(graph))


def recognise_all(graph, progress=UNWATCHED):
    """The verdicts of the plain analysis, as they finish."""
    return (verdict(CLASSES[name], answer) for name, answer in in_turns(graph, CLASSES.values(), progress))


def graph6(code):
    return Graph.from_networkx(nx.from_graph6_bytes(code.encode()))


def numbered(graph):
    """A networkx graph on the vertex numbers, for oracles."""
    result = nx.empty_graph(graph.n)
    result.add_edges_from(graph.edges.tolist())
    return result


def component_members(graph):
    found = components(graph)
    return [np.flatnonzero(found.label == label) for label in range(found.count)]


def shuffled(graph, seed):
    return graph.induced(np.random.default_rng(seed).permutation(graph.n))


@cache
def _atlas():
    return nx.graph_atlas_g()


def all_graphs(most_vertices=7, connected=False):
    """Every graph with 1 to `most_vertices` (at most 7) vertices, up to isomorphism."""
    return [
        Graph.from_networkx(graph)
        for graph in _atlas()
        if 1 <= len(graph) <= most_vertices and (not connected or nx.is_connected(graph))
    ]


def expected_values(corpus):
    with open(corpus / "expected.tsv", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def canonical_form(graph):
    """A copy without names that is equal for two graphs exactly if they are isomorphic."""
    return Graph.from_pairs(graph.n, np.argsort(symmetry(graph).canonical)[graph.edges])
