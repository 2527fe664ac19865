"""A member and a near miss of each kind of absolute retract, and graphs that mislead the paper's methods."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.generators.family import Sketch
from explorer.explain.gallery.example import Example, generated, mirrored, rosette, stellated, walked

MEMBERS = "Absolute retracts and near misses"
COUNTEREXAMPLES = "Where the paper's algorithms need their class"


def _butterfly() -> Sketch:
    body = [(0.0, -0.5), (0.0, 0.5)]
    forewing = [(1.3, -0.55), (0.75, -1.5), (1.9, -1.95), (2.65, -0.6), (3.35, -2.1)]
    hindwing = [(1.2, 0.45), (0.55, 1.45), (1.5, 1.8), (2.3, 0.6), (2.6, 2.0)]
    return mirrored([*body, *forewing, *hindwing], "0 1 7 2 0 3 4 2 5 6 4, 1 8 9 7 10 11 9")


def _cube(further_walks: str = "") -> Sketch:
    front = [(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0)]
    back = [(x + 0.95, y - 0.7) for x, y in front]
    return walked([*front, *back], "0 1 2 3 0 4 5 6 7 4, 1 5, 2 6, 3 7," + further_walks)


def _chordal_bipartite() -> Sketch:
    axis = [(0.0, -1.3), (0.0, 0.0), (0.0, 1.3)]
    right = [(1.1, 0.0), (2.2, -0.75), (2.2, 0.75), (3.3, 0.0), (4.4, 0.0)]
    return mirrored([*axis, *right], "0 3 2, 1 3 4 6 5 3, 6 7")


def _pointed_ladder() -> Sketch:
    ladder = generated("chromatic_path", 5, 3)
    middle = [(x + dx, y) for x in (-2.6, 0.0, 2.6) for dx, y in ((0.3, -1.6), (-0.3, 0.0), (0.3, 1.6))]
    return replace(ladder, positions=np.array([(-4.3, 1.0), *middle, (4.5, 0.0)]))


def _octahedron(radius: float, inner: float) -> Sketch:
    return rosette(3, [(radius, 0), (inner, 0.5)], [(0, 0, 1), (1, 1, 1), (0, 1, 0), (1, 0, 1)])


def _stellated_octahedron(outer_spike: bool = True) -> Sketch:
    octahedron, inner_faces = _octahedron(4.8, 0.9), "0 1 3, 1 2 4, 2 0 5, 0 3 5, 1 3 4, 2 4 5, 3 4 5"
    if outer_spike:
        return stellated(octahedron, "0 1 2, " + inner_faces, outer=(0, -6.2))
    return stellated(octahedron, inner_faces)


def _path_square() -> Sketch:
    return walked([(0.6 * step, -1.04 * (step % 2)) for step in range(7)], "0 1 2 3 4 5 6 4 2 0, 1 3 5")


EXAMPLES = (
    Example(
        "butterfly",
        MEMBERS,
        "Butterfly",
        "An absolute retract of bipartite graphs. Its body is the centre, and its 4 wing tips are the "
        "periphery. Opposite tips are 7 apart, which is the diameter.",
        ("periphery", "centre", "path"),
        _butterfly,
    ),
    Example(
        "braced_cube",
        MEMBERS,
        "Cube with a diagonal",
        "The smallest absolute retract of bipartite graphs that is not chordal bipartite: "
        "a cycle of 6 has no chord.",
        ("class:chordal_bipartite",),
        lambda: _cube("0 6"),
    ),
    Example(
        "cube",
        MEMBERS,
        "Cube",
        "A near miss. It is modular, yet some half-balls meet in pairs and share no vertex. One long "
        "diagonal makes it an absolute retract.",
        ("class:bipartite_retract",),
        _cube,
    ),
    Example(
        "cube_corner",
        MEMBERS,
        "Corner of a cube",
        "Another near miss. Every second vertex of the rim is joined to the hub, but the other 3 have no "
        "common neighbour, although any 2 of them do.",
        ("class:bipartite_retract",),
        lambda: rosette(3, [(1.2, 0.5), (1.2, 0), (0, 0)], [(0, 1, 0), (0, 1, 1), (2, 0, 0)]),
    ),
    Example(
        "chain_of_diamonds",
        MEMBERS,
        "Chain of diamonds",
        "Chordal bipartite, so an absolute retract. The centres of its two half squares give "
        "every eccentricity in linear time.",
        ("half_centres",),
        _chordal_bipartite,
    ),
    Example(
        "pointed_ladder",
        MEMBERS,
        "Triangles along a path",
        "An absolute retract of 3-chromatic graphs. Vertices of one colour are at most 3 apart, "
        "but the ends differ in colour, and the diameter is 4.",
        ("colouring", "path"),
        _pointed_ladder,
    ),
    Example(
        "octahedron",
        MEMBERS,
        "Octahedron",
        "An absolute retract of 3-chromatic graphs, and so also of the planar ones among them. It fails "
        "Hell's test, which admits planar hosts that need a fourth colour: no face lies in a K4.",
        ("colouring",),
        lambda: _octahedron(2.4, 0.6),
    ),
    Example(
        "five_wheel",
        MEMBERS,
        "Wheel with five spokes",
        "A near miss. It needs 4 colours but its cliques have only 3 vertices, whereas in a k-chromatic "
        "absolute retract every maximal clique has k.",
        ("class:chromatic_retract",),
        lambda: generated("wheel", 5, scale=1.3),
    ),
    Example(
        "net",
        MEMBERS,
        "Net",
        "An absolute retract of split graphs: it splits into a clique and a stable set in only one way.",
        ("class:split_retract",),
        lambda: rosette(3, [(0.7, 0), (1.7, 0)], [(0, 0, 1), (0, 1, 0)]),
    ),
    Example(
        "bull",
        MEMBERS,
        "Bull",
        "A near miss: the net less one leaf. The vertex of degree 2 can go with the clique or with the "
        "stable set.",
        ("class:split_retract",),
        lambda: walked([(0, 1.05), (0.6, 0), (1.35, -0.75), (-0.6, 0), (-1.35, -0.75)], "2 1 0 3 4, 1 3"),
    ),
    Example(
        "stellated_octahedron",
        MEMBERS,
        "Stellated octahedron",
        "It passes Hell's test for planar absolute retracts: every face lies in a K4. "
        "It is not Apollonian: the octahedron under the 8 spikes has chordless cycles.",
        ("periphery",),
        _stellated_octahedron,
    ),
    Example(
        "missing_spike",
        MEMBERS,
        "Stellated octahedron less a spike",
        "A near miss. It is still maximal planar, but the outer face lies in no K4.",
        ("class:planar_retract",),
        lambda: _stellated_octahedron(outer_spike=False),
    ),
    Example(
        "king_grid",
        MEMBERS,
        "King grid",
        "A Helly graph, that is an absolute retract of reflexive graphs. Its centre is a clique of 4, "
        "and eccentricity grows by 1 with each step away from it.",
        ("heat", "cliques"),
        lambda: generated("king_grid", 6, 6),
    ),
    Example(
        "sun",
        MEMBERS,
        "Sun",
        "A near miss. It is chordal, but the balls of radius 1 around its corners meet only in pairs.",
        ("class:helly",),
        lambda: rosette(3, [(0.75, 0.5), (1.5, 0)], [(0, 0, 1), (0, 1, 0), (0, 1, 1)]),
    ),
    Example(
        "eight_cycle",
        COUNTEREXAMPLES,
        "Cycle of eight",
        "The diameter is 4. The algorithm for bipartite absolute retracts, left unchecked, says 5.",
        ("class:bipartite_retract",),
        lambda: generated("cycle", 8),
    ),
    Example(
        "six_cycle",
        COUNTEREXAMPLES,
        "Cycle of six",
        "The diameter is 3. The algorithm for bipartite absolute retracts trusts half-balls that meet in "
        "pairs to share a vertex and, left unchecked, says 4.",
        ("class:bipartite_retract",),
        lambda: generated("cycle", 6, scale=1.2),
    ),
    Example(
        "four_squares",
        COUNTEREXAMPLES,
        "Four squares",
        "A bipartite absolute retract whose rim is a chordless cycle of 8. "
        "The linear algorithm for chordal bipartite graphs must refuse it.",
        ("class:chordal_bipartite",),
        lambda: generated("grid", 3, 3, scale=1.2),
    ),
    Example(
        "bowtie",
        COUNTEREXAMPLES,
        "Bowtie",
        "The diameter is 2. The algorithm for k-chromatic absolute retracts, left unchecked, says 3.",
        ("class:chromatic_retract",),
        lambda: mirrored([(0, 0), (1.2, -0.7), (1.2, 0.7)], "0 1 2 0"),
    ),
    Example(
        "path_square",
        COUNTEREXAMPLES,
        "Square of a path",
        "Its 3 colours are forced, as the algorithm for k-chromatic absolute retracts expects. But its ends "
        "have a single shortest path, where a member would have one through each other colour.",
        ("class:chromatic_retract",),
        _path_square,
    ),
)
