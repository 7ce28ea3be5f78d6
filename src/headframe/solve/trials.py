"""Try values of the shared columns on every piece, and hand the cuts to the master."""

from dataclasses import dataclass

import numpy as np

from headframe.solve.blocks import split
from headframe.solve.completion import Basis
from headframe.solve.master import Master
from headframe.solve.pieces import in_pieces
from headframe.solve.problem import NOWHERE, Floats, Problem, UnboundedError
from headframe.solve.search import Search
from headframe.solve.subproblem import Subproblem

_DAYS_IN_A_PIECE = 7
_PENALTY_GROWTH, _MOST_PENALTY_GROWTH = 8.0, 1e7
_ENDLESS = 1e10  # a decision that has grown this large will not stop
_MOST_TRIALS = 1000


@dataclass(frozen=True)
class Trial:
    shared: Floats
    cost: float  # the penalty included
    slack: Floats  # by group of rows
    penalty: float


class Trials:
    """Its shared columns are the problem's own (the decisions), those that join pieces, and partial sums."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self.search = search
        cut = in_pieces(problem, _DAYS_IN_A_PIECE * search.day)
        self.shared = cut.shared
        self.is_decision = np.isin(self.shared, problem.shared)
        self.is_partial_sum = self.shared >= len(problem.cost)
        self.first, self.blocks = split(cut)
        row_group = np.full(cut.matrix.shape[0], len(problem.rows))
        for group, rows in enumerate(problem.rows.values()):
            row_group[rows] = group
        # Dearer than anything that slack could stand in for directly.
        self.first_penalty = 2 * float(np.abs(problem.cost[problem.position != NOWHERE]).max(initial=0)) or 1.0
        self.penalties = np.full(len(problem.rows) + 1, self.first_penalty)
        self.pieces = search.map(lambda block: Subproblem(block, self.first, row_group, self.penalties), self.blocks)
        self.master: Master  # made at the first trial, whose cost sets its scale
        self.latest: Floats = np.empty(0)
        self.count = self.raises = 0

    @property
    def is_exhausted(self) -> bool:
        return self.count > _MOST_TRIALS or self.penalties.max() > _MOST_PENALTY_GROWTH * self.first_penalty

    def at(self, shared: Floats) -> Trial:
        if np.abs(shared[self.is_decision]).max(initial=0) > _ENDLESS:
            raise UnboundedError
        answers = self.search.map(lambda piece: piece.answer(shared), self.pieces)
        cost = self.first.objective(shared) + sum(answer.cost for answer in answers)
        if self.count == 0:
            self.master = Master(self.first, self.blocks, money=max(abs(cost), 1.0) / 1e4)
        self.master.add_cuts(shared, answers)
        self.count, self.latest = self.count + 1, shared
        slack = np.sum([answer.slack for answer in answers], axis=0)
        return Trial(shared, cost, slack, float(self.penalties @ slack))

    def raise_penalties(self, slack: Floats) -> None:
        """Raise the penalty of each group of rows that used slack."""
        self.penalties[slack > 0] *= _PENALTY_GROWTH
        self.raises += 1
        for piece in self.pieces:
            piece.set_penalties(self.penalties)

    def basis_at(self, shared: Floats) -> Basis:
        """The pieces' optimal bases, side by side."""
        if self.latest is not shared:
            self.at(shared)
        bases = [piece.basis() for piece in self.pieces]
        basic, at_upper, tight_rows = (np.concatenate(part) for part in zip(*bases, strict=True))
        joins = ~self.is_decision & ~self.is_partial_sum
        return Basis(basic, at_upper, tight_rows, self.shared[joins], shared[joins])
