"""Comparisons that allow for the solver's tolerance, and that NaN fails."""

from collections.abc import Iterator
from typing import Any

import numpy as np

Faults = Iterator[str]
_RELATIVE, _ABSOLUTE = 1e-6, 2e-6


def at_most(what: str, value: Any, limit: Any, scale: float = 0.0) -> Faults:
    """`scale` is the size of the numbers that `value` was computed from, if larger than its own."""
    value = np.asarray(value, dtype=float)
    finite = np.abs(value[np.isfinite(value)])
    excess = np.atleast_1d(np.where(np.isfinite(value), value - limit, np.nan))
    broken = ~(excess <= _ABSOLUTE + _RELATIVE * max(scale, finite.max(initial=0)))
    if broken.any():
        yield f"{what}: off by {excess[broken][0]:.6g}, in {broken.sum()} of {broken.size} places"


def within(what: str, value: Any, low: Any, high: Any, scale: float = 0.0) -> Faults:
    yield from list(at_most(what, value, high, scale)) or at_most(what, np.negative(value), np.negative(low), scale)


def equal(what: str, value: Any, expected: Any, scale: float = 0.0) -> Faults:
    yield from within(what, value, expected, expected, scale)
