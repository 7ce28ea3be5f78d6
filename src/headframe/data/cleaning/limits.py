"""Values that cannot be: weather beyond what the Earth offers, and numbers outside the range of their use."""

import numpy as np

from headframe.data.cleaning.origin import Origin
from headframe.data.cleaning.overlap import Overlap
from headframe.data.cleaning.quality import Log
from headframe.data.cleaning.track import Track, runs
from headframe.site.errors import dotted

# By unit: the range that the records allow, and the lowest value that is kept. Pyranometers read below zero at night.
_WEATHER = {
    "W/m2": (-50.0, 1800.0, 0.0),
    "°C": (-90.0, 60.0, -90.0),
    "m/s": (0.0, 75.0, 0.0),
    "Pa": (40_000.0, 115_000.0, 40_000.0),
}
# A breach of a limit by less than this share of the series' own size is noise.
_NOISE = 0.005
# A demand this many times its usual high is a slip of the meter or of the keyboard.
_SPIKE = 10


def drop_impossible_weather(origin: Origin, track: Track, overlap: Overlap, log: Log) -> Track:
    """Turn impossible weather into gaps."""
    unit, values = origin.request.weather_unit, track.values
    if unit not in _WEATHER:
        return track
    low, high, floor = _WEATHER[unit]
    impossible = (values < low) | (values > high)
    found = impossible & overlap.used
    if found.sum() > 0.25 * (overlap.used & ~np.isnan(values)).sum():
        raise origin.fault(
            f"is often outside {floor:g} to {high:g} {unit}, with values such as {np.median(values[found]):g}. If it "
            f"is in another unit, give its file, column and unit under series.{origin.request.name}."
        )
    sentence = f"Values outside {floor:g} to {high:g} {unit} are impossible and were treated as a gap: {{}}."
    log.add_runs("impossible", "warning", found, track, overlap, sentence.format)
    if (below := (values < floor) & ~impossible & overlap.used).any():
        message = f"Values slightly below {floor:g} {unit} were raised to it."
        log.add_count("clipped", "note", message, overlap.steps_from(below))
    return track.holding(np.where(impossible, np.nan, np.maximum(values, floor)))


def hold_to_uses(origin: Origin, track: Track, overlap: Overlap, log: Log) -> Track:
    """Refuse values outside the range of any use, apart from noise, which is clipped."""
    key = origin.request.key if origin.request.entry else f"series.{origin.request.name}"
    for use in origin.request.uses:
        values = track.values
        held = np.clip(values, use.low, use.high)
        excess = np.where(overlap.used, np.nan_to_num(np.abs(values - held)), 0)
        if not excess.any():
            continue
        if (beyond := excess > _NOISE * np.nanmax(np.abs(held[overlap.used])) + 1e-9).any():
            firsts, stops = runs(beyond)
            more = f" and in {len(firsts) - 1:,} more places" if len(firsts) > 1 else ""
            raise origin.fault(
                f"is {values[firsts[0]]:g} {track.place(firsts[0], stops[0])}, but {dotted(use.path)} must lie from "
                f"{use.low:g} to {use.high:g}. Correct the data there{more}, or set {key}.unit or {key}.scale."
            )
        message = f"Values up to {excess.max():.3g} outside the range of {dotted(use.path)} were clipped to it."
        log.add_count("clipped", "note", message, overlap.steps_from(excess > 0))
        track = track.holding(held)
    return track


def flag_odd_demand(origin: Origin, track: Track, overlap: Overlap, log: Log) -> None:
    """Warn of demands that are probably faults but could be real, and so are kept."""
    values = np.where(overlap.used, track.values, np.nan)
    positive = values[values > 0]
    if "demand" not in origin.request.roles or not positive.size:
        return
    usual_high = np.quantile(positive, 0.99)
    suspects = {f"A demand over {_SPIKE} times its usual high of {usual_high:.4g}": values > _SPIKE * usual_high}
    if (values < 0).sum() < 0.05 * positive.size:  # a site that often exports means it
        suspects["A negative demand"] = values < 0
    for what, marked in suspects.items():
        sentence = f"{what} was kept for {{}}. Empty those cells to have them filled."
        log.add_runs("impossible", "warning", marked, track, overlap, sentence.format)
