"""What a scenario costs: in all, by weather year, and at the margin."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from headframe.arrays import Floats
from headframe.report.blocks import Block, Cell, Text, TimeChart, Trace, choice, packed, table
from headframe.report.figures import with_unit
from headframe.report.scenario import Scenario
from headframe.report.staged.plan import Plan
from headframe.report.wording import figure, fixed
from headframe.site.finance_checks import life_cycle_keys

CATEGORIES = {
    "capital": "Capital repaid",
    "rebate": "Rebates",
    "investment_credit": "Investment credit",
    "depreciation": "Depreciation",
    "replacement": "Replacement",
    "production_incentive": "Production incentive",
    "fixed_om": "Upkeep",
    "ageing": "Ageing",
    "running": "Running",
    "start": "Starts",
    "stop": "Stops",
    "purchase": "Purchases",
    "sale": "Sales",
    "fee": "Fees",
    "peak_charge": "Peak charge",
    "overload": "Overload",
    "co2": "CO₂",
    "shortfall": "Shortfall",
}


def costs(scenario: Scenario) -> Iterator[Block]:
    if scenario.tables["costs"].empty:
        return
    yield from by_asset(scenario)
    if len(scenario.site.cases) > 1:
        yield Text("By weather year", "heading")
        decimals = 2 if scenario.tables["costs"].groupby("asset")["annual_cost"].sum().abs().max() < 1000 else 0
        years = zip(scenario.site.cases, scenario.costs_by_case(), scenario.short_hours_by_case(), strict=True)
        yield table(
            ["Weather year", f"Cost ({scenario.site.currency})", "Hours short"],
            [[case, fixed(cost, decimals), Cell(figure(hours), bad=hours > 0)] for case, cost, hours in years],
        )


def by_asset(scenario: Scenario | Plan) -> Iterator[Block]:
    grid = scenario.tables["costs"].groupby(["asset", "category"])["annual_cost"].sum().unstack()
    grid = grid[[name for name in dict.fromkeys([*CATEGORIES, *grid]) if name in grid]]
    totals = grid.sum(axis=1).sort_values(ascending=False, kind="stable")
    largest = totals.abs().max() or 1.0

    def money(value: float) -> str:
        return "" if pd.isna(value) else fixed(value, 2 if largest < 1000 else 0)

    if scenario.summary["status"] == "falls_short":
        yield Text("These costs cover only what was served and held. What was missed has no price in them.", "bad")
    yield Text(f"In {scenario.site.currency} {scenario.per}. Sales are negative. Each figure is rounded alone.", "note")
    if life_cycle_keys(scenario.site):
        yield Text(
            "These are level sums after tax, worth as much as the payments over the whole study. So are the marginal "
            "costs and the savings of limits.",
            "note",
        )
    yield table(
        ["Asset", "Total", *(CATEGORIES.get(name, name) for name in grid)],
        [[name, Cell(money(cost), bar=cost / largest), *map(money, grid.loc[name])] for name, cost in totals.items()],
        total=["Total", money(totals.sum()), *map(money, grid.sum())],
        unit=f"{scenario.site.currency} {scenario.per}",
    )


def marginal_costs(scenario: Scenario) -> Iterator[Block]:
    prices = {
        carrier: rows["marginal_cost"].to_numpy().reshape(scenario.view.shape)
        for carrier, rows in scenario.tables["marginal_costs"].groupby("carrier", sort=False)
    }
    if not prices:
        return
    yield Text(
        "What a little more demand would cost in each step, with the chosen plant held fixed. It is not a tariff, "
        "nor the cost of growing the site. A negative cost means that more demand would save money.",
        "note",
    )
    yield table(
        ["Carrier", "Unit", "Mean over time", "Least", "Greatest"],
        [
            [
                scenario.carrier_cell(carrier),
                _price_unit(scenario, carrier),
                *map(figure, (scenario.total(price) / scenario.hours, price.min(), price.max())),
            ]
            for carrier, price in prices.items()
        ],
        words=(0, 1),
    )
    varying = {carrier: price for carrier, price in prices.items() if np.ptp(price) > 1e-6 * np.abs(price).max()}
    charts = {name: scenario.by_case(partial(_price_chart, scenario, name, price)) for name, price in varying.items()}
    yield from choice("Carrier", charts)


def limits(scenario: Scenario) -> Iterator[Block]:
    if scenario.tables["limits"].empty:
        return
    yield Text(
        "Limits in the site file that hold the cost up. Each saving is a rate at the margin: it may not last for a "
        "large change, or for a whole unit of plant.",
        "note",
    )
    money = scenario.site.currency
    yield table(
        ["Key", "Limit", f"Saving {scenario.per} if eased"],
        [
            [
                row.key,
                "varies in time" if pd.isna(row.limit) else with_unit(figure(row.limit), row.unit),
                with_unit(figure(row.annual_saving), f"{money} per {'unit' if row.unit == 'units' else row.unit}"),
            ]
            for row in scenario.tables["limits"].itertuples()
        ],
    )


def _price_unit(scenario: Scenario, carrier: str) -> str:
    return f"{scenario.site.currency}/{scenario.site.carriers[carrier].amount_unit}"


def _price_chart(scenario: Scenario, carrier: str, price: Floats, case: int) -> Iterator[Block]:
    trace = Trace(carrier, scenario.colours[carrier], packed(price[case]))
    title = f"Marginal cost ({_price_unit(scenario, carrier)})"
    yield TimeChart(scenario.clock, title, (trace,), int(price[case].argmax()))
