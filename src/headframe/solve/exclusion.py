"""Pairs of columns of which only one may be used: find where both are, and forbid it."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from headframe.solve.problem import Flags, Floats, Integers, Problem, unit_entries

_ZERO = 1e-7


def overlaps(problem: Problem, values: Floats) -> Flags:
    """For each exclusive pair, whether both of its columns are in use."""
    return values[problem.exclusive].min(axis=1) > _ZERO


def discouraged(problem: Problem) -> Problem:
    """The problem with a slight charge on the pairs, which settles overlaps that gain nothing."""
    cost, priced = problem.cost.copy(), np.abs(problem.cost[problem.cost != 0])
    cost[problem.exclusive] += 1e-6 * (np.median(priced) if priced.size else 1.0)
    return replace(problem, cost=cost)


def one_way(problem: Problem, values: Floats, pairs: Flags | None = None) -> Problem:
    """The problem with the smaller column of some pairs, by default of all, held at zero."""
    chosen = problem.exclusive if pairs is None else problem.exclusive[pairs]
    smaller: Integers = np.where(values[chosen[:, 0]] >= values[chosen[:, 1]], chosen[:, 1], chosen[:, 0])
    return problem.fixed(smaller, np.zeros(len(smaller)))


def with_switches(problem: Problem, upper: Floats) -> Problem:
    """The problem with a yes-or-no column for each pair, which is one where the pair's first column may be used.

    `upper` holds finite bounds on the pairs' columns.
    """
    first, second = problem.exclusive.T
    width, position = len(problem.cost), problem.position[first]
    empty = sparse.csr_array((problem.matrix.shape[0], len(first)))
    switched = problem.with_columns(empty, upper=1, integer=True, block=problem.block[first], position=position)
    for columns, sign, limit in ((first, -1.0, 0.0), (second, 1.0, upper[second])):
        rows = sparse.hstack([unit_entries(columns, 1.0, width), sparse.diags_array(sign * upper[columns])])
        switched = switched.with_rows(rows, -np.inf, limit, position)
    return replace(switched, exclusive=problem.exclusive[:0])


def switch_values(problem: Problem, values: Floats) -> Floats:
    """Values of the switches that suit a point: whole where it obeys the pair, and a half where it does not."""
    first, second = values[problem.exclusive].T
    return np.where(overlaps(problem, values), 0.5, first >= second)
