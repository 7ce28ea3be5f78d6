"""Shares that lie close to 0 or 1, and confidence intervals, as the reader sees them."""

import math
from collections.abc import Callable

import pandas as pd

from headframe.report.figures import compound
from headframe.report.wording import figure, percent

_MOST_DECIMALS = 6


def small_share(share: float) -> str:
    """A rare failure must not be rounded to none."""
    return "" if pd.isna(share) else percent(share, len(figure(100 * share).partition(".")[2]))


def large_share(share: float) -> str:
    """With two significant digits of what is missing from the whole."""
    if pd.isna(share) or share >= 1:
        return percent(share, 0)
    decimals = min(max(1, 1 - math.floor(math.log10(100 * (1 - share)))), _MOST_DECIMALS)
    return percent(min(share, 1 - 10.0 ** (-2 - _MOST_DECIMALS)), decimals)


def interval(low: float, high: float, shown: Callable[[float], str]) -> str:
    """Nothing where the samples show no spread, as when there is one, or none loses anything."""
    if pd.isna(low) or pd.isna(high) or low == high:
        return ""
    return compound(shown(low).removesuffix("\u00a0%") + f" to {shown(high)}", {"from": shown(low), "to": shown(high)})
