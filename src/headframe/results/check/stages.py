"""Check a plan against its parts, and work out its cost afresh, purchase by purchase and year by year."""

import json
from types import SimpleNamespace
from typing import Any, cast

import numpy as np
import pandas as pd

from headframe.results.check.compare import Faults, at_most, equal, within
from headframe.results.check.finance import (
    capital,
    deductions_now,
    ownership_costs,
    weight,
    worn_share,
    worth_of_a_year,
)
from headframe.results.staged import Staged
from headframe.results.view import View
from headframe.site.schema.plant import Plant
from headframe.site.schema.staging import Part
from headframe.site.vintages import as_bought


def stage_faults(staged: Staged) -> list[str]:
    """Each part has had the usual check already."""
    staging, total = staged.staging, 0.0
    faults: list[str] = []
    for part in staging.parts:
        view, ledger = View(staged.parts[part.period, part.case]), _Ledger(staged, part)
        faults += ledger.faults(view)
        total += staging.probabilities[part.case] * ledger.level_cost(view)
        first = staged.parts[part.period, staging.first_in(part.period).case].tables["commitment"]
        for name in part.site.design.day_ahead:
            own = view.results.tables["commitment"]
            faults += equal(
                f"the commitment of {name} in {part.name}",
                own["online"][own["asset"] == name],
                first["online"][first["asset"] == name].to_numpy(),
            )
    turnover = staged.tables["costs"]["annual_cost"].abs().sum()
    return [
        *faults,
        *equal("the annual cost over all periods and cases", staged.summary["annual_cost"], total, turnover),
    ]


class _Ledger:
    def __init__(self, staged: Staged, part: Part) -> None:
        self.staging, self.part, self.site, self.finance = staged.staging, part, part.site, part.site.finance
        self.plan = staged.tables["plan"].set_index(["period", "asset", "quantity"]).sort_index()
        self.starts = dict(
            zip(
                self.staging.periods,
                np.cumsum([0, *(one.years for one in self.staging.periods.values())]).tolist(),
                strict=False,
            )
        )
        self.first = self.starts.get(part.period, 0)
        self.stop = self.first + self.staging.periods[part.period].years if self.starts else 0
        self.rate, self.closure = self.finance.discount_rate or 0.0, round(self.finance.life_years or 0)
        bought = {
            name: {s.quantity: self.plan.at[(part.period, name, s.quantity), "bought"] for s in one.sizings()}
            for name, one in self.site.plant.items()
        }
        self.purchase = cast(View, SimpleNamespace(site=as_bought(self.site), design=pd.DataFrame(bought).T))

    def life(self, plant: Plant) -> int:
        return round(plant.life_years or sum(one.years for one in self.staging.periods.values()))

    def vintages(self, name: str, quantity: str) -> list[tuple[int, float]]:
        """The age and the size of each lot that stands in this period."""
        plant, row = self.site.plant[name], self.plan.loc[(self.part.period, name, quantity)]
        existing = next(sizing.existing for sizing in plant.sizings() if sizing.quantity == quantity)
        lots, kept = (
            [
                (
                    self.first,
                    existing * (self.stop <= (plant.existing_years_left or np.inf) and plant.existing_years_left != 0),
                )
            ],
            json.loads(row["kept"]),
        )
        for period, start in self.starts.items():
            if start < self.first < start + self.life(plant):
                bought = self.plan.at[(period, name, quantity), "bought"]
                lots.append((self.first - start, min(kept.get(period, bought), bought + 1e-6)))
        return [*lots, (0, row["bought"])]

    def faults(self, view: View) -> Faults:
        spent, where = 0.0, self.part.name
        for name, plant in self.site.plant.items():
            spent += capital(self.purchase, name) * (1 + self.finance.plant_inflation) ** self.first
            for sizing in plant.sizings():
                row, what = (
                    self.plan.loc[(self.part.period, name, sizing.quantity)],
                    f"the {sizing.quantity} of {name} in {where}",
                )
                yield from equal(
                    what,
                    [
                        view.design.at[name, sizing.quantity],
                        sum(size for _, size in self.vintages(name, sizing.quantity)),
                    ],
                    row["size"],
                )
                yield from within(f"{what} that is bought", row["bought"], 0, 0 if sizing.price is None else np.inf)
        if self.site.plant:
            yield from equal(f"the capital of {where}", self.plan["capital_cost"].xs(self.part.period).sum(), spent)
        if self.starts and (budget := self.staging.periods[self.part.period].capital_budget) is not None:
            yield from at_most(f"the budget of {where}", spent, budget)
        ever = self.plan.groupby("asset")["bought"].sum()
        for key, group in self.site.either_or.items():
            yield from at_most(f"the kinds of plant built in {key}", (ever[group.assets] > 1e-5).sum(), 1)

    def level_cost(self, view: View) -> float:
        costs: dict[Any, float] = (
            view.results.tables["costs"].groupby(["asset", "category"])["annual_cost"].sum().to_dict()
        )
        quoted: list[tuple[str, str, float]] = [
            (key[0], key[1], cost / weight(view.site, *key)) for key, cost in costs.items() if key[1] != "capital"
        ]
        quoted += [(name, *entry) for name in self.site.plant for entry in ownership_costs(self.purchase, name)]
        if not self.starts:
            lives = (self.finance.life_years, self.staging.life_years)
            spread = (
                1.0
                if lives[0] == lives[1]
                else worth_of_a_year(self.rate, lives[0] or 0) / worth_of_a_year(self.rate, lives[1] or 0)
            )
            return spread * sum(cost * weight(self.site, asset, category) for asset, category, cost in quoted)
        quoted += [(name, "running", self._for_its_age(view, name, plant)) for name, plant in self.site.plant.items()]
        worth = sum(cost * self._worth(asset, category) for asset, category, cost in quoted)
        worth -= sum(self._spared(name, plant) for name, plant in self.site.plant.items())
        return worth / worth_of_a_year(self.rate, self.staging.life_years or 0)

    def _spared(self, name: str, plant: Plant) -> float:
        """The present value of renewals and replacements of this period's purchase that fall after it is retired."""
        spared = 0.0
        for category, cost in () if plant.cost_curve or plant.rebates else ownership_costs(self.purchase, name):
            is_part = plant.replacement is not None and category == "replacement"
            due = self.first + (plant.replacement.year if plant.replacement and is_part else self.life(plant))
            period = [period for period, start in self.starts.items() if start <= due][-1]
            if due >= self.closure or not self.first < self.starts[period] < self.first + self.life(plant):
                continue
            # At the margin, so that a cost for building at all does not count.
            more = self.purchase.design.astype(float)
            for quantity in (sizing.quantity for sizing in plant.sizings()):
                kept = json.loads(self.plan.at[(period, name, quantity), "kept"])[self.part.period]
                more.loc[name, quantity] += self.purchase.design.at[name, quantity] - kept
            costs = dict(ownership_costs(cast(View, SimpleNamespace(site=self.purchase.site, design=more)), name))
            spared += (costs[category] - cost) * self._worth(name, category, renewals_only=not is_part)
        return spared

    def _for_its_age(self, view: View, name: str, plant: Plant) -> float:
        """What age adds to a year's upkeep and running cost, with the newest plant running first."""
        steps, converter = self.finance.ageing if plant.ageing is None else plant.ageing, self.site.converters.get(name)
        added, left = 0.0, view.activity.get(name, 0 * view.duration)
        for age, size in sorted(self.vintages(name, plant.sizings()[0].quantity)):
            extra = max([1.0, *(factor for years, factor in steps if age >= years)]) - 1
            added += extra * plant.fixed_om * size
            if converter:
                carried = np.minimum(
                    left,
                    size
                    * plant.capacity_per_size
                    * view.quantity(converter.availability)
                    * worn_share(view.site, name),
                )
                added, left = (
                    added + extra * view.yearly(np.maximum(view.quantity(converter.running_cost), 0) * carried).mean(),
                    left - carried,
                )
        return added

    def _worth(self, asset: str, category: str, renewals_only: bool = False) -> float:
        """The present value of one unit of a quoted cost."""
        finance, site, after_tax = self.finance, self.site, 1 - self.finance.tax_rate
        if category in ("capital", "rebate", "investment_credit", "depreciation", "replacement"):
            plant, now = site.plant[asset], (1 + finance.plant_inflation) / (1 + self.rate)
            life = self.life(plant)
            end = min([start for start in self.starts.values() if start >= self.first + life] + [self.closure])
            if plant.replacement and category == "replacement":
                return (
                    after_tax
                    * now ** (self.first + plant.replacement.year)
                    * (self.first + plant.replacement.year < end)
                )
            bought = list(range(self.first, end, life))
            unused = worth_of_a_year(self.rate, bought[-1] + life - end) / worth_of_a_year(self.rate, life)
            each = 1 / (1 + self.rate) if category == "investment_credit" else 1.0
            if plant.depreciation and category == "depreciation":
                each = finance.tax_rate * deductions_now(plant.depreciation, self.rate)
            return each * (
                sum(now**year for year in bought[renewals_only:])
                - unused * now**end * (finance.salvage if end == self.closure else 1)
            )
        growth, last = finance.om_escalation * (asset in site.plant), min(self.stop, self.closure)
        if category in ("purchase", "sale", "peak_charge", "fee"):
            growth = site.supplies[asset].escalation
        elif category == "production_incentive" and (incentive := site.converters[asset].production_incentive):
            growth, last = 0.0, min(last, incentive.years or last)
        elif category in ("co2", "shortfall"):
            growth = 0.0
        years = np.arange(self.first, last) + (finance.payments == "end_of_year")
        return after_tax * float((((1 + growth) / (1 + self.rate)) ** years).sum())
