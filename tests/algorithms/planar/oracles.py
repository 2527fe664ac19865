"""Slow checks written from the definitions, and seeded planar graphs."""

from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import Delaunay

from explorer.model.graph import Graph
from tests.samples import numbered


def of(graph):
    return Graph.from_networkx(nx.convert_node_labels_to_integers(graph))


def delaunay(n, seed, kept=1.0):
    """A Delaunay graph with a share of its edges, and its points."""
    rng = np.random.default_rng(seed)
    points = rng.random((n, 2))
    triangles = Delaunay(points).simplices
    edges = Graph.from_pairs(n, np.column_stack((triangles.ravel(), triangles[:, [1, 2, 0]].ravel()))).edges
    return Graph.from_pairs(n, edges[rng.random(len(edges)) < kept]), points


def assert_embedding(graph, embedding):
    plane = nx.PlanarEmbedding()
    plane.add_nodes_from(range(graph.n))
    plane.set_data(
        {v: embedding.rotation[graph.indptr[v] : graph.indptr[v + 1]].tolist() for v in range(graph.n)}
    )
    plane.check_structure()
    assert nx.utils.graphs_equal(nx.Graph(list(plane.edges)), nx.Graph(graph.edges.tolist()))


def assert_kuratowski(graph, witness):
    branches = witness.branch_vertices.tolist()
    if witness.kind == "K5":
        wanted = list(combinations(branches, 2))
    else:
        wanted = [(left, right) for left in branches[:3] for right in branches[3:]]
    assert len(wanted) == {"K5": 10, "K33": 9}[witness.kind]
    assert sorted(sorted(path[[0, -1]].tolist()) for path in witness.paths) == sorted(map(sorted, wanted))
    used = branches + [vertex for path in witness.paths for vertex in path[1:-1].tolist()]
    assert len(used) == len(set(used))
    for path in witness.paths:
        assert (graph.edge_rows(np.column_stack((path[:-1], path[1:]))) >= 0).all()


def _distances(graph, sources):
    matrix = csr_array((np.ones(2 * graph.m), graph.indices.copy(), graph.indptr.copy()), (graph.n, graph.n))
    return dijkstra(matrix, indices=np.arange(sources))[:, :sources]


def is_isometric(graph, host):
    """Whether the host's first vertices induce the graph, and each component keeps its distances there."""
    if graph.n == 0:
        return True
    near, far = _distances(graph, graph.n), _distances(host, graph.n)
    return bool(np.where(np.isinf(near), far > 1, near == far).all())


def assert_sphere_of_k4_faces(graph, faces):
    """The faces close up around each vertex, Euler's formula holds, and each face lies in a K4."""
    following = [{} for _ in range(graph.n)]
    for a, b, c in faces.tolist():
        following[a][b], following[b][c], following[c][a] = c, a, b
    for vertex, around in enumerate(following):
        ring = [next(iter(around))]
        for _ in around:
            ring.append(around[ring[-1]])
        assert ring[0] == ring[-1]
        assert sorted(ring[1:]) == graph.neighbours(vertex).tolist()
    assert (3 * len(faces), graph.n - graph.m + len(faces)) == (2 * graph.m, 2)
    assert connected_components(csr_array((np.ones(graph.m), graph.edges.T), (graph.n, graph.n)))[0] == 1
    assert all(following[a].keys() & following[b].keys() & following[c].keys() for a, b, c in faces.tolist())


def is_planar_retract(graph):
    whole = numbered(graph)
    planar, plane = nx.check_planarity(whole)
    if not planar or graph.n < 4 or graph.m != 3 * graph.n - 6:
        return False
    around = [set(whole[vertex]) for vertex in whole]
    return all(around[u] & around[v] & around[plane[u][v]["cw"]] for u, v in plane.edges)


def has_crossing(graph, positions):
    """In exact arithmetic: do vertices coincide, edges cross, or an edge run through a vertex?"""
    points = [(Fraction(x), Fraction(y)) for x, y in positions.tolist()]
    if len(set(points)) < graph.n:
        return True

    def turn(a, b, c):
        (ax, ay), (bx, by), (cx, cy) = points[a], points[b], points[c]
        return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)

    low, high = positions[graph.edges].min(axis=1), positions[graph.edges].max(axis=1)
    for row, (a, b) in enumerate(graph.edges.tolist()):
        boxed = np.flatnonzero(((positions >= low[row]) & (positions <= high[row])).all(axis=1))
        if any(c not in (a, b) and turn(a, b, c) == 0 for c in boxed.tolist()):
            return True
        near = ((low[:row] <= high[row]) & (high[:row] >= low[row])).all(axis=1)
        for c, d in graph.edges[:row][near].tolist():
            apart = len({a, b, c, d}) == 4
            if apart and turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0:
                return True
    return False
