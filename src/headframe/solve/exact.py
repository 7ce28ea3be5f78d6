"""From the linear completion of given shared values to a point that obeys every exclusion."""

from dataclasses import replace

import numpy as np

from headframe.solve.blocks import Block, split
from headframe.solve.completion import complete
from headframe.solve.direct import solve_directly
from headframe.solve.exclusion import discouraged, one_way, overlaps, switch_values, with_switches
from headframe.solve.problem import Floats, InfeasibleError, Problem
from headframe.solve.search import Point, Search
from headframe.solve.windows import sweep

# Up to this many positions, HiGHS settles the switches of a whole block in seconds.
SHORT = 800
# Switches can take for ever to prove. A limit on work, unlike one on time, gives the same answer on every machine.
SWITCH_NODES = 500


def is_short(problem: Problem) -> bool:
    return bool(problem.position.max(initial=0) < SHORT)


def untied(problem: Problem, linear: Point, search: Search) -> Point:
    """An equally cheap point, with the same shared values, that overlaps only where it pays."""
    if not overlaps(problem, linear.values).any():
        return linear
    values = (complete(discouraged(problem), linear.values[problem.shared], search) or linear).values
    return replace(linear, cost=problem.objective(values), values=values)


def exact_point(problem: Problem, linear: Point, search: Search) -> Point | None:
    """A point with the shared values of `linear` in which no pair overlaps, or None if none was found."""
    guide, shared = untied(problem, linear, search), linear.values[problem.shared]
    if not overlaps(problem, guide.values).any():
        return guide

    # Overlapping pays. Choose each pair's direction with switches, and then solve what is left as a linear problem.
    _, blocks = split(problem.fixed(problem.shared, shared))
    directions = guide.values.copy()
    for block, found in zip(
        blocks, search.map(lambda one: _directions(one, shared, guide, search), blocks), strict=True
    ):
        if found is None:
            return None
        directions[block.columns[block.problem.exclusive]] = np.c_[found, 1 - found]
    return complete(one_way(problem, directions), shared, search)


def _directions(block: Block, shared: Floats, guide: Point, search: Search) -> Floats | None:
    """The value of each pair's switch."""
    problem, values = block.at(shared), guide.values[block.columns]
    switched = with_switches(problem, finite_upper(problem, values))
    found: Floats | None
    if np.ptp(problem.position) < SHORT:
        try:
            found = solve_directly(
                switched, Search(search.gap / 2, deadline=search.deadline), None, SWITCH_NODES
            ).values
        except InfeasibleError:
            return None
    else:
        duals = np.r_[guide.duals[block.rows], np.zeros(2 * len(problem.exclusive))]
        found = sweep(switched, np.r_[values, switch_values(problem, values)], duals, search.day, search.gap / 2)
    return None if found is None else found[len(values) :]


def finite_upper(problem: Problem, values: Floats) -> Floats:
    """The upper bounds, with a hundred times the largest flow in place of each that is missing."""
    largest = np.abs(values[problem.exclusive]).max(initial=1.0)
    return np.where(np.isfinite(problem.upper), problem.upper, 100 * largest)
