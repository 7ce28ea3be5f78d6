"""What a scenario comes to, and how far to trust it."""

from dataclasses import dataclass, replace
from typing import Literal

from headframe.report.figures import with_unit
from headframe.report.finance import Worth, worth
from headframe.report.mine import cost_per_tonne
from headframe.report.operation.outcome import Outcome
from headframe.report.plant import additions, sizes
from headframe.report.reliability.outcome import Risk
from headframe.report.reserves import reserve_name
from headframe.report.scenario import NOISE, Scenario
from headframe.report.schedule.outcome import Mined
from headframe.report.staged.investment import purchases, standing
from headframe.report.staged.plan import Plan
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
    is_staged: bool
    operated_part: str = ""  # with periods or cases, the one that `operation` covers
    studied_part: str = ""  # and the one that `reliability` covers
    operation: Outcome | None = None
    reliability: Risk | None = None
    schedule: Mined | None = None


def headline(scenario: Scenario | Plan) -> Headline:
    site, summary = scenario.site, scenario.summary
    status, is_short = _STATUS[summary["status"]], bool(summary["shortfall"])
    must_be_met = summary["status"] == "falls_short"
    if summary["status"] == "optimal" and site.horizon:
        status += f" on the given {'days' if site.horizon.days else 'hours'}"
    lacks_reserve, is_relaxed = bool(summary["reserve_shortfall_hours"]), _has_relaxed_bound(scenario)
    if is_relaxed:
        status = f"Within {gap_percent(summary['gap'])} of the cheapest"
    if "risk" in summary and (is_relaxed or summary["status"] == "optimal"):
        status = status.replace("cheapest", "best for cost and risk")
    if site.design.frozen and not must_be_met:
        status = f"Runs the plant of {site.design.frozen}"
    if lacks_reserve:
        status = "Falls short of demand and reserve" if is_short else "Does not hold its reserve"
    is_good = summary["status"] == "optimal" or (is_relaxed and summary["gap"] <= _USUAL_GAP)
    if site.design.frozen:
        is_good = summary["status"] != "time_limit" and not must_be_met
    if isinstance(scenario, Plan):
        # The ore differs from one part to the next.
        per_tonne, build, plant = None, purchases(scenario), standing(scenario)
        sites = [part.site for part in scenario.staging.parts]
    else:
        per_tonne, build, plant, sites = cost_per_tonne(scenario), additions(scenario), sizes(scenario), [site]
    if is_short and not must_be_met:
        status = f"Falls short; {status[0].lower()}{status[1:]}"
    counts_co2 = any(
        asset.co2 for one in sites for assets in (one.supplies, one.converters) for asset in assets.values()
    )
    return Headline(
        name=scenario.name,
        status=status,
        tone="bad" if is_short or must_be_met else "good" if is_good else "caution",
        must_be_met=must_be_met,
        lacks_reserve=lacks_reserve,
        shortfall=" ".join(filter(None, [_shortfall(scenario), _reserve_shortfall(scenario), _where(scenario)])),
        shortfall_hours=summary["shortfall_hours"],
        cost=summary["annual_cost"],
        cost_caveat=_cost_caveat(must_be_met, is_short),
        per_tonne="" if per_tonne is None else fixed(per_tonne, 2),
        capital=summary["capital_cost"],
        worth=worth(scenario),
        currency=site.currency,
        per=scenario.per,
        build=build,
        sizes=plant,
        trade=_trade(scenario),
        co2=with_unit(brief(summary["co2_tonnes"]), "t") if counts_co2 else "",
        gap="plant given"
        if site.design.frozen
        else "none proven"
        if summary["gap"] is None
        else gap_percent(summary["gap"]),
        hours_checked=summary["hours_checked"],
        trust=[_proof(scenario), *_coverage(scenario)],
        is_staged=isinstance(scenario, Plan),
    )


def with_operation(design: Headline, outcome: Outcome, part: str = "") -> Headline:
    """A plant that fails when it is really run must not be headed by good news alone."""
    status, tone = design.status, design.tone
    if outcome.failings:
        own = status.replace("Falls short;", "Falls short in the design's replay;")
        status, tone = f"{listed(outcome.failings).capitalize()} in operation; {own[0].lower()}{own[1:]}", "bad"
    elif outcome.growth:
        status, tone = f"{status}; needs more plant in operation", "bad" if tone == "bad" else "caution"
    trust = [*design.trust, outcome.trust, *[f"Those two costs are of {part} alone, not of the plan."] * bool(part)]
    return replace(design, status=status, tone=tone, trust=trust, operation=outcome, operated_part=part)


def with_reliability(design: Headline, risk: Risk, part: str = "") -> Headline:
    trust = [*design.trust, risk.trust, *[f"Those samples are of {part} alone."] * bool(part)]
    return replace(design, trust=trust, reliability=risk, studied_part=part)


def _has_relaxed_bound(scenario: Scenario | Plan) -> bool:
    summary, converters = scenario.summary, scenario.site.converters.values()
    return summary["status"] == "feasible" and summary["gap"] is not None and any(one.commitment for one in converters)


def _cost_caveat(must_be_met: bool, is_short: bool) -> str:
    if must_be_met:
        return "covers only what was served" if is_short else "without the missing reserve"
    return "priced shortfall included" * is_short


def _reserve_shortfall(scenario: Scenario | Plan) -> str:
    missed = scenario.summary["reserve_shortfall_hours"]
    if not missed:
        return ""
    spells = [f"{reserve_name(key)} in {counted(hours, 'hour')} {scenario.per}" for key, hours in missed.items()]
    sentence = f"Does not hold {', nor '.join(spells)}."
    if scenario.summary["shortfall"]:
        return sentence
    return f"{sentence} All demand is served, but the cost cannot be compared with that of a plant that holds it."


def _shortfall(scenario: Scenario | Plan) -> str:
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


def _where(scenario: Scenario | Plan) -> str:
    """A mean hides how badly one period or case fares."""
    if not isinstance(scenario, Plan) or not (lacking := [one for one in scenario.hardest_first() if one.lacks]):
        return ""
    worst = lacking[0].summary
    hours = worst["shortfall_hours"] or max(worst["reserve_shortfall_hours"].values(), default=0)
    others = f" {len(lacking) - 1} more of the {len(scenario.digests)} also lack{'s' * (len(lacking) == 2)}."
    return (
        f"Those hours are a mean, rounded up. The worst {scenario.kind} is {lacking[0].part.name}, with "
        f"{counted(hours, 'hour')}.{others * (len(lacking) > 1)}"
    )


def _proof(scenario: Scenario | Plan) -> str:
    summary = scenario.summary
    status, money = summary["status"], scenario.site.currency
    if other := scenario.site.design.frozen:
        stop = " The time limit stopped the search for its dispatch." * (status == "time_limit")
        return f"The plant is that of {other}, run here as it is. Another may suit this scenario better.{stop}"
    if status == "falls_short" and summary["typical_day_cost"] is None:
        return "The plant misses what must be met, so its cost has no bound to be set against."
    if status in ("unproven", "falls_short"):
        bases = ["typical days"] * (scenario.site.design.method == "typical_days" or "reduced_cases" not in summary)
        if "reduced_cases" in summary:
            bases.append(f"{len(summary['reduced_cases'])} of the {len(summary['cases'])} cases")
        claim = f"{brief(summary['typical_day_cost'])} {money} {scenario.per}"
        return f"Chosen on {' of '.join(bases)}, which claimed {claim}. A better plant may exist."
    if summary["gap"] is None:
        return "The search stopped before it could bound the cost. A much cheaper plant may exist."
    stopped = {"time_limit": "The time limit stopped the search. ", "feasible": "The proof could go no further. "}
    if "risk" in summary:
        return (
            f"{stopped.get(status, '')}Within {gap_percent(summary['gap'])} of the best mix of the mean cost and that "
            "of the dearest cases. Another plant may be cheaper on average."
        )
    if summary.get("additions"):
        return (
            f"Re-planning added plant. With perfect foresight no plan costs less than {brief(summary['lower_bound'])} "
            f"{money}, which is within {gap_percent(summary['gap'])}."
        )
    if _has_relaxed_bound(scenario):
        return (
            "The cost is that of a dispatch that obeys every rule. No mix of the candidates costs less than "
            f"{brief(summary['lower_bound'])} {money}. That bound comes from a relaxation, which may run part of a "
            f"unit, so the true gap is at most {gap_percent(summary['gap'])}."
        )
    return (
        f"{stopped.get(status, '')}Within {gap_percent(summary['gap'])} of the least cost that any mix of the "
        f"candidates could reach ({brief(summary['lower_bound'])} {money})."
    )


def _coverage(scenario: Scenario | Plan) -> list[str]:
    site, summary = scenario.site, scenario.summary
    hours = counted(summary["hours_checked"], "hour")
    outcome = "." if summary["shortfall"] or summary["reserve_shortfall_hours"] else ", with no shortfall."
    each = f" in each {scenario.kind}" if isinstance(scenario, Plan) else ""
    if site.horizon is None:
        years = f"{len(site.cases)} weather years" if len(site.cases) > 1 else "the year"
        mean = ["Yearly figures are the mean of those years."] * (len(site.cases) > 1)
        return [f"Checked on all {hours} of {years}{each}{outcome}", *mean]
    given = counted(len(site.horizon.days), "given day") if site.horizon.days else "one given run"
    sentences = [f"Checked on {hours} only, those of {given}{each}{outcome} A real year may hold harder ones."]
    if not scenario.is_year:
        sentences.append(
            f"The horizon stands for {counted(scenario.hours, 'hour')}, not a year. Running costs and amounts cover "
            "those hours, while capital and fixed charges are a whole year's."
        )
    return sentences


def _trade(scenario: Scenario | Plan) -> list[tuple[str, str]]:
    amounts = scenario.trade().items()
    return [
        (f"{name} {verb}", with_unit(brief(amount), unit)) for (name, verb, unit), amount in amounts if amount > NOISE
    ]
