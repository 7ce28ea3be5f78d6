"""The check's own reading of a tariff's months, periods and outages."""

import datetime as dt
from calendar import isleap, monthrange
from collections.abc import Sequence
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from headframe.arrays import Flags, Floats
from headframe.results.view import View
from headframe.site.schema.tariff import Window


class WallClock:
    """The steps of one case, as a calendar and a clock on the site's wall show them."""

    def __init__(self, view: View) -> None:
        site = view.site
        self.stamps = view.time.tz_convert(site.timezone).tz_localize(None)
        self.hours = (view.duration * view.repeats)[0]
        days = list((site.horizon.days or {}).values()) if site.horizon else []
        dated = pd.DatetimeIndex([day.date for day in days]).repeat(site.steps_per_day) if days else self.stamps
        self.month_number = dated.month.to_numpy()
        self.steps: dict[str, Flags] = {}  # by month, as 2025-01
        self.bills: dict[str, float] = {}  # how many the month's steps stand for
        self.years = 0.0  # that all the steps stand for
        for year, month in sorted(set(zip(dated.year, dated.month, strict=True))):
            key, zone = f"{year}-{month:02}", ZoneInfo("UTC" if days else site.timezone)
            first = dt.datetime(year, month, 1, tzinfo=zone)
            length = (first + dt.timedelta(days=monthrange(year, month)[1])).timestamp() - first.timestamp()
            self.steps[key] = (dated.year == year) & (dated.month == month)
            self.bills[key] = self.hours[self.steps[key]].sum() * 3600 / length
            self.years += self.bills[key] * monthrange(year, month)[1] / (365 + isleap(year))

    def covered(self, windows: Sequence[Window]) -> Flags:
        """Every step, if there are no windows."""
        covered = np.full(len(self.stamps), not windows)
        day, time = self.stamps.day_name().str.lower(), self.stamps.hour * 100 + self.stamps.minute
        for window in windows:
            on_the_day = np.isin(self.month_number, window.months) & day.isin(window.days)
            for span in window.hours:
                start, end = (int(edge.replace(":", "")) for edge in span)
                covered |= on_the_day & (
                    (time >= start) & (time < end) if start < end else (time >= start) | (time < end)
                )
        return covered


def steps_between(view: View, start: dt.datetime, seconds: float) -> Flags:
    """The steps that share any time with a span that starts on the site's clock."""
    first = start.replace(tzinfo=ZoneInfo(view.site.timezone))
    if first.astimezone(dt.UTC).astimezone(first.tzinfo).hour != start.hour:
        first = first.replace(minute=0, second=0)  # the clocks skip this time, so it is the moment at which they do
    begins = view.time.as_unit("s").asi8
    return (begins < first.timestamp() + seconds) & (begins + view.site.step_minutes * 60 > first.timestamp())


def critical_share(view: View, carrier: str) -> Floats:
    """The share of a carrier's demand that must be met in each step. Where outages meet, the greatest holds."""
    shares = [
        np.where(steps_between(view, outage.start, outage.hours * 3600), outage.critical_share, np.nan)
        for supply in view.site.supplies.values()
        if supply.tariff and supply.carrier == carrier
        for outage in supply.tariff.outages
    ]
    return np.nan_to_num(np.fmax.reduce([np.full(view.shape[1], np.nan), *shares]), nan=1.0)
