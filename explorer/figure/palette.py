"""A drawing's colours, as 0xRRGGBB. The hues are Okabe and Ito's, which colour-blind readers tell apart."""

from __future__ import annotations

import colorsys
from dataclasses import dataclass, replace
from enum import Enum

LINE_DASHES = ("solid", "long", "dotted", "dashed")
HEAT_STEPS = 24


class Tone(Enum):
    """Each tone has its own colour, outline shape and dash, so that it survives a grey printer."""

    RED = 0
    BLUE = 1
    GREEN = 2
    ORANGE = 3
    PURPLE = 4
    SKY = 5

    @classmethod
    def nth(cls, index: int) -> Tone:
        return cls(index % len(cls))


@dataclass(frozen=True)
class Palette:
    background: int
    ink: int
    edge: int
    vertex: int
    selection: int
    tones: tuple[int, ...]
    groups: tuple[int, ...]
    ramp: tuple[int, ...]
    grey: bool = False

    def tone(self, tone: Tone) -> int:
        return self.tones[tone.value]

    @property
    def bar(self) -> int:
        return mix(self.tone(Tone.BLUE), self.background, 0.6)

    def group(self, index: int) -> int:
        if index < len(self.groups):
            return self.groups[index]
        # Steps of the golden ratio keep any number of further hues apart.
        hue = index * 0.618034 % 1
        return self.own(_pack(*colorsys.hls_to_rgb(hue, 0.45 + 0.13 * (index % 3), 0.55)))

    def heat(self, fraction: float) -> int:
        place = fraction * (len(self.ramp) - 1)
        below = min(int(place), len(self.ramp) - 2)
        return mix(self.ramp[below], self.ramp[below + 1], place - below)

    def heat_steps(self) -> list[int]:
        return [self.heat(step / HEAT_STEPS) for step in range(HEAT_STEPS + 1)]

    def own(self, colour: int) -> int:
        """A colour that the user chose, as this palette shows it."""
        return mix(0x000000, 0xFFFFFF, lightness(colour)) if self.grey else colour


def channels(colour: int) -> tuple[int, int, int]:
    return colour >> 16 & 255, colour >> 8 & 255, colour & 255


def _pack(red: float, green: float, blue: float) -> int:
    return round(red * 255) << 16 | round(green * 255) << 8 | round(blue * 255)


def mix(start: int, end: int, fraction: float) -> int:
    pairs = zip(channels(start), channels(end), strict=True)
    return _pack(*((first + (second - first) * fraction) / 255 for first, second in pairs))


def lightness(colour: int) -> float:
    red, green, blue = channels(colour)
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255


def ink_on(fill: int) -> int:
    return 0x181818 if lightness(fill) > 0.52 else 0xFFFFFF


def hex_code(colour: int) -> str:
    return f"#{colour:06x}"


LIGHT = Palette(
    background=0xFFFFFF,
    ink=0x262C34,
    edge=0x8B949F,
    vertex=0xEDF1F6,
    selection=0x3D7EFF,
    tones=(0xD55E00, 0x0072B2, 0x009E73, 0xE69F00, 0xC0609A, 0x3FA7E0),
    groups=(0x56B4E9, 0xF0AE2A, 0x1FB58A, 0xCC79A7, 0xF0E442, 0x0072B2, 0xD55E00, 0xB4B9C0),
    ramp=(0xFDE725, 0x5EC962, 0x21918C, 0x3B528B, 0x440154),
)
DARK = replace(
    LIGHT,
    background=0x191C21,
    ink=0xDDE2E9,
    edge=0x6C7683,
    vertex=0x39414D,
    selection=0x6EA0FF,
    tones=(0xFF8438, 0x3E9EE8, 0x22C697, 0xF2BC3C, 0xE08FBE, 0x8AD2FA),
    ramp=(0xFDE725, 0x5EC962, 0x21918C, 0x3B528B, 0x63328A),
)
GREY = Palette(
    background=0xFFFFFF,
    ink=0x000000,
    edge=0x8C8C8C,
    vertex=0xFFFFFF,
    selection=0x000000,
    tones=(0x000000, 0x3A3A3A, 0x5C5C5C, 0x1E1E1E, 0x4A4A4A, 0x707070),
    groups=(0xFFFFFF, 0x303030, 0xB8B8B8, 0x686868, 0xDEDEDE, 0x101010, 0x989898, 0x4C4C4C),
    ramp=(0xF4F4F4, 0x181818),
    grey=True,
)
