"""N-1 and N-2: enough installed units to carry the load with the largest of them out."""

from itertools import pairwise
from typing import Any

from headframe.model.frame import Frame, Margin
from headframe.site.providers import firm_unit_sizes
from headframe.site.schema.security import FirmCapacity


def add_firm_capacity(frame: Frame, carrier: str, firm: FirmCapacity, lenient: bool) -> None:
    site, sizes = frame.site, firm_unit_sizes(frame.site, carrier)
    counts = {name: frame.variables["units", name].component for name in sizes}
    classes = sorted(set(sizes.values()), reverse=True)
    # Each unit that is out is at least of the smallest size, and larger by one rung for each class that reaches it.
    rungs = [
        (larger - smaller, _has_at_least(frame, carrier, [name for name in sizes if sizes[name] >= larger], rank))
        for larger, smaller in pairwise(classes)
        for rank in range(1, firm.units_out + 1)
    ]

    def remaining(t: Any) -> Any:
        period = frame.period[t]
        lost = firm.units_out * classes[-1] + sum(height * reached[period] for height, reached in rungs)
        return sum(size * counts[name][period] for name, size in sizes.items()) - lost

    uses = [
        (frame.data(frame.steps, -1.0 * (frame.grid.values(site.converters[flow.asset].flows[carrier]) < 0)), flow.rule)
        for flow in frame.flows
        if flow.carrier == carrier and flow.asset in site.converters and flow.asset not in firm.interruptible
    ]

    def load(t: Any) -> Any:
        return frame.demands[carrier](t) + sum(sign[t] * rule(t) for sign, rule in uses)

    frame.add_margin(f"firm_capacity.{carrier}", Margin(carrier, [load], remaining), lenient)


def _has_at_least(frame: Frame, carrier: str, names: list[str], rank: int) -> Any:
    """A variable that is one exactly where these converters have `rank` units or more between them."""
    key = (carrier, str(len(names)), str(rank))
    reached = frame.variable(("firm_rank", *key), frame.periods, upper=1, integer=True)
    most = sum(frame.site.converters[name].sizings()[0].most for name in names)

    def count(p: Any) -> Any:
        return sum(frame.variables["units", name].component[p] for name in names)

    frame.constrain(("firm_rank_floor", *key), frame.periods, lambda p: count(p) >= rank * reached[p])
    frame.constrain(("firm_rank_cap", *key), frame.periods, lambda p: count(p) <= rank - 1 + most * reached[p])
    return reached
