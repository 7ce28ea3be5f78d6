"""Distributions as tables of quantiles, so that a draw is one look-up."""

from dataclasses import dataclass

import numpy as np

from headframe.arrays import Floats, Integers


@dataclass(frozen=True)
class Quantiles:
    """A row of `values` for each distribution, and a column for each of the evenly spaced normal `scores`."""

    scores: Floats
    values: Floats

    def at(self, rows: Integers, scores: Floats) -> Floats:
        """Interpolated, and level beyond the ends of the table."""
        last = len(self.scores) - 1
        place = ((scores - self.scores[0]) * (last / (self.scores[-1] - self.scores[0]))).clip(0, last)
        left = np.minimum(place.astype(np.intp), last - 1)
        low, high = self.values[rows, left], self.values[rows, left + 1]
        return low + (place - left) * (high - low)


def four_moments(values: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Mean, deviation, skewness and kurtosis along the last axis, without NaN. Constants get the normal's shape."""
    known = ~np.isnan(values)
    count = known.sum(axis=-1).clip(min=1)
    mean = np.nansum(values, axis=-1) / count
    apart = np.where(known, values - mean[..., None], 0)
    squares = apart * apart
    variance = squares.sum(axis=-1) / count
    varies = variance > (1e-9 * mean) ** 2
    safe = np.where(varies, variance, 1)
    skewness = np.where(varies, (squares * apart).sum(axis=-1) / count / safe**1.5, 0)
    kurtosis = np.where(varies, (squares * squares).sum(axis=-1) / count / safe**2, 3)
    return mean, np.sqrt(variance) * varies, skewness, kurtosis
