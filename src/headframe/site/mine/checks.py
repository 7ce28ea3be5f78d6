"""Pumps and delivery windows that are too small whatever is built. Checked on the resolved site, overrides and all."""

import datetime as dt
from collections.abc import Callable, Iterator
from math import ceil, inf

from headframe.site.errors import KeyFault
from headframe.site.mine.deliveries import window_of
from headframe.site.mine.dewatering import names_at
from headframe.site.schema.base import Varying
from headframe.site.schema.clock import covers
from headframe.site.schema.mine import Mine
from headframe.site.schema.profiles import Schedule, Sum
from headframe.site.schema.site import Site

# The mean of a number or series over the modelled time, or None where that is not known yet.
Mean = Callable[[Varying], float | None]
_ROUNDING = 1e-9


def mine_faults(site: Site, mean: Mean | None = None) -> Iterator[KeyFault]:
    """Without `mean`, only what the site file itself shows."""
    # A run that is not cyclic may fill its reservoirs and empty its tanks.
    if site.mine is None or (site.horizon and not site.horizon.cyclic):
        return
    mean = mean or (lambda quantity: _stated_mean(site, quantity))
    for stage in site.mine.dewatering:
        yield from _small_pumps(site, site.mine, stage, mean)
    for delivery in site.mine.deliveries:
        yield from list(_stretched_window(site, delivery)) or _short_window(site, delivery, mean)


def pumping_limit(site: Site, stage: str) -> float:
    """The most that a stage's pumps can lift, in m3/h."""
    water, name, _ = names_at(stage)
    pump = site.converters.get(name)
    flow = pump.flows.get(water) if pump else None
    if pump is None or not isinstance(flow, float) or isinstance(pump.availability, str):
        return inf
    return pump.sizings()[0].most * (pump.unit_size or 1) * pump.availability * -flow


def stages_draining_to(mine: Mine, stage: str) -> list[str]:
    return [name for name in mine.dewatering if name == stage or stage in mine.stages_above(name)]


def _has_other_outlet(site: Site, stage: str) -> bool:
    water, pump, _ = names_at(stage)
    carrier = site.carriers.get(water)
    if carrier is None or carrier.dump or carrier.shortfall_cost is not None:
        return True
    flows = [unit.flows.get(water, 0.0) for name, unit in site.converters.items() if name != pump]
    traded = any(supply.carrier == water for supply in site.supplies.values())
    return traded or any(isinstance(flow, str) or flow < 0 for flow in flows)


def _small_pumps(site: Site, mine: Mine, stage: str, mean: Mean) -> Iterator[KeyFault]:
    feeding = stages_draining_to(mine, stage)
    if any(_has_other_outlet(site, name) for name in feeding):
        return
    demands = [mean(site.carriers[names_at(name)[0]].demand) for name in feeding]
    inflow, limit = -sum(demand or 0.0 for demand in demands), pumping_limit(site, stage)
    if limit < inflow * (1 - _ROUNDING):
        size = site.converters[names_at(stage)[1]].unit_size
        below = ", with the water from below" if len(feeding) > 1 else ""
        cure = f"It needs at least {ceil(inflow / size - _ROUNDING)} such pumps, or larger ones." if size else ""
        yield KeyFault(
            ("mine", "dewatering", stage, "pumps"),
            f"the pumps at {stage} lift at most {limit:,.0f} m3/h, but {inflow:,.0f} m3/h flows in on average{below}, "
            f"so the level floods whatever its reservoir. {cure}".strip(),
        )


def has_own_window(site: Site, delivery: str) -> bool:
    """Whether a delivery's supply is still limited by the window that the mine generated."""
    return delivery in site.supplies and site.supplies[delivery].max_flow == window_of(delivery)


def _stretched_window(site: Site, name: str) -> Iterator[KeyFault]:
    """Scaling the rate would mend the amount delivered, but still leave the tank too small."""
    window, days = site.profiles.get(window_of(name)), site.horizon.days if site.horizon else None
    if not (days and has_own_window(site, name) and isinstance(window, Schedule)):
        return
    inside = {
        key: (day.date.year, day.weight) for key, day in days.items() if day.date and covers(window.dates, day.date)
    }
    real = max((sum(covers(window.dates, date) for date in _dates(year)) for year, _ in inside.values()), default=0)
    modelled = sum(weight for _, weight in inside.values())
    if modelled >= real + 1:
        yield KeyFault(
            ("mine", "deliveries", name, "window"),
            f"this is open for {real} days, but the days of 'horizon' within it ({', '.join(inside)}) stand for "
            f"{modelled:g}. Make their weights add up to {real} and put the rest outside it, or use a 'year'.",
        )


def _short_window(site: Site, name: str, mean: Mean) -> Iterator[KeyFault]:
    if name not in site.supplies:
        return
    fuel = site.supplies[name].carrier
    sources = [key for key, supply in site.supplies.items() if supply.carrier == fuel and supply.price is not None]
    limits = [mean(limit) if (limit := site.supplies[key].max_flow) is not None else None for key in sources]
    if None in limits or _makers(site, fuel):
        return
    hours, unit = _hours(site), site.carriers[fuel].amount_unit
    most, need = sum(limit or 0.0 for limit in limits) * hours, _least_use(site, fuel, mean) * hours
    if most < need * (1 - _ROUNDING):
        yield KeyFault(
            ("mine", "deliveries", name, "window"),
            f"{' and '.join(sources)} can bring in {most:,.0f} {unit} of {fuel} while open, but the mine burns at "
            f"least {need:,.0f} {unit} a year. Lengthen the window, raise 'daily_limit', or offer plant that saves "
            f"{fuel}.",
        )


def _makers(site: Site, carrier: str) -> list[dict[str, Varying]]:
    flows = [unit.flows for unit in site.converters.values()]
    return [one for one in flows if isinstance(flow := one.get(carrier, 0.0), str) or flow > 0]


def _least_use(site: Site, fuel: str, mean: Mean) -> float:
    """The mean flow of fuel for its own demand, and for power and work at the best efficiency on offer."""

    def firm_demand(name: str) -> float:
        carrier = site.carriers.get(name)
        return (mean(carrier.demand) or 0.0) if carrier and carrier.shortfall_cost is None else 0.0

    def fuel_for_one(name: str) -> float:
        if any(supply.carrier == name for supply in site.supplies.values()):
            return 0.0
        pairs = [(flows.get(fuel, 0.0), flows[name]) for flows in _makers(site, name)]
        rates = [0.0 if isinstance(used, str) or isinstance(made, str) else -used / made for used, made in pairs]
        return min(rates, default=0.0)

    if site.carriers[fuel].shortfall_cost is not None:
        return 0.0
    return firm_demand(fuel) + sum(firm_demand(name) * fuel_for_one(name) for name in ("electricity", "work"))


def _dates(year: int) -> list[dt.date]:
    first, end = (dt.date(one, 1, 1).toordinal() for one in (year, year + 1))
    return [dt.date.fromordinal(day) for day in range(first, end)]


def _hours(site: Site) -> float:
    if site.horizon:
        return site.horizon.weighted_hours
    assert site.year is not None
    return 24 * len(_dates(site.year))


def _stated_mean(site: Site, quantity: Varying) -> float | None:
    if not isinstance(quantity, str):
        return quantity
    profile = site.profiles.get(quantity)
    if site.year is None or not isinstance(profile, Schedule | Sum):
        return None
    if profile.yearly_total is not None:
        return profile.yearly_total / _hours(site)
    if isinstance(profile, Schedule):
        if not profile.dates or profile.given("hours", "days_off", "shutdowns", "otherwise"):
            return None
        return profile.value * 24 * sum(covers(profile.dates, date) for date in _dates(site.year)) / _hours(site)
    means = [_stated_mean(site, term) for term in profile.terms]
    if profile.per or None in means:
        return None
    return profile.base + sum(factor * (one or 0.0) for factor, one in zip(profile.terms.values(), means, strict=True))
