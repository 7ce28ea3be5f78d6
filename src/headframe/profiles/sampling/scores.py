"""The normal scores that lie behind a history."""

import numpy as np
from scipy import special

from headframe.arrays import Floats

# A value that shares its rank with more of its window than this says little about its score.
_TIED = 0.1
_SWEEPS = 20
_EDGE = 1e-9
_RIDGE = 1e-3


def normal_scores(below: Floats, up_to: Floats, steps_per_day: int) -> Floats:
    """From each value's span of ranks, as series by steps in the order of time.

    A calm, rated output or the night hides the score. Giving all such steps one score would weaken every correlation,
    so each is drawn within its span to suit its neighbours, its day and the other series, by Gibbs sampling.
    """
    low, high = special.ndtri(below.clip(_EDGE, 1)), special.ndtri(up_to.clip(0, 1 - _EDGE))
    width = up_to - below
    scores = (np.exp(-(low**2) / 2) - np.exp(-(high**2) / 2)) / np.sqrt(2 * np.pi) / width
    random = np.random.default_rng(0)  # the fit must not differ between jobs
    telling = (width < 1).any(axis=1)
    scores[~telling] = random.standard_normal(scores[~telling].shape)
    for _ in range(_SWEEPS):
        products = scores @ scores.T / scores.shape[1] + _RIDGE * np.eye(len(scores))
        precision = np.linalg.inv(products)
        for one in np.flatnonzero(telling & (width > _TIED).any(axis=1)):
            explained = scores[one] - precision[one] @ scores / precision[one, one]
            _redraw(scores[one], explained, low[one], high[one], width[one], steps_per_day, random)
    return scores


def _redraw(
    scores: Floats,
    explained: Floats,
    low: Floats,
    high: Floats,
    width: Floats,
    steps_per_day: int,
    random: np.random.Generator,
) -> None:
    """Draw the hidden scores of one series again, in place. `explained` is what the other series say of them."""
    hidden, seen = np.flatnonzero(width > _TIED), width < 1
    weight = _day_sums(seen.astype(float), steps_per_day).clip(min=1)
    level = explained + _day_sums((scores - explained) * seen, steps_per_day) / weight
    apart = scores - level
    variance = max(float(np.mean(apart[seen] ** 2)), _EDGE)
    pairs = seen[1:] & seen[:-1]
    kept = float(np.clip((apart[1:] * apart[:-1])[pairs].sum() / max(pairs.sum(), 1) / variance, 0, 0.999))
    sd = np.sqrt(variance * (1 - kept**2) / (1 + kept**2))
    for steps in (hidden[hidden % 2 == 0], hidden[hidden % 2 == 1]):
        mean = level[steps] + kept / (1 + kept**2) * (apart[steps - 1] + apart[(steps + 1) % len(apart)])
        least, most = (special.ndtr((end[steps] - mean) / sd) for end in (low, high))
        shares = least + (most - least) * random.random(len(steps))
        scores[steps] = (mean + sd * special.ndtri(shares.clip(_EDGE, 1 - _EDGE))).clip(low[steps], high[steps])
        apart[steps] = scores[steps] - level[steps]


def _day_sums(values: Floats, steps_per_day: int) -> Floats:
    """Over the half day on each side of every step."""
    half = steps_per_day // 2
    running = np.pad(values, (half + 1, half)).cumsum()
    return running[2 * half + 1 :] - running[: len(values)]
