"""Pearson's system: the one distribution that has a given skewness and kurtosis, with mean 0 and deviation 1.

Kurtosis is raw, so 3 for the normal. Quantiles are asked for by normal score, which keeps both tails precise.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from headframe.arrays import Floats

# This near to a boundary between types, the neighbours' parameters overflow and the boundary's type is as good.
_NEAR = 1e-5
# Where the density of type IV is summed: dense in the middle, and out to 1,500 deviations.
_STRETCH = np.linspace(-8, 8, 2001)


def least_kurtosis(skewness: Floats) -> Floats:
    """That of a distribution with only two values. Any other has more."""
    return skewness**2 + 1


def pearson_types(skewness: ArrayLike, kurtosis: ArrayLike) -> NDArray[np.str_]:
    """`0` for the normal, or `I` to `VII`."""
    s, k = np.atleast_1d(np.asarray(skewness, float)), np.atleast_1d(np.asarray(kurtosis, float))
    if not (k > least_kurtosis(s)).all():
        raise ValueError("kurtosis must exceed the square of the skewness plus 1")
    beyond_gamma, even = 2 * k - 3 * s**2 - 6, np.abs(s) < _NEAR
    with np.errstate(divide="ignore", invalid="ignore"):
        gap = _discriminant(s, k) / _r(s, k)
    cases = {
        "0": even & (np.abs(beyond_gamma) < _NEAR),
        "III": np.abs(beyond_gamma) < _NEAR,
        "II": even & (beyond_gamma < 0),
        "I": beyond_gamma < 0,
        "VII": even,
        "V": np.abs(gap) < _NEAR,
        "IV": gap > 0,
    }
    return np.select(list(cases.values()), list(cases), "VI")


def pearson_quantiles(skewness: ArrayLike, kurtosis: ArrayLike, scores: Floats) -> Floats:
    """A row for each pair of moments, and a column for each normal score."""
    types = pearson_types(skewness, kurtosis)
    s, k = (np.asarray(moment, float).reshape(-1, 1) for moment in (skewness, kurtosis))
    # A negative skew is the mirror image of a positive one.
    side = np.where(s < 0, -1.0, 1.0)
    values = np.empty((len(s), len(scores)))
    for name, quantiles in _QUANTILES.items():
        if (rows := types == name).any():
            values[rows] = quantiles(np.abs(s[rows]), k[rows], side[rows] * scores)
    return side * values


def _r(s: Floats, k: Floats) -> Floats:
    return 6 * (k - s**2 - 1) / (2 * k - 3 * s**2 - 6)


def _discriminant(s: Floats, k: Floats) -> Floats:
    r = _r(s, k)
    return 16 * (r - 1) - s**2 * (r - 2) ** 2


def _beta(s: Floats, k: Floats, z: Floats) -> Floats:
    total = -_r(s, k)
    a = total / 2 * (1 - (total + 2) * s / np.sqrt((total + 2) ** 2 * s**2 + 16 * (total + 1)))
    b = total - a
    return (special.betaincinv(a, b, special.ndtr(z)) * total - a) / np.sqrt(a * b / (total + 1))


def _gamma(s: Floats, k: Floats, z: Floats) -> Floats:
    shape = 4 / s**2
    return (special.gammainccinv(shape, special.ndtr(-z)) - shape) / np.sqrt(shape)


def _type_four(s: Floats, k: Floats, z: Floats) -> Floats:
    """It has no closed form, so its density is summed and inverted."""
    r, d = _r(s, k), np.sqrt(_discriminant(s, k))
    middles = (_STRETCH[1:] + _STRETCH[:-1]) / 2
    tangent = (4 * np.sinh(middles) + (r - 2) * s) / d
    log_density = r * (r - 2) * s / d * np.arctan(tangent) - (r + 2) / 2 * np.log1p(tangent**2)
    mass = np.exp(log_density - log_density.max(axis=1, keepdims=True)) * np.cosh(middles)
    mass /= mass.sum(axis=1, keepdims=True)
    below, above = mass.cumsum(axis=1)[:, :-1], mass[:, ::-1].cumsum(axis=1)[:, -2::-1]
    scores = np.sign(above - below) * special.ndtri(np.minimum(below, above).clip(min=1e-300))
    return np.sinh([np.interp(wanted, known, _STRETCH[1:-1]) for wanted, known in zip(z, scores, strict=True)])


def _inverse_gamma(s: Floats, k: Floats, z: Floats) -> Floats:
    r = _r(s, k)
    return (r / special.gammaincinv(r + 1, special.ndtr(-z)) - 1) * np.sqrt(r - 1)


def _beta_prime(s: Floats, k: Floats, z: Floats) -> Floats:
    r = _r(s, k)
    product = -4 * r**2 * (r - 1) / _discriminant(s, k)
    a = (np.sqrt(r**2 + 4 * product) - r) / 2
    odds = 1 / special.betaincinv(r + 1, a, special.ndtr(-z)) - 1
    return (odds * r - a) * np.sqrt((r - 1) / product)


def _student(s: Floats, k: Floats, z: Floats) -> Floats:
    freedom = _r(s, k) + 1
    return -np.sign(z) * special.stdtrit(freedom, special.ndtr(-np.abs(z))) * np.sqrt(1 - 2 / freedom)


_QUANTILES: dict[str, Callable[[Floats, Floats, Floats], Floats]] = {
    "0": lambda s, k, z: z,
    "I": _beta,
    "II": _beta,
    "III": _gamma,
    "IV": _type_four,
    "V": _inverse_gamma,
    "VI": _beta_prime,
    "VII": _student,
}
