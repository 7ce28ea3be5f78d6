"""The small problem that chooses the shared columns, seeing each piece only through its cuts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from headframe.solve.blocks import Block
from headframe.solve.highs import Solution, Solver
from headframe.solve.problem import Floats, InfeasibleError, Problem, activity_range
from headframe.solve.subproblem import Answer

# Its few whole numbers are settled by branching sooner than by the heuristics meant for large problems.
LEAN_OPTIONS = {
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_NEGLIGIBLE = 1e-9


class Master:
    """Its columns are the shared ones and then the cost of each piece, counted in multiples of `money`."""

    def __init__(self, first: Problem, blocks: Sequence[Block], money: float) -> None:
        self.first, self.money, self.columns = first, money, np.arange(len(first.cost))
        floors = np.array([_least_cost(block, first) for block in blocks])
        empty = sparse.csr_array((first.matrix.shape[0], len(blocks)))
        self.problem = first.with_columns(empty, cost=money, lower=floors / money)
        self.linear = Solver(self.problem.relaxed())
        self.cuts: list[tuple[sparse.csr_array, Floats]] = []

    def add_cuts(self, shared: Floats, answers: Sequence[Answer]) -> None:
        slopes = np.array([answer.gradient for answer in answers]) / self.money
        slopes[np.abs(slopes) < _NEGLIGIBLE] = 0
        floors = np.array([answer.cost for answer in answers]) / self.money - slopes @ shared
        entries = sparse.hstack([sparse.csr_array(-slopes), sparse.eye_array(len(answers))], format="csr")
        self.cuts.append((entries, floors))
        self.linear.add_rows(entries, floors, np.full(len(answers), np.inf))

    def relaxed(self, lower: Floats, upper: Floats) -> Solution:
        """The optimum within given bounds on the shared columns, with whole numbers relaxed."""
        self.linear.set_bounds(self.columns, lower, upper)
        return self._shared_part(self.linear.solve(), lower, upper)

    def whole(self, gap: float, seconds: float) -> Solution:
        """The optimum with whole numbers, to a given gap. Its bound holds for the whole problem."""
        entries, floors = zip(*self.cuts, strict=True)
        problem = self.problem.with_rows(sparse.vstack(entries), np.concatenate(floors), np.inf)
        solution = Solver(problem, mip_rel_gap=gap, mip_abs_gap=0.0, **LEAN_OPTIONS).solve(seconds)
        if solution.status == "infeasible":
            raise InfeasibleError
        solution = self._shared_part(solution, self.first.lower, self.first.upper)
        if solution.found:
            solution.values[self.first.integer] = solution.values[self.first.integer].round()
        return solution

    def _shared_part(self, solution: Solution, lower: Floats, upper: Floats) -> Solution:
        if not solution.found:
            return solution
        return replace(solution, values=np.clip(solution.values[self.columns], lower, upper))


def _least_cost(block: Block, first: Problem) -> float:
    """A cost that the piece cannot go below, whatever the shared columns are."""
    problem = block.problem
    upper = problem.upper.copy()
    highest = activity_range(block.caps.slope, first.lower, first.upper)[1]
    np.minimum.at(upper, block.caps.column, block.caps.constant + highest)
    return float(activity_range(sparse.csr_array(problem.cost[None]), problem.lower, upper)[0][0])
