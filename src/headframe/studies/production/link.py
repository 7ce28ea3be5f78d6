"""Design the supply for a schedule, price the schedule at the supply's marginal costs, and repeat."""

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from headframe.arrays import Floats
from headframe.results.store import Results
from headframe.results.view import View
from headframe.schedule.mine import Mine
from headframe.schedule.outcome import Outcome
from headframe.schedule.search import best_schedule
from headframe.site.calendar import series_index
from headframe.site.schema.carriers import MEGAWATTS
from headframe.site.schema.schedule import AIR_UNITS
from headframe.site.schema.site import Site
from headframe.studies.diagnosis import NoDesignError
from headframe.studies.production.handover import as_tables, from_tables, open_mine

_log = logging.getLogger(__name__)
Supply = Callable[[Site, pd.DataFrame], Results]  # designs a site on its series
_SAME_PRICES = 1e-4


class Link:
    """Day 1 is the site's first day. Each further year of the schedule is a weather case, so one plant serves all."""

    def __init__(self, site: Site, series: pd.DataFrame, mine: Mine) -> None:
        assert mine.keys.energy is not None
        self.mine, self.energy, self.variant = mine, mine.keys.energy, mine.keys.scheduled_variants[-1]
        self.steps = len(series) // len(site.cases)
        self.years = math.ceil(mine.keys.days * site.steps_per_day / self.steps)
        if self.years > 1:
            assert site.year is not None
            site = site.model_copy(update={"weather_years": tuple(range(site.year, site.year + self.years))})
            series = series.iloc[np.tile(np.arange(self.steps), self.years)].set_axis(series_index(site))
        self.site, self.series = site, series

    def flows(self) -> dict[str, dict[str, float]]:
        """For each column of a schedule's days, the flow of each carrier that one unit of it takes."""
        energy = self.energy

        def kilowatts(carrier: str | None, count: float = 1) -> dict[str, float]:
            return {carrier: count * 1e-3 / MEGAWATTS[self.site.carriers[carrier].unit]} if carrier else {}

        fans, chillers = (kilowatts(energy.electricity, kw) for kw in (energy.fan_kw_per_kg_s, 1 / energy.cop))
        return {
            "power_kw": kilowatts(energy.electricity),
            "diesel_kw": kilowatts(energy.diesel),
            "air_kg_s": {energy.air: AIR_UNITS[self.site.carriers[energy.air].unit]} if energy.air else fans,
            "cooling_kw": kilowatts(energy.cooling) or chillers,
        }

    def with_demands(self, outcome: Outcome) -> tuple[Site, pd.DataFrame]:
        """The site and its series, with each carrier's demand a sum of its own and the schedule's."""
        daily, series, keys = outcome.daily(), self.series.copy(), self.site.model_dump(exclude_unset=True)
        for name in dict.fromkeys(self.energy.carriers.values()):
            by_day = sum(flows.get(name, 0) * daily[column].to_numpy() for column, flows in self.flows().items())
            by_step = np.zeros(self.steps * self.years)
            by_step[: len(daily) * self.site.steps_per_day] = np.repeat(by_day, self.site.steps_per_day)
            own, added, total = self.site.carriers[name].demand, f"{name} of the schedule", f"{name} with the schedule"
            series[added] = np.resize(by_step, len(series))
            series[total] = series[added] + (series[own] if isinstance(own, str) else own)
            terms = {"terms": {added: 1, own: 1}} if isinstance(own, str) else {"terms": {added: 1}, "base": own}
            keys.setdefault("series", {})[added] = {"file": self.mine.keys.activities.file}
            keys.setdefault("profiles", {})[total] = {"model": "sum", "unit": self.site.carriers[name].unit, **terms}
            keys["carriers"][name]["demand"] = total
        return Site.model_validate(keys), series

    def prices(self, results: Results) -> dict[str, Floats]:
        """What one unit of each of those columns costs on each day."""
        costs, days = View(results).arrays("marginal_costs", "marginal_cost", ["carrier"]), self.mine.keys.days
        prices = {}
        for column, flows in self.flows().items():
            by_step = sum((flow * costs[carrier,] for carrier, flow in flows.items() if costs), np.zeros(self.steps))
            in_turn = np.broadcast_to(by_step, (len(results.site.cases), self.steps))
            in_turn = in_turn.ravel() if self.years > 1 else in_turn.mean(axis=0)
            prices[column] = 24 * in_turn[: days * self.site.steps_per_day].reshape(days, -1).mean(axis=1)
        return prices

    def daily_costs(self, outcome: Outcome, prices: dict[str, Floats]) -> Floats:
        """Of each stage and activity. A stage is taken to cool the air that the last schedule needed."""
        mine, stages = self.mine, len(outcome.stage_days)
        removed = np.diff(mine.balance.removed) if stages else np.empty(0)
        drawn = sum(np.outer(mine.activities[column], prices[column]) for column in ("power_kw", "diesel_kw"))
        return np.vstack([np.outer(removed, outcome.air_kg_s * prices["cooling_kw"]), drawn])

    def present_cost(self, results: Results) -> float:
        """Of the supply over the schedule's years. Each year's cost is spread evenly over its days."""
        costs, cases = results.tables["costs"], results.site.cases
        own = costs.groupby("case")["annual_cost"].sum().reindex(cases, fill_value=0).to_numpy(float)
        yearly = costs["annual_cost"].sum() - own.sum() + own * len(cases)
        yearly = (yearly if self.years > 1 else yearly.mean(keepdims=True)) / (
            self.site.horizon.weight if self.site.horizon else 1
        )
        days = np.arange(self.years * math.ceil(self.steps / self.site.steps_per_day), dtype=float)
        return float(yearly @ ((1 + self.mine.daily_rate) ** -days).reshape(self.years, -1).mean(axis=1))


def linked(
    site: Site,
    series: pd.DataFrame,
    settings: Mapping[str, str],
    first: Mapping[str, pd.DataFrame] | None,
    supply: Supply,
    threads: int,
) -> Results:
    """The results of the best round, with its schedule and a table of all rounds among their inputs.

    `first` is the schedule without energy, if an earlier job has made it.
    """
    mine = open_mine(settings)
    link, keys = Link(site, series, mine), mine.keys
    plain = mine.project(link.variant)
    found = from_tables(first) if first else best_schedule(plain, keys.gap, keys.effort, keys.seed, threads)
    rounds, tried = [], []
    seen: list[Floats] = []
    for number in range(link.energy.rounds + 1):
        outcome = Outcome(mine, link.variant, found.starts)
        try:
            results = supply(*link.with_demands(outcome))
        except NoDesignError as error:
            if not number:
                advice = "Or hold the schedule's own draw down, with 'power_kw' under schedule.capacities."
                raise NoDesignError(f"with the schedule's demands, {error} {advice}") from None
            _log.warning("no plant can supply the schedule of round %d, so the rounds end", number)
            break
        value, cost = plain.value(found.starts), link.present_cost(results)
        rounds.append((number, value, cost, value - cost, found.gap, results.summary["status"] == "falls_short"))
        tried.append((found, results))
        _log.info("round %d: the schedule is worth %s after its supply", number, f"{value - cost:,.0f}")
        seen.append(link.daily_costs(outcome, link.prices(results)))
        is_settled = number and np.allclose(seen[-1], np.mean(seen[:-1], axis=0), rtol=_SAME_PRICES)
        if number == link.energy.rounds or is_settled:
            break
        # The mean of all prices so far keeps the schedule from swinging between two cheap times.
        priced = mine.project(link.variant, np.mean(seen, axis=0))
        found = best_schedule(priced, keys.gap, keys.effort, keys.seed, threads, found.starts)
        if np.array_equal(found.starts, outcome.starts):
            break
    table = pd.DataFrame(rounds, columns=["round", "value", "supply_cost", "net_value", "gap", "falls_short"])
    best = table.sort_values(["falls_short", "net_value"], ascending=[True, False], kind="stable").index[0]
    found, results = tried[best]
    extra = as_tables(found) | {"schedule_rounds": table.assign(is_kept=table.index == best)}
    return replace(results, inputs=results.inputs | extra)
