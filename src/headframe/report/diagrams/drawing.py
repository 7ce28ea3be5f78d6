"""What the two diagrams share in drawing."""

from collections.abc import Sequence
from itertools import pairwise

from headframe.report.blocks import Box

LETTER = 7.0  # pixels, for a wide one
_LONGEST = 26

Spot = tuple[float, float]


def shortened(name: str) -> str:
    """The middle goes, since names tend to differ at their ends."""
    half = _LONGEST // 2
    return name if len(name) <= _LONGEST else f"{name[: half - 1]}…{name[-half:]}"


def box(kind: str, name: str, detail: str, colour: str, corner: Spot, size: Spot) -> Box:
    x, y, width, height = (round(value, 1) for value in (*corner, *size))
    return Box(kind, shortened(name), detail, ": ".join(filter(None, [name, detail])), colour, x, y, width, height)


def curve(spots: Sequence[Spot], is_upright: bool = False) -> str:
    """An SVG path that is level at each spot. Upright, x and y change places."""

    def at(x: float, y: float) -> str:
        return f"{y:.1f} {x:.1f}" if is_upright else f"{x:.1f} {y:.1f}"

    bends = (f"C{at((x + u) / 2, y)} {at((x + u) / 2, v)} {at(u, v)}" for (x, y), (u, v) in pairwise(spots))
    return f"M{at(*spots[0])}{''.join(bends)}"
