"""The results of a scenario with periods or cases, with a few figures from each part in place of its tables."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from headframe.report.colours import Colours
from headframe.report.scenario import Scenario
from headframe.results.staged import Staged, read_part
from headframe.site.schema.staging import Part

# Each has tables as well as charts, so even the shortest parts take room.
MOST_CHARTED = 12


@dataclass(frozen=True)
class Digest:
    part: Part
    summary: dict[str, Any]
    trade: dict[tuple[str, str, str], float]
    values: int  # that charting all its weather years takes

    @property
    def lacks(self) -> bool:
        return bool(self.summary["shortfall"] or self.summary["reserve_shortfall_hours"])


class Plan:
    """Stands in for a `Scenario` wherever only the whole is described. `add` must be given every part."""

    def __init__(self, folder: Path, staged: Staged, colours: Colours) -> None:
        self.name, self.folder, self.colours = folder.name, folder, colours
        self.site, self.staging, self.summary, self.tables = staged.site, staged.staging, staged.summary, staged.tables
        self.comparison: dict[str, Any] | None = None  # with business as usual
        self.is_year = self.site.stands_for_a_year
        self.per = "a year" if self.is_year else "over the horizon"
        self.digests: list[Digest] = []
        self.units: dict[str, str] = {}  # of each asset's capacity
        self.hours = 0.0

    @property
    def kind(self) -> str:
        """What a part is called."""
        return " and ".join(["period"] * bool(self.staging.periods) + ["case"] * bool(self.staging.cases))

    def read(self, part: Part, room: int = 0) -> Scenario:
        scenario = Scenario(self.name, read_part(self.folder, part.period, part.case), self.colours, room)
        scenario.part, scenario.comparison = part, self.comparison
        return scenario

    def add(self, part: Part, scenario: Scenario) -> None:
        self.digests.append(Digest(part, scenario.summary, scenario.trade(), scenario.values * len(part.site.cases)))
        self.units |= dict(zip(scenario.tables["design"]["asset"], scenario.tables["design"]["unit"], strict=True))
        self.hours = self.hours or scenario.hours

    def trade(self) -> dict[tuple[str, str, str], float]:
        """In an average year, weighted as the summary is: by probability, and by the years that are lived."""
        weights = [self.staging.probabilities[one.part.case] * self._years(one.part) for one in self.digests]
        amounts: dict[tuple[str, str, str], float] = {}
        for weight, one in zip(weights, self.digests, strict=True):
            for key, amount in one.trade.items():
                amounts[key] = amounts.get(key, 0) + amount * weight / sum(weights)
        return amounts

    def hardest_first(self) -> list[Digest]:
        def hardship(one: Digest) -> tuple[float, ...]:
            lacking = max(one.summary["reserve_shortfall_hours"].values(), default=0)
            return one.summary["shortfall_hours"], lacking, one.summary["annual_cost"]

        return sorted(self.digests, key=hardship, reverse=True)

    def charted(self, room: int) -> list[tuple[Part, int]]:
        """The parts that fit, at least one, each with the values that it may chart."""
        chosen: list[tuple[Part, int]] = []
        for one in self.hardest_first()[:MOST_CHARTED]:
            if chosen and one.values > room:
                break
            chosen.append((one.part, min(one.values, room)))
            room -= one.values
        return chosen

    def _years(self, part: Part) -> float:
        span = self.staging.spans.get(part.period, range(1))
        return min(span.stop, part.site.finance.life_years or 1) - span.start
