"""A variant's activities as bars, level by level."""

import heapq
from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from headframe.report.blocks import Block, Gantt, Text, Trace, packed
from headframe.report.colours import GREY, colour
from headframe.report.schedule.production import Production

MOST_KINDS = 12  # as many as there are colours


def gantt(production: Production, variant: str) -> Iterator[Block]:
    """All activities are given, done or not, so that variants share all but their days and lanes."""
    every = production.table("activities", variant)
    if every["start_day"].isna().all():
        yield Text("No activity is done.")
        return
    levels = pd.Index([*production.table("levels", variant)["level"].unique(), ""])
    level, start = levels.get_indexer(pd.Index(every["level"])), every["start_day"].fillna(0).to_numpy(np.int64)
    kind, kinds = _kinds(every["kind"])
    columns = {
        "level": level,
        "kind": kind,
        "start": start,
        "duration": every["duration"].to_numpy(),
        "lane": lanes(level, start, every["duration"].to_numpy(np.int64)),
        "value": every["value"].to_numpy(),
    }
    yield Gantt(
        y_title="Level" if len(levels) > 1 else "Activities",
        days=production.settings.days,
        currency=production.currency,
        levels=(*levels[:-1], "No level" * (len(levels) > 1)),
        kinds=kinds,
        names=tuple(every["activity"]),
        traces=tuple(Trace(name, "", packed(values)) for name, values in columns.items()),
        events=production.stage_days(variant),
    )


def lanes(level: NDArray[np.intp], start: NDArray[np.int64], duration: NDArray[np.int64]) -> NDArray[np.int64]:
    """The first lane of its level that is free when each activity starts. A milestone takes a day's room."""
    lane = np.zeros(len(start), dtype=np.int64)
    for number in np.unique(level):
        own = np.flatnonzero((level == number) & (start > 0))
        busy: list[tuple[int, int]] = []  # the day on which a lane is free again, and the lane
        free: list[int] = []
        for at in own[np.argsort(start[own], kind="stable")]:
            while busy and busy[0][0] <= start[at]:
                heapq.heappush(free, heapq.heappop(busy)[1])
            lane[at] = heapq.heappop(free) if free else len(busy)
            heapq.heappush(busy, (start[at] + max(duration[at], 1), lane[at]))
    return lane


def _kinds(kind: pd.Series) -> tuple[NDArray[np.intp], tuple[tuple[str, str], ...]]:
    """Each activity's number among the kinds, and their names and colours. The rarest share grey with the blank."""
    named = kind[kind != ""].value_counts(sort=False).sort_values(ascending=False, kind="stable").index
    own = named[:MOST_KINDS]
    rest = ("Other kinds" if len(named) > len(own) else "No kind", GREY) if len(own) else ("", colour(0))
    numbers = own.get_indexer(pd.Index(kind))
    return np.where(numbers < 0, len(own), numbers), (*((name, colour(at)) for at, name in enumerate(own)), rest)
