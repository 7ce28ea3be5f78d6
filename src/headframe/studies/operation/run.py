"""The stretch of time that is lived through: the designed plant, the state that it starts from, and what happens."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from headframe.profiles.build import build_profiles
from headframe.results.check.commitment import Fleet
from headframe.results.store import Results
from headframe.results.view import View
from headframe.site.calendar import series_index, step_starts
from headframe.site.errors import InputError, dotted
from headframe.site.schema.operation import Change, Operation
from headframe.site.schema.profiles import MONTHLY_SUFFIX, ProfileSettings
from headframe.site.schema.site import Site
from headframe.site.schema.timing import Horizon, Timing
from headframe.site.uses import design_uses
from headframe.solve.problem import Floats, Integers, Label
from headframe.studies.dispatch import choices_of
from headframe.studies.unit_sizes import with_sizes


@dataclass(frozen=True)
class Run:
    """Its site is the designed one, on an unbroken run of steps in which nothing has to cycle."""

    site: Site
    designed: Site
    settings: Operation
    planned: pd.DataFrame  # the series that the design was made on
    actual: pd.DataFrame
    earlier: pd.DataFrame  # the actual series before the run
    choices: Mapping[Label, float]  # the sizes, and all else that the design chose
    end_stocks: Mapping[str, float]  # above the lowest level, where the design says how each store ends

    @property
    def step_hours(self) -> float:
        return self.site.step_minutes / 60

    @property
    def weight(self) -> float:
        """How many times its costs count, so that they stand for as much time as the design's."""
        return self.site.horizon.weight if self.site.horizon else 1.0

    def steps_in(self, hours: int) -> int:
        return hours * 60 // self.site.step_minutes

    def local_time(self, step: int) -> str:
        return f"{self.actual.index[step][1].tz_convert(self.site.timezone):%Y-%m-%d %H:%M}"


class Calendar:
    """The design's steps, laid out one after another as they are lived."""

    def __init__(self, results: Results, case: int, start: dt.datetime | None = None, hours: int | None = None) -> None:
        """`start` and `hours` put the same steps on other dates, and repeat them as needed."""
        site, (own_start, own_hours) = results.site, results.site.lived_span
        self.results, self.view, self.case, self.hours = results, View(results), case, hours or own_hours
        self.timing = Timing(
            horizon=Horizon(hours=self.hours, start=start or own_start, cyclic=False),
            step_minutes=site.step_minutes,
            location=site.location,
        )
        self.time = step_starts(self.timing)
        steps = np.arange(self.view.shape[1])
        if site.horizon and site.horizon.days:
            weights = [int(day.weight) for day in site.horizon.days.values()]
            steps = np.repeat(steps.reshape(-1, site.steps_per_day), weights, axis=0).ravel()
        self.step: Integers = np.resize(steps, len(self.time))  # of the design, for each lived one
        series = results.inputs["series"]
        self.series = series.iloc[case * self.view.shape[1] + self.step].set_axis(series_index(self.timing))

    def lived(self, values: Floats) -> Floats:
        """From an array with a row for each case."""
        return values[self.case, self.step]

    def position(self, moment: dt.datetime) -> int:
        """Of the step that holds a time on the site's clock; negative before the first."""
        stamp = pd.Timestamp(moment).tz_localize(self.timing.timezone, ambiguous=True, nonexistent="shift_forward")
        return int((stamp - self.time[0]) // pd.Timedelta(minutes=self.timing.step_minutes))

    def with_values(self, changed: Mapping[str, Floats], without: Sequence[str] = ()) -> pd.DataFrame:
        """The series with some replaced. The profiles that are computed from those follow, but not from `without`."""
        site, series = self.results.site, self.series.assign(**changed)
        if changed and site.profiles:
            profiles = site.profiles
            settings = ProfileSettings.model_construct(**dict(self.timing), profiles=profiles)
            computed = [name for name in series if name.removesuffix(MONTHLY_SUFFIX) in profiles]
            kept = {name: one for name, one in profiles.items() if name not in changed}
            inputs = series.drop(
                columns=[*without, *(name for name in computed if name not in changed)], errors="ignore"
            )
            before = build_profiles(settings, self.series.drop(columns=computed)).series
            after = build_profiles(settings.model_copy(update={"profiles": _standing_alone(kept)}), inputs).series
            for name in _standing_alone(kept):
                if not after[name].equals(before[name]):
                    series[name] = after[name]
        for use in design_uses(site):
            if use.series in series and not series[use.series].between(use.low, use.high).all():
                low, high = series[use.series].agg(["min", "max"])
                raise InputError(
                    f"'{use.series}' would run from {low:g} to {high:g}, but {dotted(use.path)} needs values from "
                    f"{use.low:g} to {use.high:g}. Correct what changes it."
                )
        return series


def _standing_alone(profiles: dict[str, Any]) -> dict[str, Any]:
    """Without the lulls of wind profiles that are given and no longer computed."""
    return {name: one for name, one in profiles.items() if one.model != "wind_drop" or one.wind in profiles}


def run_of(results: Results, settings: Operation) -> Run:
    """The run that `operation` asks for."""
    case = results.site.weather_years.index(settings.weather_year) if settings.weather_year else 0
    calendar = Calendar(results, case)
    first = max(calendar.position(dt.datetime.combine(settings.start, dt.time())), 0) if settings.start else 0
    hours = settings.hours or (len(calendar.time) - first) * results.site.step_minutes // 60
    span = slice(first, min(first + hours * 60 // results.site.step_minutes, len(calendar.time)))
    return run_on(calendar, settings, span, calendar.with_values(_changed(calendar, settings.changes)))


def run_on(calendar: Calendar, settings: Operation, span: slice, actual: pd.DataFrame) -> Run:
    """Some steps of a calendar. They start as the design's replay does there, and are to end as it does."""
    designed, view = calendar.results.site, calendar.view
    free = [name for name, converter in designed.converters.items() if converter.has_free_unit_size]
    sized = with_sizes(designed, {name: float(view.design.at[name, "capacity"]) for name in free})
    keys = sized.model_dump(exclude_unset=True, exclude={"year", "weather_years", "profiles", "operation", "next_day"})
    hours = (span.stop - span.start) * designed.step_minutes // 60
    whole = designed.horizon.weighted_hours if designed.horizon else designed.lived_span[1]
    start = calendar.time[span.start].tz_convert(designed.timezone).tz_localize(None).to_pydatetime()
    keys["horizon"] = {"hours": hours, "start": start, "weight": whole / hours, "cyclic": False}
    keys["design"] = {"gap": designed.design.gap}
    is_open_ended = designed.horizon is not None and not designed.horizon.cyclic
    end_stocks = {}
    for name, store in designed.stores.items():
        capacity, levels = float(view.design.at[name, "capacity"]), calendar.lived(view.levels[name])
        shares = np.clip(levels / (capacity or 1), store.min_level, store.max_level)
        keys["stores"][name] |= {"cycle": "year", "initial_level": float(shares[span.start])}
        if not (is_open_ended and span.stop == len(levels)):
            end_stocks[name] = (shares[span.stop % len(levels)] - store.min_level) * capacity
    for name, converter in designed.converters.items():
        if converter.commitment and not (is_open_ended and span.start == 0):
            keys["converters"][name]["commitment"]["initial"] = _units_before(calendar, name, span.start)
    if span.stop - span.start < len(calendar.time):
        _share_out_the_year(keys, calendar, span, whole / hours)
    site = Site.model_validate(keys)
    planned, lived = (series.iloc[span].set_axis(series_index(site)) for series in (calendar.series, actual))
    return Run(
        site, designed, settings, planned, lived, actual.iloc[: span.start], choices_of(calendar.results), end_stocks
    )


def _changed(calendar: Calendar, changes: Sequence[Change]) -> dict[str, Floats]:
    changed: dict[str, Floats] = {}
    for number, change in enumerate(changes):
        if change.series not in calendar.series:
            raise InputError(f"operation.changes.{number}.series: the site's data has no '{change.series}'. Remove it.")
        values = changed.setdefault(change.series, calendar.series[change.series].to_numpy(copy=True))
        first = calendar.position(change.start) if change.start else 0
        during = slice(
            max(first, 0), first + change.hours * 60 // calendar.timing.step_minutes if change.hours else None
        )
        source = calendar.series[change.replace_with].to_numpy() if change.replace_with else values
        values[during] = source[during] * change.scale + change.add
    return changed


def _units_before(calendar: Calendar, name: str, first: int) -> dict[str, float]:
    """How the replay's units stand before a step. They count as having stood so for as long as the replay needs."""
    fleet, step_hours = Fleet(calendar.view, name), calendar.timing.step_minutes / 60
    online, activity = (
        np.roll(calendar.lived(values.reshape(calendar.view.shape)), -first)
        for values in (fleet.online, fleet.activity)
    )
    state = {"online": round(online[-1]), "activity": float(max(activity[-1], 0)) * bool(online[-1])}
    if (others := np.flatnonzero(online != online[-1])).size:
        stood = (len(online) - 1 - others[-1]) * step_hours
        until = [
            np.flatnonzero(np.r_[moved, True])[0] * step_hours for moved in (online < online[-1], online > online[-1])
        ]
        state["hours"] = float(max(stood, fleet.rules.min_up_hours - until[0], fleet.rules.min_down_hours - until[1]))
    return state


def _share_out_the_year(keys: dict[str, Any], calendar: Calendar, span: slice, weight: float) -> None:
    """A part of the year gets what the replay used of each yearly limit there, and its share of what was left over."""
    view, site = calendar.view, calendar.results.site

    def share_out(section: dict[str, Any], key: str, rate: Floats) -> None:
        if section.get(key) is not None:
            spare = max(section[key] - view.yearly(rate)[calendar.case], 0)
            section[key] = float(max(weight * calendar.lived(rate)[span].sum() * site.step_minutes / 60 + spare, 0))

    tonnes = sum(
        (view.quantity(one.co2) * view.activity[name] for name, one in site.converters.items()), 0 * view.duration
    )
    for name, supply in site.supplies.items():
        flow, entry = view.flow(name, supply.carrier), keys["supplies"][name]
        share_out(entry, "annual_limit", np.maximum(flow, 0))
        share_out(entry, "annual_sale_limit", np.maximum(-flow, 0))
        tonnes = tonnes + view.quantity(supply.co2) * np.maximum(flow, 0)
        for key, peak in supply.tariff.coincident.items() if supply.tariff else ():
            times = [time for time in peak.times or () if span.start <= calendar.position(time) < span.stop]
            months = calendar.time[span].tz_convert(site.timezone).month
            if times:
                entry["tariff"]["coincident"][key]["times"] = times
            elif (
                peak.times
                or (peak.weights and not calendar.series[peak.weights].iloc[span].any())
                or (peak.months and not months.isin(peak.months).any())
            ):
                del entry["tariff"]["coincident"][key]  # no peak falls in the run
    share_out(keys.get("co2", {}), "annual_limit", tonnes)
