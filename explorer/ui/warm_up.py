"""Fills the cache of compiled kernels from a child process, while the window already works."""

import contextlib
import os
import sys
from pathlib import Path

from explorer.runtime import child, compiled
from explorer.runtime.progress import UNWATCHED
from explorer.runtime.storage import cache_folder
from explorer.runtime.version import __version__


def _marker() -> Path | None:
    folder = cache_folder()
    return folder and folder / f"warm-{__version__}-{sys.implementation.cache_tag}-{sys.version_info.micro}"


def in_background() -> contextlib.AbstractContextManager[None]:
    marker = _marker()
    return contextlib.nullcontext() if marker is None or marker.exists() else child.running(compile_kernels)


def compile_kernels() -> None:
    """Does what users do most, in the order in which they are likely to need it."""
    if hasattr(os, "nice"):
        os.nice(19)
    # Only now, so that importing does not slow the window's start.
    import numpy as np

    from explorer.algorithms.distances import eccentricities
    from explorer.algorithms.generators import generate
    from explorer.algorithms.layout import layout
    from explorer.algorithms.planar import planar_retract
    from explorer.algorithms.small.generation import POPULATIONS, all_graphs
    from explorer.explain.planar import retract_document
    from explorer.figure.backends.painter import load_raster
    from explorer.figure.routes import load_detours
    from explorer.properties import scheduler
    from explorer.properties.batches import KERNELS

    compiled.mode = "compiled"
    networks = [generate("barabasi_albert", [size]).graph for size in (60, 3000)]
    load_raster()
    load_detours()
    for graph in networks:
        layout(graph)
        scheduler.analyse(graph, time_limit=60)
    grid = generate("grid", [5, 5])
    retract_document(planar_retract(grid.graph, positions=grid.positions))
    layout(generate("random", [600, 500]).graph)
    scheduler.analyse(generate("random", [150, 5000]).graph, time_limit=3)
    eccentricities(generate("cubic", [4000]).graph)
    for family in ("grid", "tree", "apollonian", "delaunay", "cycle"):
        scheduler.analyse(generate(family).graph, time_limit=60)
    batch, _ = next(all_graphs(4, POPULATIONS["connected"], UNWATCHED))
    for kernel in KERNELS.values():
        kernel.values(batch, np.arange(len(batch)), UNWATCHED)
    if (marker := _marker()) is not None:
        marker.touch()
