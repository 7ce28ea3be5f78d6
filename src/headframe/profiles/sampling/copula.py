"""A Gaussian process of whole days, which links the steps of a day, successive days, and the series.

A day's scores, of all series and steps, are a linear function of a short memory of the days before, plus noise with
a full covariance. The memory holds each series' last step and running means of its daily means.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_discrete_lyapunov

from headframe.arrays import Floats

_MEMORY_DAYS = (1, 4)
# The seasonal window takes slow swings out of a short history, so only a longer one can show them.
_LONG_MEMORY_DAYS, _LONG_HISTORY_DAYS = (20, 90), 3 * 365
_MOST_PERSISTENCE = 0.998
_RIDGE = 1e-4
_SMOOTHING_HOURS = 4


@dataclass(frozen=True)
class Copula:
    """Each matrix multiplies a row vector from the right."""

    noise: Floats  # unit noise to a day's scores
    recall: Floats  # memory to the next day's scores
    store: Floats  # a day's scores to memory
    carry: Floats  # memory to the next day's memory
    start: Floats  # unit noise to a memory of no day in particular
    covariances: Floats  # of each series' scores within a day

    def draw(self, random: np.random.Generator, count: int, follows: NDArray[np.bool_]) -> Floats:
        """Scores as samples by days by series by steps. `follows` is whether a day comes right after the last."""
        size = len(self.start)
        unit = random.standard_normal((count, len(follows), size + len(self.noise)))
        scores = unit[..., size:].reshape(-1, len(self.noise)) @ self.noise
        stored = (scores @ self.store).reshape(count, len(follows), size)
        memory = np.empty_like(stored)
        for day, linked in enumerate(follows):
            memory[:, day] = (
                memory[:, day - 1] @ self.carry + stored[:, day - 1] if linked else unit[:, day, :size] @ self.start
            )
        scores += memory.reshape(-1, size) @ self.recall
        return scores.reshape(count, len(follows), *self.covariances.shape[:2])

    def smoother(self, series: int, share: float) -> Floats:
        """Moves a day's scores of one series `share` of the way to their local mean, and makes them standard normal."""
        covariance = self.covariances[series]
        hours = np.arange(len(covariance)) * 24 / len(covariance)
        local = np.exp(-np.abs(hours - hours[:, None]) / _SMOOTHING_HOURS)
        mix = (1 - share) * np.eye(len(hours)) + share * local / local.sum(axis=0)
        return mix / np.sqrt((mix * (covariance @ mix)).sum(axis=0).clip(min=1e-24))


def fit_copula(scores: Floats) -> Copula:
    """By least squares, from scores as days by series by steps."""
    days, series, steps = scores.shape
    today = (scores - scores.mean(axis=0)).reshape(days, -1)
    spans = np.array(_MEMORY_DAYS + (_LONG_MEMORY_DAYS if days >= _LONG_HISTORY_DAYS else ()), dtype=float)
    one = np.column_stack([np.eye(steps)[-1], np.ones((steps, 1)) / steps / spans])
    store, fade = np.kron(np.eye(series), one), np.tile([0, *(1 - 1 / spans)], series)
    memory = today @ store
    for day in range(1, days):
        memory[day] += fade * memory[day - 1]
    before, after = memory[:-1], today[1:]
    # The ridge settles series that copy each other.
    recall = np.linalg.solve(before.T @ before + _RIDGE * days * np.eye(len(fade)), before.T @ after)
    while np.abs(np.linalg.eigvals(carry := np.diag(fade) + recall @ store)).max() > _MOST_PERSISTENCE:
        recall *= 0.99
    misses = (after - before @ recall) / np.sqrt(days - 1)
    noise = misses if len(misses) <= misses.shape[1] else _root(misses.T @ misses)
    stored = noise @ store
    start = _root(solve_discrete_lyapunov(carry.T, stored.T @ stored))
    causes = np.vstack([noise, start @ recall]).reshape(-1, series, steps).transpose(1, 0, 2)
    return Copula(noise, recall, store, carry, start, causes.transpose(0, 2, 1) @ causes)


def _root(covariance: Floats) -> Floats:
    """The symmetric root, which is unique and exists even where the covariance is singular."""
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(values.clip(min=0))) @ vectors.T
