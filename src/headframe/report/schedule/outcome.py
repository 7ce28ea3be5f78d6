"""What a schedule comes to: for its scenario's headline, and for the alerts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from headframe.report.blocks import Text
from headframe.report.schedule.production import Production
from headframe.report.wording import gap_percent, listed


@dataclass(frozen=True)
class Mined:
    value: float
    gap: str
    warnings: tuple[str, ...]


def mined(production: Production) -> Mined:
    summary = production.summary
    return Mined(summary["value"], gap_percent(summary["gap"]), tuple(summary["warnings"]))


def alerts(schedules: Mapping[str, Mined], is_one_scenario: bool) -> Iterator[Text]:
    """What scenarios share is said once."""
    told: dict[str, list[str]] = {}
    for name, one in schedules.items():
        for warning in one.warnings:
            told.setdefault(warning, []).append(name)
    for warning, names in told.items():
        whose = "" if is_one_scenario else f" of {listed(names)}"
        yield Text(f"Schedule{whose}: {warning}", "caution")
