"""What a plan buys, retires and has standing in each period."""

from collections.abc import Iterator

import pandas as pd

from headframe.report.blocks import Block, Cell, Plot, Row, Text, Trace, choice, packed, table
from headframe.report.colours import colour
from headframe.report.figures import compound, with_unit
from headframe.report.scenario import NOISE
from headframe.report.staged.plan import Plan
from headframe.report.wording import between, figure, fixed, in_units


def purchases(plan: Plan) -> list[tuple[str, str]]:
    """Period by period, the dearest first."""
    bought = [entry for entry in _entries(plan) if entry[2]["bought"].max() > NOISE]
    order = list(plan.staging.periods) or [""]
    bought.sort(key=lambda entry: (order.index(entry[0]), -entry[2]["capital_cost"].sum()))
    return [(asset + f" ({period})" * bool(period), _size(plan, rows, "bought")) for period, asset, rows in bought]


def standing(plan: Plan) -> dict[str, str]:
    """Each asset's size, or its sizes in turn where they change."""
    sizes: dict[str, dict[str, str]] = {}
    for period, asset, rows in _entries(plan):
        sizes.setdefault(asset, {})[period] = _size(plan, rows, "size") or "none"
    return {
        asset: compound(" → ".join(each.values()), each) if len(set(each.values())) > 1 else next(iter(each.values()))
        for asset, each in sizes.items()
        if set(each.values()) != {"none"}
    }


def investment(plan: Plan) -> Iterator[Block]:
    money, there = plan.site.currency, standing(plan)
    if other := plan.site.design.frozen:
        yield Text(f"The sizes are those of {other}. They were not chosen for this scenario.")
    rows = [
        [
            period,
            asset,
            *(_size(plan, own, column) for column in ("bought", "retired")),
            _size(plan, own, "size") or "none",
            _size(plan, own, "existing"),
            fixed(own["capital_cost"].sum()),
        ]
        for period, asset, own in _entries(plan)
        if own[["bought", "retired", "size"]].to_numpy().max() > NOISE
    ]
    if rows:
        head = ["Period", "Asset", "Bought", "Retired", "Standing", "Of which exists", f"Capital ({money})"]
        label = ["Total", ""] if plan.staging.periods else ["", "Total"]
        yield table(head, rows, words=(0, 1), total=[*label, "", "", "", "", fixed(plan.summary["capital_cost"])])
        when = "Plant is bought and retired at the start of a period. Capital is at the prices of then, not discounted."
        notes = [when] * bool(plan.staging.periods) + ["The plant is the same in every case."] * bool(
            plan.staging.cases
        )
        yield Text(" ".join(notes), "note")
    unlimited = {name for name, line in plan.site.lines.items() if line.unlimited}
    if unbuilt := [name for name in plan.site.plant if name not in there and name not in unlimited]:
        yield Text(f"Considered, and not built: {', '.join(unbuilt)}.")
    if plan.staging.periods and rows:
        yield Text("Capital by period", "heading")
        yield table(
            ["Period", "Years", f"Capital ({money})", f"Budget ({money})", f"Unspent ({money})"], _spending(plan)
        )
        yield from _charts(plan, list(there))
    yield from _additions(plan)


def _entries(plan: Plan) -> list[tuple[str, str, pd.DataFrame]]:
    """A store has a row for its capacity and one for its power."""
    groups = plan.tables["plan"].groupby(["period", "asset"], sort=False)
    return [(str(period), str(asset), rows) for (period, asset), rows in groups]


def _size(plan: Plan, rows: pd.DataFrame, column: str) -> str:
    parts = {
        "power" * (row["quantity"] == "power"): (
            in_units(row[column], plan.site.plant[row["asset"]].capacity_per_size, plan.units[row["asset"]])
            if row["quantity"] == "units"
            else with_unit(figure(row[column]), row["unit"])
        )
        for row in rows.to_dict("records")
        if row[column] > NOISE
    }
    return compound(", ".join(parts.values()), parts)


def _spending(plan: Plan) -> Iterator[Row]:
    spent = plan.tables["plan"].groupby("period")["capital_cost"].sum()
    for name, span in plan.staging.spans.items():
        budget = plan.staging.periods[name].capital_budget
        yield [
            name,
            between(fixed(span.start + 1), fixed(span.stop)) if len(span) > 1 else fixed(span.stop),
            Cell(fixed(spent[name]), bar=spent[name] / (spent.max() or 1.0)),
            *(["", ""] if budget is None else [fixed(budget), fixed(budget - spent[name])]),
        ]


def _charts(plan: Plan, assets: list[str]) -> list[Block]:
    """Capacities in different units cannot share an axis."""
    periods, rows = tuple(plan.staging.periods), plan.tables["plan"]
    labels = tuple(f"{name} (from year {span.start + 1})" for name, span in plan.staging.spans.items())
    traces: dict[str, list[Trace]] = {}
    for number, asset in enumerate(assets):
        own = rows[rows["asset"] == asset].groupby("period").agg({"size": "first", "capital_cost": "sum"})
        own = own.reindex(periods)
        for title, values in (
            (f"Standing ({plan.units[asset]})", own["size"] * plan.site.plant[asset].capacity_per_size),
            (f"Capital ({plan.site.currency})", own["capital_cost"]),
        ):
            if values.any():
                traces.setdefault(title, []).append(Trace(asset, colour(number), packed(values), "bars"))
    return choice("Chart", {title: [Plot("Period", title, labels, tuple(own))] for title, own in traces.items()})


def _additions(plan: Plan) -> Iterator[Block]:
    if "additions" not in plan.summary:
        return
    yield Text("Added by re-planning", "heading")
    if not plan.summary["additions"]:
        yield Text("Each period was run without foresight, and nothing was added.")
        return
    yield Text(
        "Each period was run without foresight. What it lacked was added, and the later periods were planned again. "
        "The plan above includes these."
    )
    rows = [
        [
            one["period"],
            one["case"],
            one["asset"],
            "" if one["units"] is None else fixed(one["units"]),
            with_unit(figure(one["capacity"]), one["unit"]),
            one["reason"],
        ]
        for one in plan.summary["additions"]
    ]
    yield table(["Period", "Case", "Asset", "Units", "Capacity", "Why"], rows, words=(0, 1, 2, 5))
