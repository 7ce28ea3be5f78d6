import numpy as np
import pytest
from scipy import integrate, stats

from headframe.profiles.sampling.pearson import pearson_quantiles, pearson_types

KNOWN = {
    "0": stats.norm(),
    "I": stats.beta(0.7, 2.5),
    "II": stats.uniform(),
    "III": stats.gamma(3),
    "V": stats.invgamma(12),
    "VI": stats.betaprime(4, 15),
    "VII": stats.t(11),
}
SHAPES = [(kind, *(np.array(known.stats("sk")) + np.array([0, 3]))) for kind, known in KNOWN.items()]
SHAPES += [("IV", 0.99, 5.06), ("IV", 0.82, 7.48), ("IV", 0.02, 3.62), ("IV", 0.01, 3.001), ("I", 0.55, 1.32)]


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("kind", "skewness", "kurtosis"), SHAPES)
def test_every_type_has_its_four_moments(kind, skewness, kurtosis, side):
    scores = np.linspace(-8, 8, 4001)
    values = pearson_quantiles(side * skewness, kurtosis, scores)[0]
    found = [np.trapezoid(values**power * stats.norm.pdf(scores), scores) for power in (1, 2, 3, 4)]
    assert pearson_types(side * skewness, kurtosis) == kind
    assert found == pytest.approx([0, 1, side * skewness, kurtosis], rel=3e-3, abs=1e-3)


@pytest.mark.parametrize("kind", KNOWN)
def test_quantiles_are_those_of_the_named_distribution(kind):
    known, scores = KNOWN[kind], np.linspace(-3, 3, 13)
    skewness, excess = known.stats("sk")
    expected = (known.ppf(stats.norm.cdf(scores)) - known.mean()) / known.std()
    assert pearson_quantiles(skewness, excess + 3, scores)[0] == pytest.approx(expected, abs=1e-6)


def test_type_four_solves_pearsons_differential_equation():
    s, k = -0.82, 7.48
    b0, b1, b2 = np.array([4 * k - 3 * s**2, s * (k + 3), 2 * k - 3 * s**2 - 6]) / (10 * k - 12 * s**2 - 18)

    def density(x):
        return np.exp(-integrate.quad(lambda t: (t + b1) / (b0 + b1 * t + b2 * t**2), 0, x)[0])

    scores = np.array([-2.0, 0.0, 1.5])
    below = [integrate.quad(density, -200, x)[0] for x in (*pearson_quantiles(s, k, scores)[0], 200)]
    assert np.array(below[:-1]) / below[-1] == pytest.approx(stats.norm.cdf(scores), abs=1e-4)


def test_quantiles_rise_everywhere_in_the_plane():
    skewness, above = np.random.default_rng(0).uniform([-4, -2], [4, 2], (500, 2)).T
    values = pearson_quantiles(skewness, skewness**2 + 1 + 10**above, np.linspace(-6, 6, 25))
    assert np.isfinite(values).all()
    assert (np.diff(values) >= -1e-9).all()


def test_impossible_moments_are_refused():
    with pytest.raises(ValueError, match="kurtosis"):
        pearson_types(1, 2)
