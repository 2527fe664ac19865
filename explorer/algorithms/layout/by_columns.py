"""Positions from two columns of numbers, such as longitude and latitude."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.layout.packing import as_positions
from explorer.algorithms.layout.spacing import GOLDEN_ANGLE
from explorer.model.document import EDGE_LENGTH
from explorer.runtime.arrays import Floats
from explorer.runtime.errors import ExplorerError

SCALES = {"map": "Longitude and latitude", "equal": "One scale for both", "square": "Each to fill a square"}


@dataclass(frozen=True, eq=False)
class Placement:
    positions: Floats
    missing: int  # vertices without both numbers, which stand in rows below the others
    shared: int  # vertices that had the same numbers as an earlier one, and stand close around it


def place_by(across: Floats, up: Floats, scale: str) -> Placement:
    """A scatter plot; NaN is a missing value. A map is equirectangular, true at its middle latitude.

    Takes O(n log n) time.
    """
    known = ~np.isnan(across) & ~np.isnan(up)
    if not known.any():
        raise ExplorerError("No vertex has a number in both columns.")
    if scale == "map" and (np.abs(up[known]).max() > 90 or np.abs(across[known]).max() > 360):
        raise ExplorerError("These are no degrees: a latitude lies between −90 and 90, and goes upwards.")
    # Halves, since a range could overflow.
    points = np.column_stack((across[known], -up[known])) / 2
    if scale == "map":
        points[:, 0] *= max(np.cos(np.radians(np.median(up[known]))), 0.1)
    points -= points.min(axis=0)
    spans = points.max(axis=0) if scale == "square" else points.max(keepdims=True)
    side = 1.5 * EDGE_LENGTH * np.sqrt(len(known))
    points = points / np.where(spans > 0, spans, 1) * side
    offsets = _apart(points)
    positions = np.empty((len(known), 2))
    positions[known] = points + offsets
    row, place = np.divmod(np.arange(np.count_nonzero(~known)), int(side / EDGE_LENGTH) + 1)
    positions[~known] = np.column_stack((place, row + 2)) * EDGE_LENGTH + (0, positions[known, 1].max())
    return Placement(positions, len(row), int(np.count_nonzero(offsets.any(axis=1))))


def _apart(points: Floats) -> Floats:
    """Steps that set equal points like the seeds of a sunflower, so that none hides another."""
    order = np.lexsort(points.T)
    is_first = np.append(True, np.diff(points[order], axis=0).any(axis=1))
    rank = np.empty(len(points))
    rank[order] = np.arange(len(points)) - np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
    seeds = 0.2 * EDGE_LENGTH * np.sqrt(rank) * np.exp(1j * GOLDEN_ANGLE * rank)
    return as_positions(seeds)
