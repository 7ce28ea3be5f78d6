"""Numbers and lists as the reader sees them."""

import math
import re
from collections.abc import Sequence
from html import escape

import pandas as pd

_MOST_LISTED = 6


def figure(value: float) -> str:
    """At least three significant digits. A missing value is blank."""
    if pd.isna(value):
        return ""
    if abs(value) < 1e-9:
        return "0"
    decimals = max(0, 2 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")


def fixed(value: float, decimals: int = 0) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def brief(value: float) -> str:
    """For headlines: 73.11 million."""
    return f"{fixed(value / 1e6, 2)} million" if abs(value) >= 1e6 else figure(value)


def percent(share: float, decimals: int = 1) -> str:
    return "" if pd.isna(share) else f"{fixed(100 * share, decimals)}\u00a0%"


def signed(text: str) -> str:
    """A difference, with a plus unless it is negative or shows as zero."""
    return f"+{text}" if not text.startswith("−") and re.search("[1-9]", text) else text


def gap_percent(gap: float) -> str:
    """Rounded up, so that a proof is never overstated."""
    return percent(math.ceil(max(gap, 0) * 1e5 - 1e-6) / 1e5, 3)


def with_code(text: str) -> str:
    """Escaped HTML, in which the keys and commands that messages put in backticks are code."""
    return re.sub(r"`([^`\n]+)`", r"<code>\1</code>", escape(text))


def aside(text: str) -> str:
    """In brackets after a label, if there is any."""
    return f" ({text})" * bool(text)


def counted(count: float, noun: str) -> str:
    return f"{figure(count)} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_LISTED:
        names = [*names[: _MOST_LISTED - 1], f"{len(names) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
