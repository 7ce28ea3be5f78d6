"""The stamps of a site's steps. Days are always 24 hours long, on a fixed offset from UTC."""

import datetime as dt
from zoneinfo import ZoneInfo

import pandas as pd

from headframe.site.schema.timing import Timing

# Undated horizons still need stamps. This is a Monday in a common year.
_NOMINAL_START = dt.datetime(2001, 1, 1)


def step_starts(timing: Timing) -> pd.DatetimeIndex:
    """The start of every step of one weather case, in UTC."""
    clock = fixed_clock(timing)
    runs = [
        pd.date_range(start, periods=hours * 60 // timing.step_minutes, freq=f"{timing.step_minutes}min", tz=clock)
        for start, hours in _runs(timing)
    ]
    return runs[0].append(runs[1:]).tz_convert("UTC").as_unit("us").rename("time")


def fixed_clock(timing: Timing) -> dt.timezone:
    """The offset that the site's clock has at the first step. The model's days and months are counted on it."""
    return dt.timezone(ZoneInfo(timing.timezone).utcoffset(_runs(timing)[0][0]) or dt.timedelta())


def series_index(timing: Timing) -> pd.MultiIndex:
    """The index of every table of series: all steps of the first case, then of the next."""
    return pd.MultiIndex.from_product([timing.cases, step_starts(timing)], names=["case", "time"])


def is_dated(timing: Timing) -> bool:
    """Whether the stamps are real dates, and not stand-ins for an undated horizon."""
    horizon = timing.horizon
    return horizon is None or horizon.start is not None or any(day.date for day in (horizon.days or {}).values())


def _runs(timing: Timing) -> list[tuple[dt.datetime, int]]:
    """Each unbroken run of steps, as its start on the site's clock and its length in hours."""
    horizon = timing.horizon
    if horizon is None:
        assert timing.year is not None
        start = dt.datetime(timing.year, 1, 1)
        return [(start, (start.replace(year=timing.year + 1) - start).days * 24)]
    if horizon.days is None:
        assert horizon.hours is not None
        return [(horizon.start or _NOMINAL_START, horizon.hours)]
    return [
        (dt.datetime.combine(day.date, dt.time()) if day.date else _NOMINAL_START + dt.timedelta(days=number), 24)
        for number, day in enumerate(horizon.days.values())
    ]
