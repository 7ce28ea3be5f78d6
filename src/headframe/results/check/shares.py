"""Check the shares of energy, capacity and level, and that converters which exclude each other never run together."""

from collections.abc import Sequence

import numpy as np

from headframe.arrays import Floats
from headframe.results.check.compare import Faults, at_most
from headframe.results.view import View
from headframe.site.schema.shares import ShareRule


def share_faults(view: View) -> Faults:
    for key, rule in view.site.shares.items():
        part, whole = part_and_whole(view, rule)
        scale = float(np.nan_to_num(whole, posinf=0).max())
        allowed = {
            side: (view.quantity(share) if rule.by == "level" else float(share)) * whole
            for side, share in rule.bounds.items()
        }
        if "least" in allowed:
            yield from at_most(f"the least share of {key}", allowed["least"], part, scale)
        if "most" in allowed:
            yield from at_most(f"the greatest share of {key}", part, allowed["most"], scale)
    for first, second in view.site.never_together.values():
        both = np.minimum(view.activity[first], view.activity[second])
        yield from at_most(f"{first} and {second} running together", both, 0)


def part_and_whole(view: View, rule: ShareRule) -> tuple[Floats, Floats]:
    """What a rule's `assets` and its `among` come to: in each case, and for a level in each step."""
    if rule.by == "energy":
        return _given(view, rule, rule.assets), _given(view, rule, rule.among)
    whole = _installed(view, rule.among)
    if rule.by == "capacity":
        return _installed(view, rule.assets), whole
    return np.sum([view.levels[name] for name in rule.assets], axis=0), whole[:, None] * np.ones(view.shape)


def _installed(view: View, names: Sequence[str]) -> Floats:
    return np.full(view.shape[0], sum(view.design.at[name, "capacity"] for name in names), dtype=float)


def _given(view: View, rule: ShareRule, names: Sequence[str]) -> Floats:
    flows = [flow for (asset, carrier), flow in view.flows.items() if asset in names and rule.counts(carrier)]
    return view.yearly(sum((np.maximum(flow, 0) for flow in flows), np.zeros(view.shape)))
