"""A series as a chain of intervals, each with one value. Times are whole seconds since 1970, in UTC."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from headframe.arrays import Flags, Floats

Ints = NDArray[np.int64]

HOUR = 3600
DAY = 24 * HOUR
WEEK = 7 * DAY


@dataclass(frozen=True)
class Track:
    """Interval `i` runs from `edges[i]` to `edges[i + 1]`. A missing value is NaN."""

    edges: Ints
    values: Floats
    step: int  # the usual length of an interval
    timezone: str | None  # the clock on which messages give dates; None for rows that are taken in order

    @classmethod
    def from_starts(cls, starts: Ints, values: Floats, step: int, timezone: str) -> Self:
        """Join sorted rows into a chain, with a missing interval wherever rows are absent."""
        # Days on a summer clock and loggers that drift are a little longer than the usual step.
        before_holes = np.flatnonzero(np.diff(starts) >= 1.5 * step)
        edges = np.insert(np.append(starts, starts[-1] + step), before_holes + 1, starts[before_holes] + step)
        return cls(edges, np.insert(values, before_holes + 1, np.nan), step, timezone)

    @property
    def start(self) -> int:
        return int(self.edges[0])

    @property
    def end(self) -> int:
        return int(self.edges[-1])

    @property
    def lengths(self) -> Ints:
        return np.diff(self.edges)

    @property
    def middles(self) -> Ints:
        return self.edges[:-1] + self.lengths // 2

    def holding(self, values: Floats) -> Self:
        """The same intervals with other values."""
        return replace(self, values=values)

    def cut(self, start: int, end: int) -> Self:
        """The part from `start` to `end`. Where there is no data, it has missing intervals of the usual length."""
        inner = self.edges[np.searchsorted(self.edges, start, "right") : np.searchsorted(self.edges, end)]
        edges = np.concatenate([[start], inner, [end]])
        values = self.at(edges[:-1])
        parts = np.where(np.isnan(values), np.maximum(np.rint(np.diff(edges) / self.step), 1), 1).astype(np.int64)
        starts = np.repeat(edges[:-1], parts) + count_within(parts) * np.repeat(np.diff(edges) // parts, parts)
        return replace(self, edges=np.append(starts, end), values=np.repeat(values, parts))

    def at(self, times: Ints) -> Floats:
        """The value at each time, NaN beyond the ends."""
        inside = (times >= self.start) & (times < self.end)
        found = np.searchsorted(self.edges, times, "right") - 1
        return np.where(inside, self.values[np.clip(found, 0, len(self.values) - 1)], np.nan)

    def followed_by(self, other: "Track") -> Self:
        """This track, and then `other` moved to begin where this one ends."""
        edges = np.concatenate([self.edges, other.edges[1:] + (self.end - other.start)])
        return replace(self, edges=edges, values=np.concatenate([self.values, other.values]))

    def place(self, first: int, stop: int) -> str:
        """Where the intervals `first` up to `stop` lie, in the words of a message."""
        if self.timezone is None:
            return f"at value {first + 1:,}" if stop - first == 1 else f"at values {first + 1:,} to {stop:,}"
        return f"from {period(int(self.edges[first]), int(self.edges[stop]), self.timezone)}"


def seconds(stamps: pd.DatetimeIndex) -> Ints:
    return stamps.as_unit("s").asi8


def stamp(time: int) -> pd.Timestamp:
    return pd.Timestamp(int(time), unit="s", tz="UTC")


def years_after(time: int, years: int) -> int:
    return int((stamp(time) + pd.DateOffset(years=years)).timestamp())


def period(start: int, end: int, timezone: str) -> str:
    first, last = (f"{stamp(time).tz_convert(timezone):%Y-%m-%d %H:%M}" for time in (start, end))
    return f"{first} to {last} ({timezone})"


def duration(length: float) -> str:
    """A length in seconds, in the words of a message."""
    return f"{length / 60:.3g} min" if length < HOUR else f"{round(length / HOUR, 2):,g} h"


def count_within(counts: Ints) -> Ints:
    """0, 1, ... up to each count in turn: [2, 3] gives [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def runs(mask: Flags) -> tuple[Ints, Ints]:
    """The first index of each unbroken run of true values, and the index after its last."""
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return changes[::2], changes[1::2]
