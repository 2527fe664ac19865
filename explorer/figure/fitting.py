"""A smooth curve in fewer Bézier pieces, for files that people read."""

import numpy as np

from explorer.figure.curves import Curves, bernstein
from explorer.runtime.arrays import Floats

FEW_PIECES = 6
MOST_PIECES = 400  # nobody would edit a longer curve


def fewer_pieces(pieces: Floats, tolerance: float) -> Floats:
    """Replaces runs of pieces by one each, as long as it stays this near to them."""
    if not FEW_PIECES < len(pieces) <= MOST_PIECES:
        return pieces
    points = Curves(pieces, np.array([0, len(pieces)], np.int32)).sampled(4)
    fitted, first = [], 0
    while first < len(pieces):
        piece, end = pieces[first], first + 1
        while end < len(pieces):
            longer, error = _fit(pieces[first, :2], pieces[end, 2:], points[first : end + 1].reshape(-1, 2))
            if not error <= tolerance:
                break
            piece, end = longer, end + 1
        fitted.append(piece)
        first = end
    return np.array(fitted)


def _fit(start: Floats, end: Floats, points: Floats) -> tuple[Floats, float]:
    """A piece with these ends and directions, by least squares, and how far it strays from the points."""
    steps = np.array([start[1] - start[0], end[0] - end[1]])
    lengths = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    t = (lengths / max(lengths[-1], 1e-9))[:, None]
    for _ in range(4):
        weights = bernstein(t)
        piece = np.array([start[0], start[0], end[1], end[1]])
        pulls = (weights[:, 1:3, None] * steps).transpose(0, 2, 1).reshape(-1, 2)
        reach = np.linalg.lstsq(pulls, (points - weights @ piece).ravel())[0]
        piece[1:3] += np.maximum(reach, 0)[:, None] * steps
        # A step of Newton's method moves each point's parameter towards its foot on the piece.
        misses = points - weights @ piece
        speed = 3 * np.hstack(((1 - t) ** 2, 2 * t * (1 - t), t**2)) @ np.diff(piece, axis=0)
        t = np.clip(
            t + ((misses * speed).sum(axis=1) / np.maximum((speed**2).sum(axis=1), 1e-9))[:, None], 0, 1
        )
    return piece, float(np.linalg.norm(misses, axis=1).max())
