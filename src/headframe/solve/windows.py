"""Give whole numbers to a long block, one short window at a time, guided by its linear solution.

Each window takes what came before as settled. What comes after is known only from the guide, so rows that reach ahead
are soft: departing from the guide is charged at the row's price, and a little more to stay close.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from headframe.solve.exclusion import overlaps, solve_without_overlaps
from headframe.solve.highs import Solver
from headframe.solve.master import LEAN_OPTIONS
from headframe.solve.problem import NOWHERE, Floats, Integers, Problem, unit_entries

_CLOSENESS = 0.05  # of a soft row's price
_LAST_RESORT = 1e3  # times the dearest price, for undoing what an earlier window settled
_TOLERANCE = 1e-6
# A limit on work and not on time, so that the answer is the same on every machine.
_OPTIONS = {"mip_max_nodes": 50, "mip_pscost_minreliable": 0, **LEAN_OPTIONS}


def sweep(
    problem: Problem, guide: Floats, duals: Floats, day: int, gap: float, tick: Callable[[], None]
) -> Floats | None:
    """Values whose integer columns are whole and whose pairs do not overlap, or None if a window has none.

    The other columns need solving again, since soft rows may be off.
    """
    values, by_column = guide.copy(), problem.matrix.tocsc()
    by_position = np.argsort(problem.position, kind="stable")
    positions = problem.position[by_position]
    prices = np.abs(duals[duals != 0]) if duals.any() else np.ones(1)
    typical_price, dearest_price = float(np.median(prices)), float(prices.max())

    # A column with no position that caps others, such as a peak, may be raised at what the guide shows it to be worth.
    ceiling_price = -(problem.matrix.T @ (duals * (problem.row_position != NOWHERE)))
    is_ceiling = (problem.position == NOWHERE) & (ceiling_price > 0)
    ceilings, is_beyond = np.flatnonzero(is_ceiling), (problem.position == NOWHERE) & ~is_ceiling

    def solve(window: Problem) -> Floats | None:
        solution = Solver(window, mip_rel_gap=gap, **_OPTIONS).solve()
        return solution.values if solution.found else None

    def settle(start: int, stop: int, may_undo: bool) -> bool:
        columns = np.sort(by_position[slice(*np.searchsorted(positions, [start, stop]))])
        rows = np.unique(by_column[:, columns].indices)
        entries = problem.matrix[rows]
        in_reach = np.intersect1d(entries[problem.row_position[rows] != NOWHERE].indices, ceilings)
        columns = np.r_[columns, in_reach]
        window = problem.part(rows, columns)
        window.cost[len(columns) - len(in_reach) :] = ceiling_price[in_reach]
        window.lower[len(columns) - len(in_reach) :] = values[in_reach]
        outside = entries @ values - window.matrix @ values[columns]
        window = replace(window, row_lower=window.row_lower - outside, row_upper=window.row_upper - outside)
        if _obeys(window, values[columns]):
            return True
        reaches_ahead = np.flatnonzero(abs(entries) @ ((problem.position >= stop) | is_beyond))
        price = duals[rows[reaches_ahead]]
        window = _softened(window, reaches_ahead, price, _CLOSENESS * np.maximum(np.abs(price), typical_price / 100))
        if may_undo:
            reaches_back = np.flatnonzero(abs(entries) @ ((problem.position < start) & ~problem.integer & ~is_ceiling))
            window = _softened(window, reaches_back, 0.0, _LAST_RESORT * dearest_price)
        found = solve_without_overlaps(window, solve)
        if found is not None:
            values[columns] = np.where(window.integer, found.round(), found)[: len(columns)]
        return found is not None

    first = int(positions[positions != NOWHERE].min())
    for start in range(first, int(positions[-1]) + 1, day):
        stop = start + day + day // 4
        if not (settle(start, stop, False) or settle(max(start - day, first), stop, True)):
            return None
        tick()
    return values


def _obeys(window: Problem, values: Floats) -> bool:
    activity, whole = window.matrix @ values, values[window.integer]
    is_within = (activity >= window.row_lower - _TOLERANCE) & (activity <= window.row_upper + _TOLERANCE)
    is_whole = np.abs(whole - whole.round()) <= _TOLERANCE
    return bool(is_within.all() and is_whole.all() and not overlaps(window, values).any())


def _softened(window: Problem, rows: Integers, price: Floats | float, closeness: Floats | float) -> Problem:
    entries = unit_entries(rows, 1.0, window.matrix.shape[0]).T
    costs = [np.broadcast_to(closeness + sign * price, len(rows)) for sign in (1, -1)]
    return window.with_columns(sparse.hstack([entries, -entries]), cost=np.concatenate(costs))
