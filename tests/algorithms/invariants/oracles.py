"""The numbers and the further classes from their definitions, by trying all subsets. Sets are bit masks."""

import math
from fractions import Fraction
from functools import cache, cached_property, reduce
from itertools import combinations
from operator import and_, or_

import networkx as nx
import numpy as np

from tests.algorithms.classes import oracles

FURTHER_CLASSES = (
    *("block", "ptolemaic", "distance_hereditary", "cograph", "bridged", "weakly_modular", "pseudo_modular"),
    *("dismantlable", "clique_helly", "partial_cube", "outerplanar", "perfect", "hamiltonian"),
)
NUMBERS = (
    *("independence_number", "vertex_cover_number", "domination_number", "matching_number", "degeneracy"),
    *("vertex_connectivity", "edge_connectivity", "chromatic_index", "treewidth", "spanning_trees"),
    *("spectral_radius", "automorphisms", "wiener_index", "hyperbolicity"),
)


@cache
def members(mask):
    return [vertex for vertex in range(mask.bit_length()) if mask >> vertex & 1]


class Oracle(oracles.Oracle):
    def __init__(self, graph):
        super().__init__(graph)
        self.n, self.edges, self.all = graph.n, graph.edges.tolist(), (1 << graph.n) - 1
        self.rows = [sum(1 << other for other in around) for around in self.around]
        self.subsets = range(self.all + 1)
        self.beside = [0]  # the neighbours of each subset
        for row in self.rows:
            self.beside += [each | row for each in self.beside]

    def layers(self, start, within):
        """The vertices within 0, 1, 2, ... steps."""
        found = [start]
        while (more := (found[-1] | self.beside[found[-1]]) & within) != found[-1]:
            found.append(more)
        return found

    @cached_property
    def linked(self):
        return [self.layers(subset & -subset, subset)[-1] == subset for subset in self.subsets]

    @cached_property
    def stable(self):
        return [subset for subset in self.subsets if not subset & self.beside[subset]]

    @cached_property
    def degrees(self):
        """Those within each subset."""
        return [[(self.rows[v] & subset).bit_count() for v in members(subset)] for subset in self.subsets]

    @cached_property
    def quadruple_distances(self):
        d = self.distance
        fours = (four for four in combinations(self.vertices, 4) if set(four) <= d[four[0]].keys())
        return [[(d[a][b], d[c][e]), (d[a][c], d[b][e]), (d[a][e], d[b][c])] for a, b, c, e in fours]

    def is_isometric(self, subset):
        return all(
            self.distance[u][v] == far
            for u in members(subset)
            for layers in [self.layers(1 << u, subset)]
            for far in range(1, len(layers))
            for v in members(layers[far] ^ layers[far - 1])
        )

    @property
    def block(self):
        return all(map(self.is_clique, nx.biconnected_components(self.graph)))

    @property
    def ptolemaic(self):
        products = ([a * b for a, b in pairs] for pairs in self.quadruple_distances)
        return all(2 * max(three) <= sum(three) for three in products)

    @property
    def distance_hereditary(self):
        return all(map(self.is_isometric, self.subsets))

    @property
    def cograph(self):
        return [1, 1, 2, 2] not in map(sorted, self.degrees)

    @property
    def bridged(self):
        holes = (s for s in self.subsets if len(members(s)) > 3 and set(self.degrees[s]) == {2})
        return self.connected and not any(self.linked[hole] and self.is_isometric(hole) for hole in holes)

    @property
    def weakly_modular(self):
        return self.connected and all(
            any(far[link] < far[u] for link in common)
            for far in self.distance.values()
            for u, v in combinations(self.vertices, 2)
            if far[u] == far[v]
            for common in [members(self.rows[u] & self.rows[v])]
            if v in self.around[u] or any(far[link] > far[u] for link in common)
        )

    @property
    def pseudo_modular(self):
        balls = {ball for v in self.vertices for ball in self.layers(1 << v, self.all)[1:-1]}
        triples = (a & b & c for a, b, c in combinations(balls, 3) if a & b and a & c and b & c)
        return self.connected and all(triples)

    @property
    def dismantlable(self):
        """By the game: the cop, about to move, wins if he can reach a place from which all flights lose."""
        closed = [row | 1 << vertex for vertex, row in enumerate(self.rows)]
        caught, before = closed, None  # for each place of the cop, those of the robber
        while caught != before:
            before = caught
            trapped = [sum(1 << r for r in self.vertices if not closed[r] & ~each) for each in caught]
            caught = [reduce(or_, (trapped[step] for step in members(row)), row) for row in closed]
        return self.all in caught

    @property
    def clique_helly(self):
        def holds(chosen, rest):
            meeting = [clique for clique in rest if all(clique & each for each in chosen)]
            return reduce(and_, chosen, -1) and all(
                holds([*chosen, clique], meeting[:index]) for index, clique in enumerate(meeting)
            )

        return bool(holds([], [sum(1 << vertex for vertex in clique) for clique in self.cliques]))

    @property
    def partial_cube(self):
        """Places one vertex after another in a hypercube, beside a neighbour."""

        def extends(corner, dimension, rest):
            if not rest:
                return True
            parent, vertex = rest[0]
            return any(
                all((place ^ other).bit_count() == self.distance[vertex][u] for u, other in corner.items())
                and extends(corner | {vertex: place}, max(dimension, bit + 1), rest[1:])
                for bit in range(dimension + 1)
                for place in [corner[parent] ^ 1 << bit]
            )

        return self.connected and self.bipartite and extends({0: 0}, 0, list(nx.bfs_edges(self.graph, 0)))

    @property
    def outerplanar(self):
        apex = [(self.n, vertex) for vertex in self.vertices]
        return len(self.edges) <= 2 * self.n and nx.is_planar(nx.Graph(self.edges + apex))

    @property
    def perfect(self):
        colours, clique = [0], [0]
        for subset in self.subsets[1:]:
            first = subset & -subset
            colours.append(1 + min(colours[subset ^ s] for s in self.stable if s & first and s & subset == s))
            clique.append(max(clique[subset ^ first], 1 + clique[subset & self.beside[first]]))
            if colours[-1] != clique[-1]:
                return False
        return True

    @property
    def hamiltonian(self):
        ends = [0, 1]  # of the paths from vertex 0 through each subset
        for s in self.subsets[2:]:
            ends.append(s & 1 and sum(1 << v for v in members(s) if v and ends[s ^ 1 << v] & self.rows[v]))
        return self.n == 1 or (self.n > 2 and bool(ends[self.all] & self.rows[0]))

    @property
    def independence_number(self):
        return max(map(int.bit_count, self.stable))

    @property
    def vertex_cover_number(self):
        return min(s.bit_count() for s in self.subsets if not self.beside[self.all ^ s] & ~s)

    @property
    def domination_number(self):
        return min(s.bit_count() for s in self.subsets if s | self.beside[s] == self.all)

    @property
    def matching_number(self):
        covered = {0}
        for edge in (1 << u | 1 << v for u, v in self.edges):
            covered |= {each | edge for each in covered if not each & edge}
        return max(map(int.bit_count, covered)) // 2

    @property
    def vertex_connectivity(self):
        return self.n - max(
            (s.bit_count() for s in self.subsets if not self.linked[s]), default=min(self.n, 1)
        )

    @property
    def edge_connectivity(self):
        sides = self.subsets[1:-1:2]
        return min((sum((self.rows[v] & ~s).bit_count() for v in members(s)) for s in sides), default=0)

    @property
    def chromatic_index(self):
        @cache
        def colourable(done, touched):
            """`touched` has the vertices that each colour is at. Colours may trade places."""
            if done == len(self.edges):
                return True
            edge, left = 1 << self.edges[done][0] | 1 << self.edges[done][1], self.all >> self.edges[done][0]
            left <<= self.edges[done][0]
            room = sum((left & ~each).bit_count() // 2 for each in touched)
            return room >= len(self.edges) - done and any(
                colourable(done + 1, tuple(sorted((*touched[:i], each | edge, *touched[i + 1 :]))))
                for i, each in enumerate(touched)
                if not each & edge
            )

        least = max(map(len, self.around), default=0)
        return next(colours for colours in range(least, 2 * self.n + 1) if colourable(0, (0,) * colours))

    @property
    def degeneracy(self):
        return max(map(min, self.degrees[1:]), default=None)

    @property
    def treewidth(self):
        """The least, over all orders, of the most later vertices that one reaches through earlier ones."""
        width = [0]
        for gone in self.subsets[1:]:
            reached = ((v, self.beside[self.layers(1 << v, gone)[-1]] & ~gone) for v in members(gone))
            width.append(min(max(width[gone ^ 1 << v], later.bit_count()) for v, later in reached))
        return width[-1] if self.n else None

    @property
    def spanning_trees(self):
        """A tree splits at the edge from the subset's first vertex towards its second."""
        trees = [0]
        for subset in self.subsets[1:]:
            first = subset & -subset
            second = (subset ^ first) & -(subset ^ first)
            rest = part = subset ^ first ^ second
            trees.append(int(not second))
            while second:
                branch = part | second
                trees[-1] += (
                    trees[branch] * trees[subset ^ branch] * (self.beside[first] & branch).bit_count()
                )
                if not part:
                    break
                part = part - 1 & rest
        return trees[-1]

    @property
    def spectral_radius(self):
        """Gelfand's formula, by squaring the matrix again and again."""
        if not self.edges:
            return 0 if self.n else None
        power, logarithm = nx.to_numpy_array(self.graph), 0.0
        for squarings in range(40):
            logarithm += math.log(norm := power.max()) / 2**squarings
            power = np.linalg.matrix_power(power / norm, 2)
        return math.exp(logarithm)

    @cached_property
    def group(self):
        maps = [()]
        for vertex, row in enumerate(self.rows):
            maps = [
                (*images, image)
                for images in maps
                for image, other in enumerate(self.rows)
                if other.bit_count() == row.bit_count() and image not in images
                if all(row >> u & 1 == other >> images[u] & 1 for u in range(vertex))
            ]
        return maps

    @property
    def automorphisms(self):
        return len(self.group)

    @property
    def wiener_index(self):
        pairs = combinations(self.vertices, 2)
        return sum(self.distance[u].get(v, math.inf) for u, v in pairs) if self.n else None

    @property
    def hyperbolicity(self):
        sums = (sorted(map(sum, pairs)) for pairs in self.quadruple_distances)
        return Fraction(max((three[2] - three[1] for three in sums), default=0), 2)
