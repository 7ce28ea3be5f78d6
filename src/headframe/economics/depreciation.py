"""The share of capital that is deducted from taxable income in each year."""

import numpy as np
from numpy.typing import NDArray

from headframe.site.schema.finance import Depreciation

# Internal Revenue Service, Publication 946, table A-1: the half-year convention.
_MACRS = {
    "macrs_5": (0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576),
    "macrs_7": (0.1429, 0.2449, 0.1749, 0.1249, 0.0893, 0.0892, 0.0893, 0.0446),
}
_DECLINING_YEARS = 3000  # by then the slowest rate allowed leaves under 1e-13


def deductions(depreciation: Depreciation) -> NDArray[np.float64]:
    """Shares that add up to one, for years 1, 2, 3..."""
    if depreciation.years:
        shares = np.full(depreciation.years, 1 / depreciation.years)
    elif depreciation.rate:
        shares = depreciation.rate * (1 - depreciation.rate) ** np.arange(_DECLINING_YEARS, dtype=float)
    else:
        shares = np.array(_MACRS[depreciation.method])
    shares *= 1 - depreciation.bonus
    shares[0] += depreciation.bonus
    return shares
