"""The scalable methods against HiGHS, on a formulation that shares no code with them."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scheduling import random_mine
from scipy.optimize import Bounds, LinearConstraint, milp

from headframe.schedule.bounding import branches_of, proven_bound
from headframe.schedule.cuts import with_cuts
from headframe.schedule.heuristic import Heuristic
from headframe.schedule.project import NEVER, Found
from headframe.schedule.relaxation import relax
from headframe.schedule.search import best_schedule
from headframe.studies.production.stage import checked

SEEDS = range(8)


def by_highs(project, whole):
    """A variable for each activity and start day, with no early starts."""
    count, days = project.worth.shape
    rows, limits, day = [], [], np.arange(days)

    def add(terms, limit):
        row = np.zeros((count, days))
        for activity, factors in terms:
            row[activity] += factors
        rows.append(row.ravel())
        limits.append(limit)

    for activity in range(count):
        add([(activity, 1)], 1)
    use = project.use.toarray()
    for today in day:
        for before, after, offset in zip(project.before, project.after, project.offset, strict=True):
            add([(after, 1.0 * (day <= today)), (before, -1.0 * (day <= today - offset))], 0)
        for resource, capacity in enumerate(project.capacity):
            runs = [(a, use[a, resource] * (day <= today) * (today < day + project.duration[a])) for a in range(count)]
            add(runs, capacity[today])
    found = milp(
        -project.worth.ravel(),
        constraints=LinearConstraint(rows, -np.inf, limits),
        bounds=Bounds(0, (day <= project.last[:, None]).ravel()),
        integrality=int(whole),
        options={"mip_rel_gap": 0},
    )
    chosen = found.x.reshape(count, days)
    return -found.fun, np.where(chosen.sum(axis=1) > 0.5, chosen.argmax(axis=1), NEVER)


@cache
def solved(seed):
    mine = random_mine(seed)
    project = mine.project("refrigeration")
    return mine, project, *by_highs(project, whole=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_relaxation_is_that_of_highs(seed):
    project = random_mine(seed, 25, 30).project("refrigeration")
    relaxed, (known, _) = relax(project, 1, 1, 0), by_highs(project, whole=False)
    assert (relaxed.value, relaxed.bound()) == approx((known, known), rel=1e-6)
    for step, width, proof in ((1, 6, 1), (3, 6, 1), (4, 9, 4)):
        assert relax(project, step, width, 1e-3).bound(proof) >= known - 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_cuts_and_branches_keep_the_optimum(seed):
    _, project, optimum, starts = solved(seed)
    root = relax(project, 1, 1, 0)
    tight = with_cuts(root, len(project.capacity))
    assert (tight.load(starts) <= tight.capacity + 1e-6).all()
    assert optimum - 1e-6 <= proven_bound(branches_of(root, 6)) <= root.bound() * 1.002
    assert optimum - 1e-6 <= proven_bound(branches_of(relax(project, 3, 3, 0), 6))


def test_branching_on_refrigeration_removes_the_fraction_of_a_plant():
    roots = [relax(solved(seed)[1], 1, 1, 0) for seed in SEEDS]
    falls = [proven_bound(branches_of(root, 6)) / proven_bound(branches_of(root, 0)) for root in roots]
    assert min(falls) < 0.995


def test_the_heuristic_is_feasible_and_close_to_the_optimum():
    shares = []
    for seed in SEEDS:
        mine, project, optimum, _ = solved(seed)
        heuristic, root = Heuristic(project), relax(project, 1, 1, 0)
        first = heuristic.rounded(root)
        schedules = first, heuristic.best(first, heuristic.annealed(root, 200_000, 0))
        for starts in schedules:
            checked(mine, "refrigeration", Found(starts, project.value(starts), optimum))
        shares.append([project.value(starts) / optimum for starts in schedules])
    rounded, annealed = np.mean(shares, axis=0)
    assert np.max(shares) <= 1 + 1e-9
    assert 0.9 < rounded < annealed
    assert annealed > 0.98


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_small_mines_are_solved_exactly_on_any_number_of_threads(seed):
    _, project, optimum, _ = solved(seed)
    one, two = (best_schedule(project, 0, threads=threads) for threads in (1, 2))
    assert (one.value, one.bound) == approx((optimum, optimum), rel=1e-6)
    assert one.starts.tolist() == two.starts.tolist()


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_more_capacity_never_lowers_the_relaxation(seed):
    project = solved(seed)[1]
    assert (
        relax(replace(project, capacity=1.3 * project.capacity), 1, 1, 0).value >= relax(project, 1, 1, 0).value - 1e-6
    )
