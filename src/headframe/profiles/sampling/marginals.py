"""The distribution of one series at each time of day and year. NaN marks a time that is dark."""

import numpy as np
from scipy import special

from headframe.arrays import Floats
from headframe.profiles.sampling.pearson import least_kurtosis, pearson_quantiles
from headframe.profiles.sampling.quantiles import Quantiles, four_moments
from headframe.profiles.sampling.seasons import Seasons

_FINE, _COARSE = np.linspace(-4, 4, 129), np.linspace(-4, 4, 33)
# A smooth curve cannot put this share of the values at one limit, as calms and rated output are.
_MOST_AT_A_LIMIT = 0.02


def piles_up(values: Floats) -> bool:
    """Whether much of the series lies at its least or its greatest value."""
    known = values[~np.isnan(values)]
    return not len(known) or max((known == known.min()).mean(), (known == known.max()).mean()) > _MOST_AT_A_LIMIT


def pearson_marginals(values: Floats, seasons: Seasons) -> Quantiles:
    """A row for each season and slot, from the window's four moments. `values` is years by days by slots."""
    mean, sd, skewness, kurtosis = (moment.ravel() for moment in four_moments(seasons.gather(values)))
    # A window with only two distinct values lies on the edge of what is possible.
    shapes = pearson_quantiles(skewness, np.maximum(kurtosis, least_kurtosis(skewness) + 0.05), _COARSE)
    return Quantiles(_COARSE, mean[:, None] + sd[:, None] * shapes)


def empirical_marginals(values: Floats, seasons: Seasons) -> Quantiles:
    """The same from the window's sorted values. Joining the middles of their shares keeps the mean."""
    windows = seasons.gather(values)
    ordered = np.sort(windows.reshape(-1, windows.shape[2]), axis=1)
    count = (~np.isnan(ordered)).sum(axis=1, keepdims=True).clip(min=1)
    place = (special.ndtr(_FINE) * count - 0.5).clip(0, count - 1)
    low, high = (np.take_along_axis(ordered, way(place).astype(np.intp), axis=1) for way in (np.floor, np.ceil))
    return Quantiles(_FINE, np.nan_to_num(low + place % 1 * (high - low)))


def rank_spans(values: Floats, seasons: Seasons) -> tuple[Floats, Floats]:
    """For each value, the shares of its window that are below it and not above it: 0 and 1 where it is dark."""
    below, up_to = np.zeros(values.shape), np.ones(values.shape)
    for season, windows in enumerate(np.sort(seasons.gather(values), axis=2)):
        days = np.flatnonzero(seasons.of_day == season)
        own = slice(days[0], days[-1] + 1)
        for slot, count in enumerate((~np.isnan(windows)).sum(axis=1)):
            if count:
                window, found = windows[slot, :count], values[:, own, slot]
                below[:, own, slot] = window.searchsorted(found, "left") / count
                up_to[:, own, slot] = window.searchsorted(found, "right") / count
    dark = np.isnan(values)
    return np.where(dark, 0, below), np.where(dark, 1, up_to)
