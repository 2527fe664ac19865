"""Reads the steps of a walk-through, and hands each to the check registered for its title."""

import re

import numpy as np

from explorer.algorithms.basic.traversal import sides
from tests.algorithms.distances.retract_samples import distance_matrix

CLAIMS = {}


def claim(title):
    return lambda check: CLAIMS.setdefault(re.compile(title), check)


class Reader:
    """Reads the steps in order, remembering what a student would."""

    def __init__(self, graph, member):
        self.graph, self.member, self.distance = graph, member, distance_matrix(graph)
        self.colour, self.within = sides(graph), np.zeros(graph.n, dtype=int)
        self.removed = []

    def read(self, picture):
        """Checks the step, and returns the check that applied."""
        self.picture, self.text = picture, picture.text
        title = picture.title.removeprefix("The other branch. ")
        ((check, found),) = [
            (check, found) for each, check in CLAIMS.items() if (found := each.fullmatch(title))
        ]
        check(self, *(int(word) if word and word.isdigit() else word for word in found.groups()))
        return check

    def mark(self, label):
        return next(mark for mark in self.picture.marks if re.search(label, mark.label))

    def vertices(self, label):
        return np.asarray(self.mark(label).vertices, dtype=int)

    def of_kind(self, kind):
        return next(mark for mark in self.picture.marks if isinstance(mark, kind))

    def number(self, pattern):
        return int(re.search(pattern, self.text)[1])

    def members(self, noun, number):
        return np.flatnonzero(self.colour == number - (noun == "Colour"))

    def farthest(self, members):
        return self.distance[members].max(axis=0)

    def steps_in(self, side):
        """The eccentricities in a half square; other vertices get a large number."""
        return np.where(self.colour == side, self.farthest(self.members("Side", side)) // 2, self.graph.n)

    def assert_bound(self, values, true):
        assert np.array_equal(values, true) if self.member else (values >= true).all()

    def assert_path(self, label, ends, length):
        pairs = self.mark(label).pairs
        assert len(pairs) == length == self.distance[ends[0], ends[-1]]
        assert all(self.graph.has_edge(*pair) for pair in pairs)
