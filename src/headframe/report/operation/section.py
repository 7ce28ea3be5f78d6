"""The section on a scenario's run without foresight."""

from collections.abc import Iterator

from headframe.report.blocks import Block, Text
from headframe.report.operation import charts, tables
from headframe.report.operation.run import Run
from headframe.report.operation.setting import described


def operation(run: Run) -> Iterator[Block]:
    has_failed = any(run.realised[key] for key in ("shortfall", "overflow", "reserve_shortfall_hours"))
    yield Text(run.summary["verdict"], "bad" if has_failed else "caution" if run.summary["additions"] else "plain")
    yield from map(Text, described(run))
    yield from tables.figures(run)
    if run.summary["status"] == "falls_short":
        yield Text("Demand that must be met, overflow and missing reserve have no price in these costs.", "caution")
    yield from tables.costs(run)
    parts = {
        "Plant added during the run": list(tables.additions(run)),
        "Shortfall and overflow": charts.failures(run),
        "Realised dispatch": charts.dispatch(run),
        "Store levels against perfect foresight": charts.levels(run),
        "Heat tanks": [*tables.heat_tanks(run), *charts.temperatures(run)],
    }
    for title, blocks in parts.items():
        if blocks:
            yield Text(title, "heading")
            yield from blocks
