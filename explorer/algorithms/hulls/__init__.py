"""The smallest Helly graph, bipartite absolute retract or k-chromatic one around a connected graph."""

from explorer.algorithms.hulls.construction import HULLS, Hull, defining_centres, hull

__all__ = ["HULLS", "Hull", "defining_centres", "hull"]
