"""How much of each modelled step comes from each interval of the data."""

import numpy as np

from headframe.arrays import Flags, Floats
from headframe.data.cleaning.track import Ints, Track, count_within


class Overlap:
    """Pairs of a step and an interval that share time. Weighting by that time keeps totals at any offset."""

    def __init__(self, track: Track, starts: Ints, step: int) -> None:
        """`starts` says where in `track`, which must span them all, each step of length `step` is found."""
        first = np.searchsorted(track.edges, starts, "right") - 1
        counts = np.searchsorted(track.edges, starts + step) - first
        self._steps = np.repeat(np.arange(len(starts)), counts)
        self._intervals = np.repeat(first, counts) + count_within(counts)
        begin = np.maximum(track.edges[self._intervals], starts[self._steps])
        end = np.minimum(track.edges[self._intervals + 1], starts[self._steps] + step)
        self._shares = (end - begin) / step
        self.used: Flags = np.bincount(self._intervals, minlength=len(track.values)) > 0

    def means(self, values: Floats) -> Floats:
        """The mean of the intervals' `values` over each step."""
        taken = values[self._intervals]
        means = np.bincount(self._steps, weights=taken * self._shares)
        # Summing shares can stray by a last digit, which would take a value at its limit beyond it.
        return np.clip(means, taken.min(), taken.max())

    def steps_from(self, intervals: Flags) -> Ints:
        """The steps that draw on any of the marked intervals."""
        return np.unique(self._steps[intervals[self._intervals]])
