"""The normal scores that lie behind a history."""

import numpy as np
from scipy import special

from headframe.profiles.inputs import Floats

# A value that shares its rank with more of its window than this says little about its score.
_TIED = 0.1
_SWEEPS = 20
_EDGE = 1e-9


def normal_scores(below: Floats, up_to: Floats, steps_per_day: int) -> Floats:
    """From each value's span of ranks, in the order of time.

    A calm, rated output or the night hides the score. Giving all such steps one score would weaken every correlation,
    so each is drawn within its span to suit its neighbours and the surrounding day, by Gibbs sampling.
    """
    low, high = special.ndtri(below.clip(_EDGE, 1)), special.ndtri(up_to.clip(0, 1 - _EDGE))
    width = up_to - below
    scores = (np.exp(-(low**2) / 2) - np.exp(-(high**2) / 2)) / np.sqrt(2 * np.pi) / width
    hidden, seen = np.flatnonzero(width > _TIED), width < 1
    pairs = seen[1:] & seen[:-1]
    random = np.random.default_rng(0)  # the fit must not differ between jobs
    if not pairs.any():
        return random.standard_normal(len(scores))
    weight = _day_sums(seen.astype(float), steps_per_day).clip(min=1)
    for _ in range(_SWEEPS if len(hidden) else 0):
        level = _day_sums(scores * seen, steps_per_day) / weight
        apart = scores - level
        variance = max(float(np.mean(apart[seen] ** 2)), _EDGE)
        kept = float(np.clip(np.mean((apart[1:] * apart[:-1])[pairs]) / variance, 0, 0.999))
        sd = np.sqrt(variance * (1 - kept**2) / (1 + kept**2))
        for steps in (hidden[hidden % 2 == 0], hidden[hidden % 2 == 1]):
            mean = level[steps] + kept / (1 + kept**2) * (apart[steps - 1] + apart[(steps + 1) % len(apart)])
            shares = random.uniform(special.ndtr((low[steps] - mean) / sd), special.ndtr((high[steps] - mean) / sd))
            scores[steps] = (mean + sd * special.ndtri(shares)).clip(low[steps], high[steps])
            apart[steps] = scores[steps] - level[steps]
    return scores


def _day_sums(values: Floats, steps_per_day: int) -> Floats:
    """Over the half day on each side of every step."""
    half = steps_per_day // 2
    running = np.pad(values, (half + 1, half)).cumsum()
    return running[2 * half + 1 :] - running[: len(values)]
