"""Benders decomposition over short pieces, with a trust region.

The search first relaxes the whole numbers, because a linear master is nearly free and its cuts serve what follows.
Then it alternates: the integer master picks whole numbers and proves a bound, and the other shared columns are tuned
for that pick. A pick that may beat the best point is completed over its whole blocks, which alone gives a true cost.
"""

import math
from collections.abc import Mapping

import numpy as np

from headframe.solve.completion import complete
from headframe.solve.diagnosis import is_feasible
from headframe.solve.problem import Floats, InfeasibleError, Problem, SolveError
from headframe.solve.region import Region, fair_shares, nearest_allowed
from headframe.solve.search import LEAST_GAP, Outcome, Point, Search, relative_gap
from headframe.solve.trials import Trial, Trials

_RELAXED_GAP = 2e-3  # closer than this, the relaxation has taught what it can
_RAISES_BEFORE_DOUBT = 3  # of the penalties, with no feasible point in sight


class StalledError(SolveError):
    """The decomposition found no feasible point, though there may be one."""


def decompose(problem: Problem, search: Search, guess: Mapping[int, float]) -> Outcome:
    """Solve a problem with the whole numbers inside its blocks relaxed. `guess` gives first values, by column."""
    return _Decomposition(problem, search).run(guess)


class _Decomposition:
    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem, self.search = problem, search
        self.trials = Trials(problem, search)
        self.first = self.trials.first
        self.region = Region(self.first, self.trials.is_decision)
        self.precision = max(search.gap, LEAST_GAP)
        self.bound = -math.inf
        self.best: Point | None = None
        self.has_hurried = False

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def must_stop(self) -> bool:
        """Once time is up, one attempt is made to finish. If that point is infeasible, the search has to go on."""
        is_late = self.search.seconds_left == 0 and (self.best is not None or not self.has_hurried)
        return is_late or self.trials.is_exhausted

    def run(self, guess: Mapping[int, float]) -> Outcome:
        first = self.first
        trial = self.trials.at(self._start(guess))
        if first.integer.any():
            trial = self._tune(trial, first.lower, first.upper, max(self.precision, _RELAXED_GAP))
        while self.precision > LEAST_GAP / 100 and not self.trials.is_exhausted:
            before = (self.bound, self.cost, self.trials.raises)
            trial = self._round(trial)
            if self.best and (self.search.is_met(self.cost, self.bound) or self.must_stop):
                break
            self.has_hurried |= self.must_stop
            if before == (self.bound, self.cost, self.trials.raises):
                self.precision /= 4  # the same pick would come again, so it must be tuned more finely
        if self.best is None:
            raise StalledError
        return Outcome(self.problem, self.best, min(self.bound, self.cost), out_of_time=self.search.seconds_left == 0)

    def _start(self, guess: Mapping[int, float]) -> Floats:
        """The guess, with each limit on a sum shared equally among the pieces."""
        first, trials = self.first, self.trials
        start = np.clip([guess.get(column, 0.0) for column in trials.shared], first.lower, first.upper)
        shares = fair_shares(first, ~trials.is_partial_sum, start)
        return nearest_allowed(first.relaxed(), np.where(np.isfinite(shares), shares, start))

    def _round(self, trial: Trial) -> Trial:
        """Pick whole numbers, tune the rest for them, and complete the result if it may be the best yet."""
        first = self.first
        lower, upper = first.lower, first.upper
        if first.integer.any():
            pick = self._pick(trial)
            if self.best and (self.search.is_met(self.cost, self.bound) or self.must_stop):
                return trial
            lower, upper = np.where(first.integer, pick, lower), np.where(first.integer, pick, upper)
            trial = self.trials.at(pick)
        trial = self._tune(trial, lower, upper, self.precision / 2)
        if trial.cost - trial.penalty < self.cost:
            self._complete(trial)
        if trial.slack.any() and trial.cost < self.cost and not self.search.is_met(self.cost, self.bound):
            return self._distrust_slack(trial)
        return trial

    def _pick(self, trial: Trial) -> Floats:
        first = self.first
        pick = self.trials.master.whole(self.precision / 5, self.search.seconds_left if self.best else math.inf)
        self.bound = max(self.bound, pick.bound)
        if pick.found and not self.must_stop:
            return pick.values
        # Few cuts make a wild master, so a search that must stop early rounds its best trial instead.
        return nearest_allowed(first, np.where(first.integer, np.ceil(trial.shared - 1e-6), trial.shared))

    def _tune(self, best: Trial, lower: Floats, upper: Floats, gap: float) -> Trial:
        """The best trial within bounds on the shared columns, to a given gap, or until it can no longer matter."""
        is_everywhere = np.array_equal(lower, self.first.lower) and np.array_equal(upper, self.first.upper)
        is_whole = not is_everywhere or not self.first.integer.any()
        while True:
            floor = self.trials.master.relaxed(lower, upper).bound
            self.bound = max(self.bound, floor) if is_everywhere else self.bound
            self.search.report(self.cost if self.best else best.cost, self.bound, self.best is not None)
            if self.must_stop or self.search.is_met(self.cost, floor):
                return best
            would_do = is_whole and relative_gap(best.cost, self.bound) <= 0.95 * self.precision
            if would_do or relative_gap(best.cost, floor) <= gap:
                if best.penalty <= gap * abs(best.cost):
                    return best
                best = self._distrust_slack(best)
                continue
            step = self.region.step(self.trials.master, best.shared, best.cost, floor, lower, upper)
            if np.array_equal(step, self.trials.latest):
                return best  # the cuts can say no more
            trial = self.trials.at(step)
            self.region.adapt(best.cost - trial.cost)
            best = min(best, trial, key=lambda one: one.cost)

    def _complete(self, trial: Trial) -> None:
        first, is_decision = self.first, self.trials.is_decision
        basis = self.trials.basis_at(trial.shared)
        point = complete(self.problem, trial.shared[is_decision], self.search, basis)
        growth = np.where(first.integer | ~is_decision, 0, trial.shared - first.lower)
        if point is None and (spend := first.cost @ growth) > 0:
            # Cuts close in on the edge of feasibility from outside. A part of the gap may buy a step across it.
            grown = trial.shared + growth * min(self.precision * abs(trial.cost) / 4 / spend, 0.01)
            point = complete(self.problem, np.minimum(grown, first.upper)[is_decision], self.search, basis)
        if point and point.cost < self.cost:
            self.best = point

    def _distrust_slack(self, trial: Trial) -> Trial:
        """Slack made a trial look better than it is, so raise its price and try again."""
        self.trials.raise_penalties(trial.slack)
        if self.best is None and self.trials.raises == _RAISES_BEFORE_DOUBT and not is_feasible(self.problem):
            raise InfeasibleError
        return self.trials.at(trial.shared)
