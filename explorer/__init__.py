"""Retract Explorer: the classes, colouring and metric structure of graphs.

The names listed here are public and keep working; every module below is internal.
"""

# ruff: noqa: F405
from typing import TYPE_CHECKING

from explorer.runtime.errors import ExplorerError
from explorer.runtime.version import __version__

if TYPE_CHECKING:
    from explorer.api import *  # noqa: F403
    from explorer.model.graph import Graph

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
    "hull",
    "measure",
    "planar_retract",
    "read",
    "recognise",
    "search",
    "show",
    "write",
]


def __getattr__(name: str) -> object:
    """Loads numpy and the rest on first use, so that a command is ready for Ctrl+C before it does."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import explorer.api

    return getattr(explorer.api, name)


def __dir__() -> list[str]:
    return __all__
