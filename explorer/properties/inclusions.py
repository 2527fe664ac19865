"""Which classes lie within which, among connected graphs."""

from collections.abc import Iterable, Mapping
from functools import cache

from explorer.properties.table import PROPERTIES

# For each class, the classes just above it.
_ABOVE = {
    "complete": "block interval cograph split_retract regular",
    "tree": "block median chordal_bipartite outerplanar forest",
    "eulerian": "connected",
    "block": "ptolemaic",
    "ptolemaic": "distance_hereditary strongly_chordal",
    "cograph": "distance_hereditary",
    "distance_hereditary": "pseudo_modular perfect",
    "interval": "strongly_chordal",
    "strongly_chordal": "chordal dually_chordal",
    "dually_chordal": "helly",
    "helly": "dismantlable clique_helly pseudo_modular",
    "split_retract": "split",
    "split": "chordal",
    "chordal": "bridged perfect",
    "bridged": "dismantlable weakly_modular",
    "pseudo_modular": "weakly_modular",
    "chordal_bipartite": "bipartite_retract",
    "bipartite_retract": "modular",
    "median": "modular partial_cube",
    "modular": "bipartite pseudo_modular",
    "partial_cube": "bipartite",
    "bipartite": "perfect clique_helly",
    "apollonian": "chordal maximal_planar",
    "planar_retract": "maximal_planar",
    "maximal_planar": "planar",
    "outerplanar": "planar",
}
INCLUSIONS = [(inner, outer) for inner, outers in _ABOVE.items() for outer in outers.split()]


@cache
def above(name: str) -> frozenset[str]:
    """All the classes that contain this one."""
    nearest = _ABOVE.get(name, "").split()
    return frozenset(nearest).union(*map(above, nearest))


def smallest(members: Iterable[str]) -> list[str]:
    """Those of these classes that contain no other of them."""
    names = list(members)
    larger = {outer for name in names for outer in above(name)}
    if any(PROPERTIES[name].least_vertices for name in names):
        larger.add("connected")
    return [name for name in names if name not in larger]


def implied(verdicts: Mapping[str, bool]) -> dict[str, bool]:
    """The verdicts of a connected graph, with all that follows from them."""
    outside = {name for name, member in verdicts.items() if not member}
    follows = {name: False for name in _ABOVE if above(name) & outside}
    follows |= {outer: True for name, member in verdicts.items() if member for outer in above(name)}
    return follows | dict(verdicts)
