"""Antialiased lines and stamps, drawn straight into pixels: Qt's painter is too slow for large graphs.

Pixels are premultiplied 0xAARRGGBB in one flat array, row after row.
"""

import math

import numpy as np
from numpy.typing import NDArray

from explorer.runtime.arrays import Floats, Ints
from explorer.runtime.compiled import kernel

Pixels = NDArray[np.uint32]

# Up to this thickness a line is drawn one pixel wide, which is several times as fast.
HAIRLINE = 1.4


@kernel(inline="always")
def _scaled(pixel: int, weight: int) -> int:
    """All four channels times weight / 256."""
    return ((pixel & 0xFF00FF) * weight >> 8 & 0xFF00FF) | ((pixel >> 8 & 0xFF00FF) * weight & 0xFF00FF00)


@kernel(inline="always")
def _blend(pixels: Pixels, place: int, colour: int, weight: int) -> None:
    index = np.uint64(place)
    pixels[index] = _scaled(colour, weight) + _scaled(pixels[index], 256 - weight)


@kernel(fastmath=True)
def draw_lines(
    pixels: Pixels,
    width: int,
    points: Floats,
    ratio: float,
    pairs: Ints,
    colour: int,
    opacity: float,
    thickness: float,
    dash: float,
    period: float,
) -> None:
    """Lines with round caps."""
    height = len(pixels) // width
    # A line thinner than a pixel is drawn paler instead.
    strength = 256 * opacity * min(thickness, 1.0)
    rim = max(thickness, 1.0) / 2 + 0.5
    hairline = thickness <= HAIRLINE and period == 0
    for row in range(len(pairs)):
        start, end = np.uint32(pairs[row, 0]), np.uint32(pairs[row, 1])
        # The line is walked along its longer axis, u, and filled across, along v.
        u0, v0 = points[start, 0] * ratio - 0.5, points[start, 1] * ratio - 0.5
        u1, v1 = points[end, 0] * ratio - 0.5, points[end, 1] * ratio - 0.5
        if (
            max(u0, u1) < -rim
            or min(u0, u1) > width + rim
            or max(v0, v1) < -rim
            or min(v0, v1) > height + rim
        ):
            continue
        u_count, v_count, u_step, v_step = width, height, 1, width
        if abs(v1 - v0) > abs(u1 - u0):
            u0, v0, u1, v1 = v0, u0, v1, u1
            u_count, v_count, u_step, v_step = height, width, width, 1
        if u1 < u0:
            u0, v0, u1, v1 = u1, v1, u0, v0
        slope = (v1 - v0) / max(u1 - u0, 1e-9)
        if hairline:
            for u in range(int(max(u0 + 1, 0.0)), int(min(u1 + 1, u_count))):
                middle = v0 + (u - u0) * slope
                if 0 <= middle < v_count - 1:
                    v = int(middle)
                    share = (middle - v) * strength
                    _blend(pixels, u * u_step + v * v_step, colour, int(strength - share))
                    _blend(pixels, u * u_step + (v + 1) * v_step, colour, int(share))
            continue
        cosine = 1 / math.sqrt(1 + slope * slope)
        length, spread = (u1 - u0) / cosine, rim / cosine
        for u in range(int(max(u0 - rim + 1, 0.0)), int(min(u1 + rim + 1, u_count))):
            middle = v0 + (u - u0) * slope
            if middle < -spread or middle > v_count + spread:
                continue
            for v in range(int(max(middle - spread + 1, 0.0)), int(min(middle + spread + 1, v_count))):
                distance = abs(v - middle) * cosine
                along = (u - u0 + (v - v0) * slope) * cosine
                beyond = max(-along, along - length)
                if period > 0:
                    phase = along % period
                    beyond = max(beyond, min(phase - dash, period - phase))
                if beyond > 0:
                    distance = math.sqrt(distance * distance + beyond * beyond)
                weight = int(min(rim - distance, 1.0) * strength)
                if weight > 0:
                    _blend(pixels, u * u_step + v * v_step, colour, weight)


@kernel
def draw_stamps(
    pixels: Pixels, width: int, points: Floats, ratio: float, vertices: Ints, stamp: Pixels
) -> None:
    """Copies a square stamp with an odd side onto each of the vertices."""
    height = len(pixels) // width
    half = len(stamp) // 2
    for vertex in vertices:
        x, y = points[np.uint32(vertex), 0] * ratio, points[np.uint32(vertex), 1] * ratio
        if x < -half or x > width + half or y < -half or y > height + half:
            continue
        left, top = math.floor(x) - half, math.floor(y) - half
        for row in range(max(0, -top), min(len(stamp), height - top)):
            for column in range(max(0, -left), min(len(stamp), width - left)):
                source = stamp[np.uint64(row), np.uint64(column)]
                if source:
                    place = np.uint64((top + row) * width + left + column)
                    pixels[place] = source + _scaled(pixels[place], 256 - (source >> 24))


def is_loaded() -> bool:
    return draw_lines.loaded and draw_stamps.loaded


def frozen(indices: Ints) -> Ints:
    """Always the same array type, so that the kernels never compile again while the window paints."""
    view = np.ascontiguousarray(indices, dtype=np.int32).view()
    view.flags.writeable = False
    return view
