"""What the eye notices in a small drawing: crossings, near misses and symmetry."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.sets import adjacency_matrix, laplacian
from explorer.algorithms.layout.packing import sums
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Longs, Points

# A vertex counts as the image of another within this share of the distance between the closest two.
_NEARLY = 0.2
_TINY = 1e-12


def size_of(points: Points) -> float:
    """The largest distance between two vertices."""
    return float(np.abs(points[:, None] - points).max())


def gaps(points: Points) -> Floats:
    """For each vertex, its distance from the nearest other."""
    apart = np.abs(points[:, None] - points)
    np.fill_diagonal(apart, np.inf)
    least: Floats = apart.min(axis=0)
    return least


def _seen_from_edges(edges: Integers, points: Points) -> Points:
    """Each vertex (column) as seen from each edge (row), which then runs from 0 to 1."""
    tails, heads = points[edges[:, :1]], points[edges[:, 1:]]
    seen: Points = (points - tails) / (heads - tails + _TINY)
    return seen


def crossing_count(edges: Integers, points: Points) -> int:
    """How many pairs of straight edges cross. O(m²)."""
    side = _seen_from_edges(edges, points).imag.copy()
    side[np.arange(len(edges))[:, None], edges] = 0
    parted = side[:, edges[:, 0]] * side[:, edges[:, 1]] < 0
    return int(np.count_nonzero(parted & parted.T)) // 2


def clearances(edges: Integers, points: Points) -> Floats:
    """For each vertex, its distance from the nearest edge that does not end in it. O(nm)."""
    seen = _seen_from_edges(edges, points)
    room = np.abs(seen - seen.real.clip(0, 1)) * np.abs(np.diff(points[edges]))
    room[np.arange(len(edges))[:, None], edges] = np.inf
    least: Floats = room.min(axis=0)
    return least


def narrowness(graph: Graph, points: Points) -> float:
    """The mean of 1/angle over the angles between consecutive edges at a vertex."""
    tails = graph.tails
    angles = np.angle(points[graph.indices] - points[tails])
    angles = angles[np.lexsort((angles, tails))]
    following = np.roll(angles, -1)
    following[graph.indptr[1:] - 1] = angles[graph.indptr[:-1]] + 2 * np.pi
    return float((1 / (following - angles + 1e-3)).mean())


def powers(permutation: Integers, count: int) -> Longs:
    """The rows are the identity, the permutation, its square, and so on."""
    rows = np.tile(np.arange(len(permutation)), (count, 1))
    for power in range(1, count):
        rows[power] = permutation[rows[power - 1]]
    return rows


@dataclass(frozen=True, eq=False)
class DrawnSymmetry:
    """Automorphisms that a drawing shows: a turn by 1/order about the origin, and a vertical mirror."""

    order: int
    turn: Integers
    mirror: Integers | None = None

    def imposed(self, points: Points) -> Points:
        """The nearest drawings that have this symmetry exactly. The last axis is the vertices."""
        back = np.exp(-2j * np.pi * np.arange(self.order) / self.order)
        even: Points = (points[..., powers(self.turn, self.order)] * back[:, None]).mean(axis=-2)
        return even if self.mirror is None else (even - even[..., self.mirror].conj()) / 2


def made_exact(graph: Graph, points: Points) -> tuple[Points, DrawnSymmetry]:
    """The drawing around the origin, with each symmetry that it nearly has made exact, and those."""
    points = points - points.mean()
    adjacent, radius = adjacency_matrix(graph), np.abs(points)
    slack = _NEARLY * gaps(points).min()

    def shown(image: Points) -> Longs | None:
        if np.abs(image[:3, None] - points).min(axis=1).max() > slack:
            return None
        nearest: Longs = np.abs(image[:, None] - points).argmin(axis=1)
        fits = np.abs(image - points[nearest]).max() <= slack
        return nearest if fits and adjacent[tuple(nearest[graph.edges].T)].all() else None

    rim = np.flatnonzero(radius >= radius.max() - slack)
    order, turn = 1, np.arange(graph.n)
    for fold in range(len(rim), 1, -1):
        if graph.n % fold <= 1 and (found := shown(points * np.exp(2j * np.pi / fold))) is not None:
            order, turn = fold, found
            break
    for partner in rim:
        axis = np.exp(0.5j * (np.angle(points[radius.argmax()]) + np.angle(points[partner])))
        if (mirror := shown(points.conj() * axis**2)) is not None:
            axis = np.exp(0.5j * np.angle((points * points[mirror]).sum()))
            symmetry = DrawnSymmetry(order, turn, mirror)
            return symmetry.imposed(points * 1j / axis), symmetry
    symmetry = DrawnSymmetry(order, turn)
    return symmetry.imposed(points), symmetry


def on_lattice(graph: Graph, points: Points) -> Points:
    """The drawing on a square or triangular lattice if it is nearly on one, and else as it is."""
    tails, heads = graph.edges.T
    steps = points[heads] - points[tails]
    directions = steps / (np.abs(steps) + _TINY)
    for fold in (4, 6, 8):
        agreement = (directions**fold).mean()
        if abs(agreement) < 0.85:
            continue
        # The shortest edge lies along an axis, as the diagonals of squares are longer than their sides.
        axis = np.exp(1j * np.angle(agreement) / fold)
        slot = np.round(np.angle(directions / axis) * fold / (2 * np.pi))
        slot -= slot[np.abs(steps).argmin()]
        ideal = np.exp(2j * np.pi * slot / fold) * np.where((fold == 8) & (slot % 2 == 1), 2**0.5, 1)
        pulls = sums(heads, ideal, graph.n) - sums(tails, ideal, graph.n)
        exact = np.linalg.solve(laplacian(graph) + 1 / graph.n, pulls).astype(np.complex128)
        closes_up = np.abs(exact[heads] - exact[tails] - ideal).max() < 1e-6 and gaps(exact).min() > 0.9
        if closes_up and np.abs(steps / ideal).max() < 1.5 * np.abs(steps / ideal).min():
            return exact
    return points
