"""Give whole numbers to a long block, one short window at a time, guided by its linear solution.

Each window takes what came before as settled. What comes after is known only from the guide, so rows that reach ahead
are soft: departing from the guide is charged at the row's price, and a little more to stay close.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from headframe.solve.highs import Solver
from headframe.solve.master import LEAN_OPTIONS
from headframe.solve.problem import NOWHERE, Floats, Problem, unit_entries

_CLOSENESS = 0.05  # of a soft row's price
_TOLERANCE = 1e-6
# A limit on work and not on time, so that the answer is the same on every machine.
_OPTIONS = {"mip_max_nodes": 200, "mip_pscost_minreliable": 0, **LEAN_OPTIONS}


def sweep(problem: Problem, guide: Floats, duals: Floats, day: int, gap: float) -> Floats | None:
    """Values whose integer columns are whole, or None if a window has none. The others still need solving again."""
    values, by_column = guide.copy(), problem.matrix.tocsc()
    placed = problem.position[problem.position != NOWHERE]
    typical_price = np.median(np.abs(duals[duals != 0])) if duals.any() else 1.0
    for start in range(placed.min(), placed.max() + 1, day):
        ahead = problem.position >= start + day + day // 2
        columns = np.flatnonzero((problem.position >= start) & ~ahead)
        rows = np.unique(by_column[:, columns].indices)
        entries, window = problem.matrix[rows], problem.part(rows, columns)
        outside = entries @ values - window.matrix @ values[columns]
        window = replace(window, row_lower=window.row_lower - outside, row_upper=window.row_upper - outside)
        if _obeys(window, values[columns]):
            continue
        soft = np.flatnonzero(abs(entries) @ (ahead | (problem.position == NOWHERE)))
        solution = Solver(
            _softened(window, soft, duals[rows[soft]], typical_price), mip_rel_gap=gap, **_OPTIONS
        ).solve()
        if not solution.found:
            return None
        values[columns] = np.where(
            window.integer, solution.values[: len(columns)].round(), solution.values[: len(columns)]
        )
    return values


def _obeys(window: Problem, values: Floats) -> bool:
    activity, whole = window.matrix @ values, values[window.integer]
    is_within = (activity >= window.row_lower - _TOLERANCE) & (activity <= window.row_upper + _TOLERANCE)
    return bool(is_within.all() and (np.abs(whole - whole.round()) <= _TOLERANCE).all())


def _softened(window: Problem, rows: np.ndarray, prices: Floats, typical_price: float) -> Problem:
    entries = unit_entries(rows, 1.0, window.matrix.shape[0]).T
    closeness = _CLOSENESS * np.maximum(np.abs(prices), 0.01 * typical_price)
    return window.with_columns(sparse.hstack([entries, -entries]), cost=np.r_[prices + closeness, closeness - prices])
