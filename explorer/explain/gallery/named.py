"""Graphs that have a name."""

from explorer.algorithms.generators.family import Sketch
from explorer.algorithms.generators.parts import on_circle
from explorer.explain.gallery.example import Example, chorded_cycle, generated, rosette, stellated, walked

SECTION = "Named graphs"


def _dodecahedron() -> Sketch:
    rings = [(3.3, 0), (2.2, 0), (1.75, 0.5), (0.85, 0.5)]
    return rosette(5, rings, [(0, 0, 1), (0, 1, 0), (1, 2, 0), (2, 1, 1), (2, 3, 0), (3, 3, 1)])


def _icosahedron() -> Sketch:
    rings = [(5.2, 0), (1.75, 0.5), (1.75, 0), (0.6, 0.5)]
    outer_links = [(0, 0, 1), (0, 1, 0), (1, 0, 1), (0, 2, 0), (2, 1, 0), (1, 2, 1)]
    return rosette(3, rings, [*outer_links, (1, 3, 0), (2, 3, 0), (3, 2, 1), (3, 3, 1)])


def _groetzsch() -> Sketch:
    return rosette(5, [(2.3, 0), (1.15, 0), (0, 0)], [(0, 0, 1), (1, 0, 1), (1, 0, -1), (2, 1, 0)])


def _moser_spindle() -> Sketch:
    """Every edge has the same length."""
    right = [(0.0, 0.0), (1.094, 1.026), (-0.344, 1.46), (0.75, 2.487)]
    return walked([*right, *((-x, y) for x, y in right[1:])], "0 1 2 0 4 5 0, 1 3 2, 4 6 5, 3 6")


def _goldner_harary() -> Sketch:
    bipyramid = walked([(-4, 0), (4, 0), (0, -2.9), (0, -1.4), (0, -5.4)], "0 1 2 0 3 1 4 2 3, 0 4")
    return stellated(bipyramid, "0 1 4, 0 1 3, 0 2 3, 1 2 3, 0 2 4, 1 2 4", outer=(0, -6.9))


def _frucht() -> Sketch:
    """A tree inside a cycle through its leaves."""
    inner = [(0.0, -1.45), (1.45, 0.35), (-0.7, 1.3), (0.3, -0.35), (-0.95, 0.1)]
    rim = [(x, y) for x, y in on_circle(7, 2.4, turn=-0.5).tolist()]
    return walked([*rim, *inner], "0 1 2 3 4 5 6 0, 0 7 1, 2 8 3, 4 9 5, 7 10 8, 10 11 9, 11 6")


def _kite() -> Sketch:
    sail = [(0.0, -0.7), (0.0, 0.7), (0.9, -1.5), (0.9, 1.5), (1.15, 0.0), (2.3, -0.7), (2.3, 0.7)]
    tail = [(3.4, 0.0), (4.5, 0.0), (5.6, 0.0)]
    return walked([*sail, *tail], "0 1 3 6 5 2 0 5 7 8 9, 1 6 7, 0 4 1, 2 4 3, 5 4 6")


EXAMPLES = (
    Example(
        "petersen",
        SECTION,
        "Petersen graph",
        "Its diameter is 2, and it is not planar: it holds a subdivision of K3,3.",
        ("class:planar",),
        lambda: generated("petersen", 5, 2),
    ),
    Example(
        "k5",
        SECTION,
        "K5",
        "The smallest graph that is not planar. Like every complete graph with at least 3 vertices, "
        "it is a k-chromatic absolute retract.",
        ("colouring",),
        lambda: generated("complete", 5),
    ),
    Example(
        "k33",
        SECTION,
        "K3,3",
        "The three houses and three wells: chordal bipartite, and not planar.",
        ("class:planar",),
        lambda: generated("complete_bipartite", 3, 3, scale=1.2),
    ),
    Example(
        "heawood",
        SECTION,
        "Heawood graph",
        "The points and lines of the Fano plane. It is bipartite, and its shortest cycles have length 6.",
        ("class:chordal_bipartite",),
        lambda: chorded_cycle(14, (5, -5)),
    ),
    Example(
        "desargues",
        SECTION,
        "Desargues graph",
        "Bipartite and of diameter 5. Each vertex has exactly one vertex that far away.",
        ("colouring", "path"),
        lambda: generated("petersen", 10, 3, scale=1.2),
    ),
    Example(
        "tesseract",
        SECTION,
        "Tesseract",
        "The cube of dimension 4, which is also its diameter. It is a median graph, "
        "but no absolute retract of bipartite graphs.",
        ("colouring", "path"),
        lambda: rosette(8, [(2.6, 0), (1.077, 0)], [(0, 0, 1), (1, 1, 3), (0, 1, 1), (0, 1, -1)]),
    ),
    Example(
        "dodecahedron",
        SECTION,
        "Dodecahedron",
        "Every vertex has eccentricity 5, so all are both central and peripheral.",
        ("path",),
        _dodecahedron,
    ),
    Example(
        "icosahedron",
        SECTION,
        "Icosahedron",
        "Maximal planar and in need of 4 colours, yet without a K4: no planar absolute retract.",
        ("colouring",),
        _icosahedron,
    ),
    Example(
        "goldner_harary",
        SECTION,
        "Goldner–Harary graph",
        "An Apollonian network, and so a planar absolute retract. Its 4 colours are forced.",
        ("colouring",),
        _goldner_harary,
    ),
    Example(
        "groetzsch",
        SECTION,
        "Grötzsch graph",
        "It has no triangle and still needs 4 colours, so no clique can prove its colouring best.",
        ("colouring",),
        _groetzsch,
    ),
    Example(
        "moser_spindle",
        SECTION,
        "Moser spindle",
        "All edges are equally long and it needs 4 colours. So the plane needs at least 4, "
        "if points at that distance must differ in colour.",
        ("colouring",),
        _moser_spindle,
    ),
    Example(
        "frucht",
        SECTION,
        "Frucht graph",
        "Every vertex has 3 neighbours, yet there is no symmetry. The eccentricities are 3 and 4.",
        ("periphery", "centre"),
        _frucht,
    ),
    Example(
        "krackhardt_kite",
        SECTION,
        "Krackhardt kite",
        "The vertex with the most neighbours is not in the centre: it is peripheral.",
        ("heat", "centre"),
        _kite,
    ),
)
