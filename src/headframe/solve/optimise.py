"""Find the cheapest point that obeys every rule, and a bound on how far from the optimum it can be."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy import sparse

from headframe.solve.blocks import split
from headframe.solve.completion import complete
from headframe.solve.decomposition import decompose
from headframe.solve.diagnosis import least
from headframe.solve.direct import solve_directly
from headframe.solve.exact import SWITCH_NODES, exact_point, finite_upper, is_short, untied
from headframe.solve.exclusion import one_way, overlaps, switch_values, with_switches
from headframe.solve.highs import Solver
from headframe.solve.problem import Floats, InfeasibleError, NumericalError, Problem
from headframe.solve.search import Outcome, Point, Search

Algorithm = Literal["auto", "decomposition", "direct"]


class OverlapError(InfeasibleError):
    """The only points that were found use both columns of an exclusive pair."""

    def __init__(self, values: Floats) -> None:
        super().__init__()
        self.values = values


def optimise(
    problem: Problem,
    tightened: Callable[[], Problem],
    search: Search,
    algorithm: Algorithm = "auto",
    guess: Mapping[int, float] | None = None,
) -> Outcome:
    """Solve with the exclusions relaxed, which mostly obeys them anyway, and enforce them only as far as needed.

    `tightened` gives the same problem, with the same columns, and with more rows that hinder overlaps.
    """
    loose = _without_exclusions(problem, search, algorithm, guess or {})
    loose = replace(loose, point=untied(problem, loose.point, search))
    if not overlaps(problem, loose.point.values).any():
        return loose

    problem = tightened()
    guess = dict(zip(problem.shared, loose.point.values[problem.shared], strict=True))
    # Most of the gap is kept for what enforcing the exclusions will add.
    tight = _without_exclusions(problem, replace(search, gap=search.gap / 4), algorithm, guess)
    bound, best = max(loose.bound, tight.bound), exact_point(problem, tight.point, search)
    if not (best and search.is_met(best.cost, bound)):
        # The shared values were chosen on the strength of overlaps. Choose them again with the directions held.
        with suppress(InfeasibleError):
            held = one_way(problem, (best or tight.point).values)
            best = _cheaper(best, _without_exclusions(held, search, algorithm, guess).point)
    if is_short(problem) and not (best and search.is_met(best.cost, bound)):
        with suppress(InfeasibleError):
            best, bound = _with_switches(problem, search, best, tight.point, bound)
    if best is None:
        raise OverlapError(tight.point.values)
    return Outcome(problem, best, min(bound, best.cost), out_of_time=search.seconds_left == 0)


def _cheaper(one: Point | None, other: Point) -> Point:
    return one if one and one.cost <= other.cost else other


def _without_exclusions(problem: Problem, search: Search, algorithm: Algorithm, guess: Mapping[int, float]) -> Outcome:
    shared = problem.shared
    if np.array_equal(problem.lower[shared], problem.upper[shared]):
        point = complete(problem, problem.lower[shared], search)
        if point is None:
            raise InfeasibleError
        return Outcome(problem, point, point.cost)
    is_long = not is_short(problem) and (problem.position >= 0).any()
    if algorithm == "decomposition" or (algorithm == "auto" and is_long):
        with suppress(NumericalError):
            return decompose(problem, search, guess)
    solution = solve_directly(problem, search)
    point = _completed(problem, solution.values, search)
    return Outcome(problem, point, min(solution.bound, point.cost), out_of_time=search.seconds_left == 0)


def _completed(problem: Problem, values: Floats, search: Search) -> Point:
    """Solve again with the whole numbers fixed, for exact values, and with all shared columns fixed, for prices."""
    shared = values[problem.shared]
    whole = problem.shared[problem.integer[problem.shared]]
    if 0 < len(whole) < len(shared):
        tuned = Solver(problem.fixed(whole, values[whole]).relaxed()).solve()
        shared = tuned.values[problem.shared] if tuned.found else shared
    # Where they were only just feasible, within the solver's tolerance, a hair more makes them so.
    for margin in (0.0, 1e-9, 1e-7):
        widened = np.minimum(shared + margin * shared * ~problem.integer[problem.shared], problem.upper[problem.shared])
        if point := complete(problem, widened, search):
            return point
    raise NumericalError("HiGHS reported a solution that does not hold when it is solved again.")


def _with_switches(
    problem: Problem, search: Search, best: Point | None, loose: Point, bound: float
) -> tuple[Point, float]:
    """Solve a short problem exactly, with a switch for each pair."""
    upper = _implied_upper(problem, best.cost if best else math.inf)
    start = np.r_[best.values, switch_values(problem, best.values)] if best else None
    solution = solve_directly(
        with_switches(problem, finite_upper(replace(problem, upper=upper), loose.values)), search, start, SWITCH_NODES
    )
    values, switches = np.split(solution.values, [len(problem.cost)])
    values[problem.exclusive] = np.c_[switches, 1 - switches]
    point = _completed(one_way(problem, values), values, search)
    # A guessed limit on a column may have cut off the optimum, so it proves nothing.
    is_proof = np.isfinite(upper[problem.exclusive]).all()
    return _cheaper(best, point), max(bound, solution.bound) if is_proof else bound


def _implied_upper(problem: Problem, cost: float) -> Floats:
    """Upper bounds that hold wherever the cost is at most `cost`, from the most that each shared column can be."""
    affordable = problem.with_rows(sparse.csr_array(problem.cost[None]), -np.inf, cost - problem.offset)
    _, blocks = split(problem)
    upper, most = problem.upper.copy(), problem.upper[problem.shared].copy()
    capping = {
        column
        for block in blocks
        for column in block.caps.slope[np.flatnonzero(np.isin(block.caps.column, block.problem.exclusive))].indices
    }
    for column in capping:
        weights = -1.0 * (np.arange(len(upper)) == problem.shared[column])
        if (solution := least(affordable, weights)).found:
            most[column] = min(most[column], -solution.objective * (1 + 1e-6))
    for block in blocks:
        upper[block.columns] = block.upper_bounds(most)
    return upper
