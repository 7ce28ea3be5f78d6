"""Statistics that show whether samples resemble what they were drawn from."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from headframe.arrays import Floats
from headframe.profiles.sampling.quantiles import four_moments

if TYPE_CHECKING:
    from headframe.profiles.sampling.sunny_days import SunnyDays

Row = tuple[str, str, float, float, str]
# A lull, a dark spell or a cold snap is a run of days in this lowest share of the history's.
_LOW_SHARE = 0.2


def check_table(rows: list[Row]) -> pd.DataFrame:
    types = {"series": "str", "statistic": "str", "history": "float64", "sampled": "float64", "unit": "str"}
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def history_rows(
    history: Mapping[str, Floats], sampled: Mapping[str, Floats], units: Mapping[str, str], steps_per_day: int
) -> Iterator[Row]:
    """Both hold each series as years by steps."""
    for name, past in history.items():
        low = float(np.quantile(_daily(past, steps_per_day), _LOW_SHARE))
        before, after = (_statistics(values, steps_per_day, low, units[name]) for values in (past, sampled[name]))
        for (statistic, was, unit), (_, now, _) in zip(before, after, strict=True):
            yield name, statistic, was, now, unit


def link_rows(history: Mapping[str, Floats], sampled: Mapping[str, Floats], steps_per_day: int) -> Iterator[Row]:
    for one, other in combinations([name for name, values in history.items() if np.ptp(values)], 2):
        was, now = (
            _correlation(_daily(values[one], steps_per_day), _daily(values[other], steps_per_day))
            for values in (history, sampled)
        )
        yield one, f"correlation of daily means with {other}", was, now, ""


def moments_rows(days: "SunnyDays", ghi: Floats, steps_per_day: int) -> Iterator[Row]:
    """From GHI drawn at the table's instants."""
    table = days.moments
    drawn = four_moments(ghi.reshape(-1, len(table.minutes)).T)
    mean_day, samples = days.in_steps(np.minimum(table.mean[days.rows], days.sky.ceiling)[None]), days.in_steps(ghi)
    for name in ("ghi", "dni"):
        # DNI is not linear in GHI, so the mean day's is not the samples' mean.
        label = "daily total" if name == "ghi" else "daily total (history: of the mean day)"
        yield name, label, mean_day[name].mean() * 24, samples[name].mean() * 24, "Wh/m2"
        yield name, "sd of daily totals", np.nan, _daily(samples[name], steps_per_day).std() * 24, "Wh/m2"
    asked = {"mean": table.mean, "sd": table.sd, "skewness": table.skewness, "kurtosis": table.kurtosis}
    for row, minute in enumerate(table.minutes):
        for (moment, values), found in zip(asked.items(), drawn, strict=True):
            unit = "W/m2" if moment in ("mean", "sd") else ""
            yield "ghi", f"{moment} at {minute // 60:02}:{minute % 60:02}", values[row], found[row], unit


def _statistics(values: Floats, steps_per_day: int, low: float, unit: str) -> Iterator[tuple[str, float, str]]:
    daily, hour = _daily(values, steps_per_day), steps_per_day // 24
    yield "mean", float(values.mean()), unit
    yield "sd", float(values.std()), unit
    yield "sd of daily means", float(daily.std()), unit
    for percent in (1, 5):
        yield f"{percent} % quantile of daily means", float(np.percentile(daily, percent)), unit
    yield "hour-to-hour correlation", _correlation(values[:, :-hour], values[:, hour:]), ""
    yield "day-to-day correlation", _correlation(daily[:, :-1], daily[:, 1:]), ""
    number = np.arange(1, daily.shape[1] + 1)
    spells = number - np.maximum.accumulate(np.where(daily <= low, 0, number), axis=1)
    yield "longest spell of low days", float(spells.max(axis=1).mean()), "days"
    if daily.shape[1] >= 365:
        yield "sd of yearly means", float(values.mean(axis=1).std(ddof=1)) if len(values) > 1 else np.nan, unit


def _daily(values: Floats, steps_per_day: int) -> Floats:
    days = max(1, values.shape[1] // steps_per_day)
    return values[:, : days * steps_per_day].reshape(len(values), days, -1).mean(axis=2)


def _correlation(one: Floats, other: Floats) -> float:
    if one.size < 3 or not np.ptp(one) or not np.ptp(other):
        return np.nan
    return float(np.corrcoef(one.ravel(), other.ravel())[0, 1])
