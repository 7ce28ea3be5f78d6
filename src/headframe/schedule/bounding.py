"""A bound that no schedule beats: the relaxation, tightened by cuts, and split on when refrigeration comes on."""

import math
from dataclasses import dataclass, replace

import numpy as np

from headframe.schedule.cuts import with_cuts
from headframe.schedule.network import Network
from headframe.schedule.project import Project
from headframe.schedule.relaxation import Relaxed, relax

_NODES_FOR_EVERY_DAY, _WIDTH_IN_STEPS, _FEWEST_PEAKS = 5000, 3, 16
_MOST_NODES = 1_500_000  # in the network that proves a bound
_ROOT_GAP, _GAP = 3e-3, 1.5e-3
_NOTABLE_SHARE, _WHOLE, _ROUNDS_OF_CUTS = 0.005, 0.02, 4


@dataclass(frozen=True)
class Branch:
    relaxed: Relaxed
    bound: float = math.inf
    step: int = 0  # of the network that proved it; 0 before any has


def first_relaxation(project: Project) -> Relaxed:
    """On a grid that grows with the root of the project's size. A small project's is exact."""
    step = max(round(math.sqrt(len(Network(project)) / _NODES_FOR_EVERY_DAY)), 1)
    return relax(project, step, _width(project, step), _ROOT_GAP if step > 1 else 0)


def branches_of(root: Relaxed, splits: int) -> list[Relaxed]:
    """Relaxations that between them hold every schedule, the most promising first."""
    project, step = root.network.project, root.network.step
    width = _width(project, step)
    for _ in range(_ROUNDS_OF_CUTS):
        before, root = root.estimate, relax(with_cuts(root, len(project.capacity)), step, width, _GAP, root)
        if before - root.estimate <= _NOTABLE_SHARE * root.estimate:
            break
    tight = root.network.project
    # Resources that hold the value down are summed over fewer days.
    rents = (root.prices * tight.capacity).sum(axis=1)
    widths = np.where(rents > _NOTABLE_SHARE * root.value, max(width // 2, 1), width)
    leaves = [relax(tight, step, widths, _GAP, root)]
    for _ in range(splits):
        if not (parts := _split(leaves[0])):
            break
        children = [relax(part, step, widths, _GAP, leaves[0]) for part in parts]
        is_futile = min(child.estimate for child in children) > (1 - _GAP / 2) * leaves[0].estimate
        if is_futile and step > 1:
            break
        leaves = sorted([*leaves[1:], *children], key=lambda leaf: -leaf.estimate)
    return leaves


def proven_bound(leaves: list[Relaxed]) -> float:
    """Only the branch with the highest bound is worth a finer network, until that one has the finest."""
    branches = [Branch(leaf) for leaf in leaves]
    finest = max(math.ceil(len(leaf.network) * leaf.network.step / _MOST_NODES) for leaf in leaves) or 1
    while not 0 < (top := max(branches, key=lambda branch: branch.bound)).step <= finest:
        step = max(top.step // 4, finest) if top.step else top.relaxed.network.step
        proven = replace(top, bound=min(top.bound, top.relaxed.bound(step)), step=step)
        branches = [proven if branch is top else branch for branch in branches]
    return top.bound


def _width(project: Project, step: int) -> int:
    return 1 if step == 1 else max(min(_WIDTH_IN_STEPS * step, project.days // _FEWEST_PEAKS), step)


def _split(relaxed: Relaxed) -> list[Project]:
    """On whether a stage that is bought in part comes on, or else on whether it does so by its mean day."""
    network, project, totals = relaxed.network, relaxed.network.project, relaxed.totals
    stages, end = range(project.stages), project.days
    for stage in (stage for stage in stages if _WHOLE < totals[stage] < 1 - _WHOLE):
        return [project.with_stage(stage, 0, end, True), project.with_stage(stage, end, end, False)]
    spread = np.bincount(network.activity, relaxed.started * (1 - relaxed.started), len(project))[: project.stages]
    if not spread.size or spread.max() < _WHOLE:
        return []
    stage = int(spread.argmax())
    day = int(relaxed.mean_days[stage])
    if not project.earliest[stage] <= day < project.last[stage]:
        return []
    return [project.with_stage(stage, 0, day, True), project.with_stage(stage, day + 1, end, False)]
