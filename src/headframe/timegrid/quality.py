"""How well typical days reproduce the series that they stand for.

Profile deviation, load-curve deviation and ELDC follow Maréchal's slides "Typical Operating Conditions".
"""

from math import nan

import numpy as np

from headframe.arrays import Floats

INDICATORS = ("profile_deviation", "load_curve_deviation", "eldc", "range_error", "total_error", "peak_error")

# A mean this far below a series' largest magnitude is rounding noise, and no divisor.
_NEGLIGIBLE = 1e-9


def indicators(real: Floats, typical: Floats) -> dict[str, float]:
    """Every indicator of one series, NaN where undefined. Both arrays hold a row of steps for each calendar day."""
    error = typical - real
    day_error, day_mean = error.mean(axis=1, keepdims=True), real.mean(axis=1, keepdims=True)
    noise = _NEGLIGIBLE * np.abs(real).max()
    has_zero_day = bool((np.abs(day_mean) <= noise).any())
    changes_sign = real.min() < 0 < real.max()
    duration_error = np.abs(np.sort(typical, axis=None) - np.sort(real, axis=None)).mean()

    def share(part: float, whole: float) -> float:
        return float(part / abs(whole)) if abs(whole) > noise else nan

    return {
        "profile_deviation": nan if has_zero_day else _root_mean_square((error - day_error) / day_mean),
        "load_curve_deviation": nan if has_zero_day else _root_mean_square(day_error / day_mean),
        "eldc": nan if changes_sign else share(duration_error, real.mean()),
        "range_error": share(_root_mean_square(error), np.ptp(real)),
        "total_error": share(error.mean(), real.mean()),
        "peak_error": share(typical.max() - real.max(), real.max()),
    }


def remaining_error(real: Floats, typical: Floats) -> float:
    """The indicators of shape as shares of those of one mean day, averaged over indicators and series.

    Both arrays are calendar days by steps by series. 0 is a perfect match, and 1 is no better than one day.
    """
    shares = []
    for column in range(real.shape[2]):
        series = real[:, :, column]
        reached = indicators(series, typical[:, :, column])
        one_day = indicators(series, np.broadcast_to(series.mean(axis=0), series.shape))
        for name in ("profile_deviation", "load_curve_deviation", "eldc", "range_error"):
            if one_day[name] > _NEGLIGIBLE:
                shares.append(reached[name] / one_day[name])
    return float(np.mean(shares)) if shares else 0.0


def _root_mean_square(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
