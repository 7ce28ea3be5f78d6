"""A table of four moments of GHI by time of day."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from headframe.arrays import Floats, Integers
from headframe.profiles.sampling.pearson import least_kurtosis
from headframe.site.errors import InputError

COLUMNS = ("hour", "mean_w_m2", "sd_w_m2", "skewness", "kurtosis")
_BRIGHTEST = 1500
_MOST_KURTOSIS = 1000


@dataclass(frozen=True)
class Moments:
    """Rows in the order of the day. Each is of an instant, and holds until the next is due."""

    source: str
    minutes: Integers
    spacing_minutes: int
    mean: Floats
    sd: Floats
    skewness: Floats
    kurtosis: Floats


def checked_moments(source: str, columns: dict[str, Floats], at: Callable[[int], str]) -> Moments:
    """Refuse what no sunlight can have. `at` says where a row is."""
    hour, mean, sd, skewness, kurtosis = (columns[name] for name in COLUMNS)
    # Tables leave the shape of a constant, such as the night, empty or zero.
    skewness, kurtosis = np.where(sd == 0, 0, skewness), np.where(sd == 0, 3, kurtosis)
    for row, values in enumerate(zip(hour, mean, sd, skewness, kurtosis, strict=True)):
        if fault := _row_fault(*values):
            raise InputError(f"{at(row)}: {fault}")
    if not mean.any():
        raise InputError(f"{source}: every mean is 0. Give the GHI in W/m2.")
    order = np.argsort(hour, kind="stable")
    minutes = np.rint(hour[order] * 60).astype(np.intp)
    gaps = np.diff(minutes)
    if (gaps == 0).any():
        row = order[np.argmin(gaps) + 1]
        raise InputError(f"{at(row)}: hour {hour[row]:g} is given twice. Keep one row for each time, of one place.")
    spacing = int(np.bincount(gaps).argmax()) if len(gaps) else 60
    if (gaps % spacing).any():
        row = order[np.argmax(gaps % spacing > 0) + 1]
        raise InputError(
            f"{at(row)}: hour {hour[row]:g} breaks the spacing of {spacing} minutes. Space the rows evenly, and "
            "write 7:30 as 7.5."
        )
    return Moments(source, minutes, spacing, mean[order], sd[order], skewness[order], kurtosis[order])


def _row_fault(hour: float, mean: float, sd: float, skewness: float, kurtosis: float) -> str | None:
    for name, value in zip(COLUMNS, (hour, mean, sd, skewness, kurtosis), strict=True):
        if np.isnan(value):
            return f"'{name}' is empty or marked as missing. Give a number, or remove the row if it is dark."
    if not 0 <= hour < 24:
        return f"hour {hour:g} is not a time of day. Give one from 0 to below 24, such as 7.5 for 07:30."
    if not 0 <= mean <= _BRIGHTEST:
        return f"a mean of {mean:g} is no GHI. Give one from 0 to {_BRIGHTEST} W/m2."
    most = np.sqrt(mean * (_BRIGHTEST - mean))
    if not 0 <= sd <= most:
        return (
            f"GHI with a mean of {mean:g} cannot have a deviation of {sd:g}. Give one from 0 to {most:.0f} W/m2: "
            "the standard deviation, not the variance."
        )
    if kurtosis <= (least := float(least_kurtosis(np.array(skewness)))):
        return (
            f"no distribution has skewness {skewness:g} and kurtosis {kurtosis:g}. The kurtosis must exceed "
            f"skewness² + 1 = {least:.4g}. If this is excess kurtosis, as a spreadsheet's KURT gives, add 3."
        )
    if kurtosis > _MOST_KURTOSIS:
        return f"a kurtosis of {kurtosis:g} is beyond any weather. Give at most {_MOST_KURTOSIS}."
    return None
