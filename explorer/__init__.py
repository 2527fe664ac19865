"""Retract Explorer: the classes, colouring and metric structure of graphs.

The names listed here are public and keep working; every module below is internal.
"""

from explorer.api import (
    Certificate,
    Colouring,
    Diameter,
    Measurement,
    Verdict,
    analyse,
    colour,
    diameter,
    eccentricities,
    measure,
    planar_retract,
    read,
    recognise,
    show,
    write,
)
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.version import __version__

__all__ = [
    "Certificate",
    "Colouring",
    "Diameter",
    "ExplorerError",
    "Graph",
    "Measurement",
    "Verdict",
    "__version__",
    "analyse",
    "colour",
    "diameter",
    "eccentricities",
    "measure",
    "planar_retract",
    "read",
    "recognise",
    "show",
    "write",
]
