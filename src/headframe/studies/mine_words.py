"""Say in a mine engineer's words why its pumps or its fuel deliveries do not suffice."""

from collections.abc import Collection, Iterator

import numpy as np

from headframe.site.mine.checks import mine_faults, pumping_limit, stages_draining_to
from headframe.site.mine.deliveries import tank_of
from headframe.site.mine.dewatering import names_at
from headframe.site.schema.mine import Mine
from headframe.site.schema.site import Site
from headframe.timegrid.grid import TimeGrid


def certain_faults(site: Site, grid: TimeGrid) -> list[str]:
    """What the series show to be impossible, with no solve."""
    faults = mine_faults(site, lambda quantity: float(np.average(grid.values(quantity), weights=grid.expected_hours)))
    return [f"{str(fault)[0].upper()}{str(fault)[1:]}" for fault in faults]


def in_mine_words(site: Site, grid: TimeGrid, blamed: Collection[str]) -> list[str]:
    """`blamed` holds the keys of the limits that keep demand from being met."""
    if site.mine is None:
        return []
    assets = {key.rpartition(".")[0] for key in blamed}
    return certain_faults(site, grid) or [*_floods(site, site.mine, grid, assets), *_dry_tanks(site, grid, blamed)]


def _floods(site: Site, mine: Mine, grid: TimeGrid, assets: set[str]) -> Iterator[str]:
    for stage in mine.dewatering:
        _, pump, reservoir = names_at(stage)
        if not assets & {f"converters.{pump}", f"stores.{reservoir}"}:
            continue
        waters = [site.carriers.get(names_at(name)[0]) for name in stages_draining_to(mine, stage)]
        inflow, limit = -np.sum([grid.values(one.demand) for one in waters if one], axis=0), pumping_limit(site, stage)
        if np.max(inflow) > limit:
            room = _room(site, reservoir)
            holding = f"its reservoir holds only {room:,.0f} m3" if room else "it has no reservoir"
            yield (
                f"The level floods at {stage}: the inflow peaks at {np.max(inflow):,.0f} m3/h, the pumps lift at most "
                f"{limit:,.0f} m3/h, and {holding}. Add a pump, or room for the water."
            )


def _dry_tanks(site: Site, grid: TimeGrid, blamed: Collection[str]) -> Iterator[str]:
    for name in site.mine.deliveries if site.mine else ():
        supply, tank = site.supplies.get(name), tank_of(name)
        if supply is None or supply.max_flow is None:
            continue
        rate, unit = grid.values(supply.max_flow), site.carriers[supply.carrier].amount_unit
        open_days, closed_days = (grid.expected_hours[steps].sum() / 24 for steps in (rate > 0, rate == 0))
        if any(key.startswith(f"stores.{tank}.") for key in blamed):
            yield (
                f"The {supply.carrier} runs out before {name} reopens: {tank} holds {_room(site, tank):,.0f} {unit}, "
                f"which must last {closed_days:,.0f} days. Allow a larger tank, or offer plant that saves fuel."
            )
        elif f"supplies.{name}.max_flow" in blamed:
            yield (
                f"{name} cannot carry the year's {supply.carrier}: it brings in {rate @ grid.expected_hours:,.0f} "
                f"{unit} in {open_days:,.0f} days. Lengthen the window, raise 'daily_limit', or offer plant that saves "
                "fuel."
            )


def _room(site: Site, name: str) -> float:
    store = site.stores.get(name)
    return store.sizings()[0].most * (store.max_level - store.min_level) if store else 0.0
