"""The data-quality table: everything that was changed, and everything that looks wrong."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from headframe.arrays import Flags
from headframe.data.cleaning.overlap import Overlap
from headframe.data.cleaning.track import Ints, Track, duration, runs

Severity = Literal["note", "warning"]

EVERY_CASE = "all"
# Of one kind of finding in one series and case. The rest are counted in a single row.
MOST_LISTED = 10

_COLUMNS = {
    "series": "str",
    "kind": "str",
    "severity": "str",
    "start": "datetime64[us, UTC]",
    "end": "datetime64[us, UTC]",
    "steps": "int64",
    "message": "str",
    "case": "str",
}


@dataclass(frozen=True)
class Log:
    """Collects the rows of one series and case."""

    series: str
    case: str
    step_starts: pd.DatetimeIndex
    step_minutes: int
    rows: list[tuple[Any, ...]] = field(default_factory=list)

    def add(self, kind: str, severity: Severity, message: str, steps: Ints | None = None) -> None:
        """Record a finding about the given steps, or about the whole series."""
        start = end = pd.NaT
        if steps is not None and len(steps):
            # Data that was moved can land on both ends of the year. The dates are those of the longer part.
            block = self.step_starts[max(np.split(steps, np.flatnonzero(np.diff(steps) > 1) + 1), key=len)]
            start, end = block.min(), block.max() + pd.Timedelta(minutes=self.step_minutes)
        self._append(kind, severity, start, end, len(self.step_starts if steps is None else steps), message)

    def add_count(self, kind: str, severity: Severity, message: str, steps: Ints) -> None:
        """Record a finding about steps that are scattered over the series."""
        self._append(kind, severity, pd.NaT, pd.NaT, len(steps), message)

    def add_runs(
        self,
        kind: str,
        severity: Severity,
        marked: Flags,
        track: Track,
        overlap: Overlap,
        sentence: Callable[[str], str],
    ) -> None:
        """Record the longest runs of marked intervals, and count the rest. `sentence` is given how long and where."""
        firsts, stops = runs(marked)
        lengths = track.edges[stops] - track.edges[firsts]
        listed = np.sort(np.argsort(-lengths, kind="stable")[:MOST_LISTED])
        rest = marked.copy()
        for first, stop, length in zip(firsts[listed], stops[listed], lengths[listed], strict=True):
            one = np.zeros_like(marked)
            one[first:stop], rest[first:stop] = True, False
            message = sentence(f"{duration(length)} {track.place(first, stop)}")
            self.add(kind, severity, message, overlap.steps_from(one))
        if rest.any():
            where = f"{duration(track.lengths[rest].sum())} in {len(firsts) - len(listed):,} more places"
            self.add_count(kind, severity, sentence(where), overlap.steps_from(rest))

    def _append(self, kind: str, severity: Severity, start: Any, end: Any, steps: int, message: str) -> None:
        self.rows.append((self.series, kind, severity, start, end, steps, message, self.case))


def quality_table(rows: list[tuple[Any, ...]]) -> pd.DataFrame:
    """The rows of all logs, with the same column types whether or not there are any."""
    return pd.DataFrame(
        {name: pd.Series([row[at] for row in rows], dtype=kind) for at, (name, kind) in enumerate(_COLUMNS.items())}
    )
