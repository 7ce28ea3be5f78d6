"""A plan's costs, in all and by period, and its payments year by year."""

from collections.abc import Iterator

from headframe.report.blocks import Block, Text, table
from headframe.report.costs import CATEGORIES, by_asset
from headframe.report.finance import cash_flow
from headframe.report.staged.plan import Plan
from headframe.report.wording import fixed


def costs(plan: Plan) -> Iterator[Block]:
    rows = plan.tables["costs"]
    if rows.empty:
        return
    basis = ["levelled over the mine's life"] * bool(plan.staging.periods)
    basis += ["weighted by the probability of each case"] * bool(plan.staging.cases)
    yield Text(f"The costs of the whole plan, {' and '.join(basis)}.")
    yield from by_asset(plan)
    if len(plan.staging.periods) > 1:
        grid = rows.groupby(["period", "category"])["annual_cost"].sum().unstack(fill_value=0.0)
        kinds = [name for name in dict.fromkeys([*CATEGORIES, *grid]) if name in grid]
        grid = grid.reindex(index=list(plan.staging.periods), columns=kinds, fill_value=0.0)
        decimals = 2 if grid.abs().to_numpy().max() < 1000 else 0
        *periods, total = (
            [str(name), *(fixed(cost, decimals) for cost in (own.sum(), *own))]
            for name, own in [*grid.iterrows(), ("Total", grid.sum())]
        )
        yield Text("What each period adds to that cost", "heading")
        yield table(["Period", "Total", *(CATEGORIES.get(name, name) for name in kinds)], periods, total=total)


def payments(plan: Plan) -> Iterator[Block]:
    if plan.is_year and not plan.tables["cash_flow"].empty:
        yield from cash_flow(plan, plan.tables["cash_flow"], is_compared=False)
