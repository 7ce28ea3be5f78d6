"""What a scenario comes to, and how far to trust it."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from headframe.report.finance import Worth, worth
from headframe.report.mine import cost_per_tonne
from headframe.report.operation.outcome import Outcome
from headframe.report.plant import additions, sizes
from headframe.report.reliability.outcome import Risk
from headframe.report.reserves import reserve_name
from headframe.report.scenario import NOISE, Scenario
from headframe.report.wording import brief, counted, figure, fixed, gap_percent, listed

_STATUS = {
    "optimal": "Proven cheapest",
    "time_limit": "Stopped at the time limit",
    "feasible": "Not fully proven",
    "unproven": "Not proven cheapest",
    "falls_short": "Misses demand that must be met",
}
# Switching whole units leaves a gap of a percent or two. One beyond this deserves a second look.
_USUAL_GAP = 0.05


@dataclass(frozen=True)
class Headline:
    name: str
    status: str
    tone: Literal["good", "caution", "bad"]
    must_be_met: bool  # it misses such demand, or reserve
    lacks_reserve: bool
    shortfall: str  # a sentence, or nothing
    shortfall_hours: int
    cost: float
    cost_caveat: str
    per_tonne: str  # of ore, or nothing
    capital: float
    worth: Worth | None
    currency: str
    per: str
    build: list[tuple[str, str]]
    sizes: dict[str, str]
    trade: list[tuple[str, str]]
    co2: str
    gap: str
    hours_checked: int
    trust: list[str]
    operation: Outcome | None = None
    reliability: Risk | None = None


def headline(scenario: Scenario) -> Headline:
    site, summary = scenario.site, scenario.summary
    status, is_short = _STATUS[summary["status"]], bool(summary["shortfall"])
    must_be_met = summary["status"] == "falls_short"
    if summary["status"] == "optimal" and site.horizon:
        status += f" on the given {'days' if site.horizon.days else 'hours'}"
    lacks_reserve, is_relaxed = bool(summary["reserve_shortfall_hours"]), _has_relaxed_bound(scenario)
    if is_relaxed:
        status = f"Within {gap_percent(summary['gap'])} of the cheapest"
    if lacks_reserve:
        status = "Falls short of demand and reserve" if is_short else "Does not hold its reserve"
    is_good = summary["status"] == "optimal" or (is_relaxed and summary["gap"] <= _USUAL_GAP)
    per_tonne = cost_per_tonne(scenario)
    if is_short and not must_be_met:
        status = f"Falls short; {status.lower()}"
    counts_co2 = any(asset.co2 for asset in site.supplies.values()) or any(a.co2 for a in site.converters.values())
    return Headline(
        name=scenario.name,
        status=status,
        tone="bad" if is_short or must_be_met else "good" if is_good else "caution",
        must_be_met=must_be_met,
        lacks_reserve=lacks_reserve,
        shortfall=" ".join(filter(None, [_shortfall(scenario), _reserve_shortfall(scenario)])),
        shortfall_hours=summary["shortfall_hours"],
        cost=summary["annual_cost"],
        cost_caveat=_cost_caveat(must_be_met, is_short),
        per_tonne="" if per_tonne is None else fixed(per_tonne, 2),
        capital=summary["capital_cost"],
        worth=worth(scenario),
        currency=site.currency,
        per=scenario.per,
        build=additions(scenario),
        sizes=sizes(scenario),
        trade=_trade(scenario),
        co2=f"{brief(summary['co2_tonnes'])} t" if counts_co2 else "",
        gap="none proven" if summary["gap"] is None else gap_percent(summary["gap"]),
        hours_checked=summary["hours_checked"],
        trust=[_proof(scenario), *_coverage(scenario)],
    )


def with_operation(design: Headline, outcome: Outcome) -> Headline:
    """A plant that fails when it is really run must not be headed by good news alone."""
    status, tone = design.status, design.tone
    if outcome.failings:
        own = status.replace("Falls short;", "Falls short in the design's replay;")
        status, tone = f"{listed(outcome.failings).capitalize()} in operation; {own[0].lower()}{own[1:]}", "bad"
    elif outcome.growth:
        status, tone = f"{status}; needs more plant in operation", "bad" if tone == "bad" else "caution"
    return replace(design, status=status, tone=tone, trust=[*design.trust, outcome.trust], operation=outcome)


def with_reliability(design: Headline, risk: Risk) -> Headline:
    return replace(design, trust=[*design.trust, risk.trust], reliability=risk)


def _has_relaxed_bound(scenario: Scenario) -> bool:
    summary, converters = scenario.summary, scenario.site.converters.values()
    return summary["status"] == "feasible" and summary["gap"] is not None and any(one.commitment for one in converters)


def _cost_caveat(must_be_met: bool, is_short: bool) -> str:
    if must_be_met:
        return "covers only what was served" if is_short else "without the missing reserve"
    return "priced shortfall included" * is_short


def _reserve_shortfall(scenario: Scenario) -> str:
    missed = scenario.summary["reserve_shortfall_hours"]
    if not missed:
        return ""
    spells = [f"{reserve_name(key)} in {counted(hours, 'hour')} {scenario.per}" for key, hours in missed.items()]
    sentence = f"Does not hold {', nor '.join(spells)}."
    if scenario.summary["shortfall"]:
        return sentence
    return f"{sentence} All demand is served, but the cost cannot be compared with that of a plant that holds it."


def _shortfall(scenario: Scenario) -> str:
    summary = scenario.summary
    if not summary["shortfall"]:
        return ""
    amounts = [f"{figure(short['amount'])} {short['unit']} of {name}" for name, short in summary["shortfall"].items()]
    when = f"in {counted(summary['shortfall_hours'], 'hour')} {scenario.per}, by {listed(amounts)}"
    if summary["status"] == "falls_short":
        return (
            f"Misses demand that must be met {when}. Its cost covers only what was served, "
            "and cannot be compared with that of a plant that serves everything."
        )
    return f"Falls short {when}. Its cost includes the price set on that shortfall."


def _proof(scenario: Scenario) -> str:
    summary = scenario.summary
    status, money = summary["status"], scenario.site.currency
    if status in ("unproven", "falls_short"):
        claim = f"{brief(summary['typical_day_cost'])} {money} {scenario.per}"
        return f"Chosen on typical days, which claimed {claim}. A better plant may exist."
    if summary["gap"] is None:
        return "The search stopped before it could bound the cost. A much cheaper plant may exist."
    if _has_relaxed_bound(scenario):
        return (
            "The cost is that of a dispatch that obeys every rule. No mix of the candidates costs less than "
            f"{brief(summary['lower_bound'])} {money}. That bound comes from a relaxation, which may run part of a "
            f"unit, so the true gap is at most {gap_percent(summary['gap'])}."
        )
    stopped = {"time_limit": "The time limit stopped the search. ", "feasible": "The proof could go no further. "}
    return (
        f"{stopped.get(status, '')}Within {gap_percent(summary['gap'])} of the least cost that any mix of the "
        f"candidates could reach ({brief(summary['lower_bound'])} {money})."
    )


def _coverage(scenario: Scenario) -> list[str]:
    site, summary = scenario.site, scenario.summary
    hours = counted(summary["hours_checked"], "hour")
    outcome = "." if summary["shortfall"] or summary["reserve_shortfall_hours"] else ", with no shortfall."
    if site.horizon is None:
        years = f"{len(site.cases)} weather years" if len(site.cases) > 1 else "the year"
        mean = ["Yearly figures are the mean of those years."] * (len(site.cases) > 1)
        return [f"Checked on all {hours} of {years}{outcome}", *mean]
    given = counted(len(site.horizon.days), "given day") if site.horizon.days else "one given run"
    sentences = [f"Checked on {hours} only, those of {given}{outcome} A real year may hold harder ones."]
    if not scenario.is_year:
        sentences.append(
            f"The horizon stands for {counted(scenario.hours, 'hour')}, not a year. Running costs and amounts cover "
            "those hours, while capital and fixed charges are a whole year's."
        )
    return sentences


def _trade(scenario: Scenario) -> list[tuple[str, str]]:
    """What is bought and sold, by carrier."""
    amounts: dict[tuple[str, str], float] = {}
    for verb, sign in (("bought", 1), ("sold", -1)):
        for name, supply in scenario.site.supplies.items():
            amount = scenario.total(np.maximum(sign * scenario.view.flow(name, supply.carrier), 0))
            amounts[supply.carrier, verb] = amounts.get((supply.carrier, verb), 0) + amount
    return [
        (f"{carrier} {verb}", f"{brief(amount)} {scenario.site.carriers[carrier].amount_unit}")
        for (carrier, verb), amount in amounts.items()
        if amount > NOISE
    ]
