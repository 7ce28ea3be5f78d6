"""The cheapest plant that serves the site's own data and reaches a reliability, on samples kept for that purpose.

The energy lost in a sample is convex in the sizes, and judging a design also gives its slopes. Those are cuts, which
are added to the usual design problem until its answer reaches the target.
"""

import logging
import math

import numpy as np

from headframe.model.build import build_model
from headframe.site.errors import InputError
from headframe.site.schema.reliability import LEAST_FAILURES, Target
from headframe.solve.chance import Cuts, given_up, on_shared
from headframe.solve.compiler import compile_problem
from headframe.solve.optimise import optimise
from headframe.solve.problem import Floats, InfeasibleError, Problem, label_at
from headframe.solve.search import Search
from headframe.studies.dispatch import Solved, choices_of
from headframe.studies.reliability.designs import Design, design_of
from headframe.studies.reliability.losses import Judge, megawatts, with_units_of
from headframe.studies.reliability.measures import SLIGHT_MWH, failed_share
from headframe.studies.reliability.samples import Study
from headframe.timegrid.grid import full_grid

_log = logging.getLogger(__name__)
_MOST_ROUNDS, _ROUNDS_FOR_LONG_SAMPLES, _MOST_LONG_SAMPLES = 80, 12, 20
_INSIDE = 0.99  # cuts close in on a limit from outside, so they aim a little within it
_HAIR, _CUTS_AT_ONCE = 1e-6, 30  # each day's cut asks for a hair more than it needs, to outweigh rounding
_NEAR = 0.9  # of the target: a design that is safer than this may be dearer than it need be


class _Search:
    def __init__(self, study: Study, name: str, target: Target) -> None:
        self.study, self.name, self.target, self.choices = study, name, target, choices_of(study.results)
        site, series = with_units_of(study.results.site, self.choices), study.results.inputs["series"]
        self.frame = build_model(site, full_grid(site, series))
        self.problem = compile_problem(self.frame)
        self.labels = [label_at(self.problem.columns, column) for column in self.problem.shared]
        self.is_long = study.extent.chunk_size == 1
        most = max(_MOST_LONG_SAMPLES, -(-target.days_needed() // study.extent.days)) if self.is_long else None
        one_case, scales = with_units_of(study.site, self.choices), megawatts(study.results.site, series)
        self.judges = [Judge(one_case, study.draw("aiming", chunk), scales) for chunk in study.extent.chunks[:most]]
        self.guess = np.zeros(len(self.problem.cost))
        self.guess[self.problem.shared] = [self.choices[label] for label in self.labels]

    def cheapest(self, slopes: Floats, needed: Floats) -> Solved:
        frame, site = self.frame, self.frame.site

        def with_cuts(problem: Problem) -> Problem:
            return problem.with_rows(on_shared(problem, slopes), needed, np.inf) if len(needed) else problem

        def tightened() -> Problem:
            return with_cuts(compile_problem(build_model(site, frame.grid, tight=True)))

        outcome = optimise(
            with_cuts(self.problem), tightened, Search(site.design.gap, site.steps_per_day), guess=self.guess
        )
        self.guess = outcome.point.values
        return Solved(frame, outcome)

    def judged(self, shared: Floats) -> tuple[Floats, Floats, float]:
        """Each sample's loss, by how much each size lowers that, and the share of days that fail."""
        sizes, losses, slopes, failed = dict(zip(self.labels, shared, strict=True)), [], [], []
        for judge in self.judges:
            found, slope = judge.losses(sizes), np.zeros((judge.family.count, len(shared)))
            slope[:, [self.labels.index(label) for label in judge.labels]] = -found.gradients
            losses.append(found.by_step @ judge.hours)
            slopes.append(slope)
            failed.append(failed_share(self.frame.site, found.by_step, judge.hours))
        lost, share = np.concatenate(losses), float(np.concatenate(failed).mean())
        _log.log(
            logging.INFO if self.is_long else logging.DEBUG,
            "a trial has LPSP %.2f %% and EENS %.4g MWh",
            100 * share,
            lost.mean(),
        )
        return lost, np.vstack(slopes), share

    def by_days(self, lpsp: float) -> Solved | None:
        """Where each sample is one day, choose the days to give up, and serve all others."""
        count, size = sum(judge.family.count for judge in self.judges), len(self.labels)
        cuts = Cuts(count, np.empty(0, dtype=np.int64), np.empty(0), np.empty((0, size)))
        solved = self.cheapest(cuts.slopes, cuts.needed)
        for _ in range(_MOST_ROUNDS):
            shared = solved.outcome.point.values[self.problem.shared]
            lost, slopes, share = self.judged(shared)
            if share <= lpsp:
                return solved
            failing = np.flatnonzero(lost > SLIGHT_MWH)
            scale = slopes[failing] @ shared + lost[failing]
            cuts.add(failing, np.full(len(failing), 1 + _HAIR), slopes[failing] / scale[:, None])
            is_served = ~given_up(self.problem, cuts, int(lpsp * count), shared)[cuts.sample]
            binding = np.zeros(len(is_served), dtype=bool)
            while True:
                lack = np.where(is_served & ~binding, cuts.needed - cuts.slopes @ shared, -np.inf)
                if binding.any() and lack.max() <= _HAIR / 10:
                    break
                binding[np.argsort(-lack, kind="stable")[:_CUTS_AT_ONCE]] = True
                solved = self.cheapest(cuts.slopes[binding & is_served], cuts.needed[binding & is_served])
                shared = solved.outcome.point.values[self.problem.shared]
        return None

    def by_energy(self) -> Solved | None:
        """Cap the mean loss. For an LPSP, search for the cap that gives it."""
        target, best = self.target, None
        slopes, at_zero = np.empty((0, len(self.labels))), np.empty(0)
        cap, safe, unsafe = target.eens or math.inf, 0.0, math.inf
        for number in range(_MOST_ROUNDS):
            solved = self.cheapest(slopes, at_zero - _INSIDE * cap)
            shared = solved.outcome.point.values[self.problem.shared]
            lost, slope, share = self.judged(shared)
            ratio = share / target.lpsp if target.lpsp else lost.mean() / cap
            best = solved if ratio <= 1 and (best is None or solved.cost < best.cost) else best
            if ratio <= 1 and (target.eens or ratio >= _NEAR or not number):
                break
            if best and self.is_long and number >= _ROUNDS_FOR_LONG_SAMPLES:
                break
            if target.lpsp:
                safe, unsafe = (max(safe, min(cap, unsafe)), unsafe) if ratio <= 1 else (safe, min(unsafe, lost.mean()))
                if best and unsafe <= 1.02 * safe:
                    break
                cap = math.sqrt(safe * unsafe) if safe else unsafe / max(ratio, 1.5)
            slopes, at_zero = (
                np.vstack([slopes, slope.mean(axis=0)]),
                np.r_[at_zero, lost.mean() + slope.mean(axis=0) @ shared],
            )
        return best


def design_to_target(study: Study, name: str) -> Design:
    target = study.settings.targets[name]
    if not study.weather.varies:
        raise InputError(f"reliability.targets.{name}: nothing varies from sample to sample. List 'weather.series'.")
    search = _Search(study, name, target)
    try:
        solved = search.by_days(target.lpsp) if target.lpsp and study.extent.days == 1 else search.by_energy()
    except InfeasibleError:
        solved = None
    if solved is None:
        raise InputError(
            f"reliability.targets.{name}: no plant within the site's limits was found to reach this. Relax the target, "
            "a greatest size or a yearly limit, or offer a store or a generator."
        )
    if target.eens:
        lost = search.judged(solved.outcome.point.values[search.problem.shared])[0]
        if lost.mean() > _NEAR * target.eens and 0 < (failing := int((lost > SLIGHT_MWH).sum())) < LEAST_FAILURES // 2:
            raise InputError(
                f"reliability.targets.{name}: only {failing} of {len(lost):,} samples lose anything, which "
                f"cannot resolve this. Set 'samples' to {len(lost) * LEAST_FAILURES // failing:,}, or aim less high."
            )
    return design_of(name, "target", solved)
