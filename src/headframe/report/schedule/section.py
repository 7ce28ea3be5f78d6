"""The section on a scenario's production schedule."""

from collections.abc import Iterable, Iterator, Mapping

from headframe.report.blocks import Block, Text, choice
from headframe.report.schedule import charts, tables
from headframe.report.schedule.gantt import gantt
from headframe.report.schedule.production import LABELS, Production


def schedule(production: Production) -> Iterator[Block]:
    yield Text(production.summary["verdict"])
    yield from (Text(warning, "caution") for warning in production.summary["warnings"])
    if "link" not in production.summary:
        yield Text("The schedule is not linked to the supply, so it adds nothing to this scenario's demands.", "note")
    order = dict.fromkeys([production.reported, *production.variants])
    yield from _headed(
        {
            "Variants side by side" if len(order) > 1 else "Figures": tables.variants(production),
            "The link to the supply": tables.rounds(production),
        }
    )
    yield Text("Day by day", "title")
    options = {LABELS[name]: _day_by_day(production, name) for name in order}
    yield from choice("Variant", options) if len(options) > 1 else options[LABELS[production.reported]]
    yield from tables.activities(production)


def _day_by_day(production: Production, variant: str) -> Iterator[Block]:
    return _headed(
        {
            "Activities": gantt(production, variant),
            "Tonnes": charts.tonnes(production, variant),
            "Resources against their capacity": charts.resources(production, variant),
            "Air temperature against the limit": charts.temperatures(production, variant),
        }
    )


def _headed(parts: Mapping[str, Iterable[Block]]) -> Iterator[Block]:
    for title, part in parts.items():
        if blocks := list(part):
            yield Text(title, "heading")
            yield from blocks
