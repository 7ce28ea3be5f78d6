"""Split a problem into its shared columns and the blocks that depend on them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from headframe.solve.highs import Solution
from headframe.solve.problem import SHARED, Floats, Integers, Problem


@dataclass(frozen=True)
class Caps:
    """Rows that only cap one column by the shared ones: `x[column] <= constant + slope @ shared`."""

    rows: Integers  # in the whole problem
    coefficient: Floats  # of the capped column in that row
    column: Integers  # in the block
    constant: Floats
    slope: sparse.csr_array


@dataclass(frozen=True)
class Block:
    """The columns and rows of one block. Once the shared columns have values, its caps are bounds, which is faster."""

    columns: Integers  # in the whole problem
    rows: Integers  # in the whole problem, caps aside
    problem: Problem  # as if all shared columns were zero, and without the caps
    link: sparse.csr_array  # the shared columns' entries in `rows`
    caps: Caps

    def upper_bounds(self, shared: Floats) -> Floats:
        upper = self.problem.upper.copy()
        np.minimum.at(upper, self.caps.column, self.caps.constant + self.caps.slope @ shared)
        return np.maximum(upper, self.problem.lower)

    def row_bounds(self, shared: Floats) -> tuple[Floats, Floats]:
        shift = self.link @ shared
        return self.problem.row_lower - shift, self.problem.row_upper - shift

    def at(self, shared: Floats) -> Problem:
        """The block's own problem, for given values of the shared columns."""
        row_lower, row_upper = self.row_bounds(shared)
        return replace(self.problem, upper=self.upper_bounds(shared), row_lower=row_lower, row_upper=row_upper)

    def cap_prices(self, shared: Floats, solution: Solution) -> Floats:
        """The change in the optimum for each unit by which each cap is raised."""
        caps = self.caps
        binding = np.flatnonzero(caps.constant + caps.slope @ shared <= self.upper_bounds(shared)[caps.column])
        # Of several caps that bind one column, the first takes its reduced cost.
        binding = binding[np.unique(caps.column[binding], return_index=True)[1]]
        prices = np.zeros(len(caps.column))
        prices[binding] = np.minimum(solution.reduced_costs[caps.column[binding]], 0)
        return prices

    def gradient(self, shared: Floats, solution: Solution) -> Floats:
        """A subgradient of the block's optimum by the shared columns."""
        return self.caps.slope.T @ self.cap_prices(shared, solution) - self.link.T @ solution.duals[: len(self.rows)]


def split(problem: Problem) -> tuple[Problem, list[Block]]:
    """The problem of the shared columns alone, and the blocks."""
    shared, matrix = problem.shared, problem.matrix
    entry_row = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    row_block = np.full(matrix.shape[0], SHARED)
    np.maximum.at(row_block, entry_row, problem.block[matrix.indices])
    own_rows = np.flatnonzero(row_block == SHARED)
    first = replace(_part(problem, own_rows, shared, matrix[own_rows][:, shared]), offset=problem.offset)
    labels = np.unique(problem.block[problem.block != SHARED])
    return first, [
        _block(problem, np.flatnonzero(row_block == label), np.flatnonzero(problem.block == label)) for label in labels
    ]


def _part(problem: Problem, rows: Integers, columns: Integers, matrix: sparse.csr_array) -> Problem:
    position = np.full(len(problem.cost), -1)
    position[columns] = np.arange(len(columns))
    pairs = position[problem.exclusive]
    return Problem(
        cost=problem.cost[columns],
        lower=problem.lower[columns],
        upper=problem.upper[columns],
        integer=problem.integer[columns],
        block=problem.block[columns],
        matrix=matrix,
        row_lower=problem.row_lower[rows],
        row_upper=problem.row_upper[rows],
        exclusive=pairs[(pairs >= 0).all(axis=1)],
    )


def _block(problem: Problem, rows: Integers, columns: Integers) -> Block:
    entries = problem.matrix[rows]
    own, link = entries[:, columns], entries[:, problem.shared]
    assert own.nnz + link.nnz == entries.nnz, "a row joins two blocks"

    single = np.flatnonzero((np.diff(own.indptr) == 1) & (problem.row_lower[rows] == -np.inf))
    single = single[own.data[own.indptr[single]] > 0]
    column, coefficient = own.indices[own.indptr[single]].astype(np.int64), own.data[own.indptr[single]]
    constant = problem.row_upper[rows[single]] / coefficient
    slope = sparse.csr_array(sparse.diags_array(-1 / coefficient) @ link[single])
    # A row that could push its column below the lower bound must stay a row, so that it can be found infeasible.
    lowest, _ = activity_range(slope, problem.lower[problem.shared], problem.upper[problem.shared])
    safe = np.flatnonzero(constant + lowest >= problem.lower[columns][column])

    kept = np.setdiff1d(np.arange(len(rows)), single[safe], assume_unique=True)
    caps = Caps(rows[single[safe]], coefficient[safe], column[safe], constant[safe], slope[safe])
    return Block(columns, rows[kept], _part(problem, rows[kept], columns, own[kept]), link[kept], caps)


def activity_range(matrix: sparse.csr_array, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest value that each row can take within the bounds of its columns."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    at_lower, at_upper = matrix.data * lower[matrix.indices], matrix.data * upper[matrix.indices]
    least, most = (np.bincount(rows, pick(at_lower, at_upper), matrix.shape[0]) for pick in (np.fmin, np.fmax))
    return least.astype(float), most.astype(float)
