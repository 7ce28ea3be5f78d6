"""The comparison stage: set a scenario's costs and yearly cash flows against those of business as usual."""

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from headframe.economics.cash_flow import discount_factors, level_factor, payments, present_value, terms
from headframe.economics.returns import NoAnswerError, internal_rate, level_payback_years, payback_years
from headframe.results.bundle import write_summary
from headframe.results.files import CASH_FLOW, COMPARISON, NOTHING_NEW
from headframe.results.staged import Staged, read_any
from headframe.results.store import Results, write_results
from headframe.site.schema.carriers import MEGAWATTS
from headframe.site.schema.site import Site
from headframe.studies.nothing_new import without_new_plant

Either = Results | Staged
_KEYS = {"year": "int64", "asset": "str", "category": "str"}
_RETURNS = ("npv", "irr", "payback_years")
_NOISE = 1e-7  # as a share of the costs; two solves of one plant differ by this much


def write_comparison(folder: Path, usual: str, chosen: str) -> None:
    """Compare the results in `folder` with those of the scenario `usual`, beside it. The JSON file comes last."""
    results = read_any(folder)
    shutil.rmtree(folder / NOTHING_NEW, ignore_errors=True)
    baseline: Either
    if chosen == "first" and isinstance(results, Results) and (bare := without_new_plant(results)):
        usual, chosen, baseline = "nothing new", NOTHING_NEW, bare
        write_results(bare, folder / NOTHING_NEW)
    else:
        baseline = results if usual == folder.name else read_any(folder.parent / usual)
    figures, table = compare(results, baseline)
    (folder / COMPARISON).unlink(missing_ok=True)
    table.to_parquet(folder / CASH_FLOW, index=False)
    write_summary({"business_as_usual": usual, "chosen": chosen, **figures}, folder / COMPARISON)


def compare(results: Either, usual: Either) -> tuple[dict[str, Any], pd.DataFrame]:
    """The figures and the cash-flow table. A figure that does not exist is None, with an entry under `reasons`."""
    obstacle, study = _obstacle(results, usual), terms(results.site.finance)
    table = _cash_flow(results)
    if obstacle:
        table = table.assign(usual_cost=np.nan)
    else:
        theirs = _cash_flow(usual).rename(columns={"cost": "usual_cost"})
        table = pd.concat([table, theirs]).groupby(list(_KEYS), as_index=False).sum()
    factors = discount_factors(study[0], _years(table, study[1])) if study else np.empty(0)
    table["discount_factor"] = factors[table["year"].to_numpy()]
    figures: dict[str, Any] = {"currency": results.site.currency, **_costs(results)}
    if obstacle:
        nothing = dict.fromkeys(("annual_saving", *_RETURNS))
        return {**figures, "usual": None, **nothing, "reasons": dict.fromkeys(nothing, obstacle)}, table
    figures |= {"usual": _costs(usual), "annual_saving": usual.summary["annual_cost"] - results.summary["annual_cost"]}
    reasons = {}
    for key, figure in zip(_RETURNS, _returns(results, usual, table), strict=True):
        try:
            figures[key] = figure()
        except NoAnswerError as error:
            figures[key], reasons[key] = None, str(error)
    return {**figures, "reasons": reasons}, table


def _obstacle(results: Either, usual: Either) -> str:
    """Why the two cannot be compared, if they cannot."""
    site, other = results.site, usual.site
    obstacles = {
        "This is business as usual.": results is usual,
        "It misses demand or reserve that must be met.": results.summary["status"] == "falls_short",
        "Business as usual misses demand or reserve that must be met.": usual.summary["status"] == "falls_short",
        "Business as usual is in another currency.": site.currency != other.currency,
        "Business as usual has another discount rate or life.": terms(site.finance) != terms(other.finance),
        "Business as usual covers another span of time.": _hours(site) != _hours(other),
        "Business as usual mines to another schedule, so compare their net values.": _mined(results) != _mined(usual),
    }
    return next((reason for reason, holds in obstacles.items() if holds), "")


def _mined(results: Either) -> list[int]:
    """The starts of a linked schedule."""
    starts = results.inputs.get("schedule_starts") if isinstance(results, Results) else None
    return [] if starts is None else starts["start"].tolist()


def _years(table: pd.DataFrame, life: float) -> int:
    """From year 0 on. In some case a mine may outlive its scenario's life."""
    return max(int(np.ceil(life)), int(table["year"].to_numpy().max(initial=0))) + 1


def _hours(site: Site) -> int | None:
    """Those of a horizon that does not stand for a year."""
    return round(site.horizon.weighted_hours) if site.horizon and not site.stands_for_a_year else None


def _returns(results: Either, usual: Either, table: pd.DataFrame) -> list[Callable[[], float]]:
    def absent(reason: str) -> Callable[[], float]:
        def refuse() -> float:
            raise NoAnswerError(reason)

        return refuse

    if not results.site.stands_for_a_year:
        return [absent("The horizon does not stand for a year.")] * len(_RETURNS)
    if (study := terms(results.site.finance)) is None:
        extra = np.subtract(_investment_and_running(results), _investment_and_running(usual))
        extra[np.abs(extra) <= _NOISE * abs(usual.summary["annual_cost"])] = 0
        no_years = absent("This needs 'discount_rate' and 'life_years' in place of 'annuity_factor'.")
        return [no_years, no_years, lambda: level_payback_years(float(extra[0]), float(-extra[1]))]
    year, count = table["year"].to_numpy(), _years(table, study[1])
    savings = np.bincount(year, (table["usual_cost"] - table["cost"]).to_numpy(), count).astype(float)
    clear = np.where(np.abs(savings) > _NOISE * np.bincount(year, table["cost"].abs().to_numpy(), count), savings, 0)
    return [lambda: present_value(savings, study[0]), lambda: internal_rate(clear), lambda: payback_years(clear)]


def _quoted(results: Either) -> dict[tuple[str, str], float]:
    """Each cost as the model received it: before tax, and at the prices of year zero."""
    level: dict[Any, float] = results.tables["costs"].groupby(["asset", "category"])["annual_cost"].sum().to_dict()
    return {label: cost / level_factor(results.site, *label) for label, cost in level.items()}


def _investment_and_running(results: Either) -> tuple[float, float]:
    quoted = _quoted(results)
    investment = sum(cost for (_, category), cost in quoted.items() if category in ("capital", "rebate"))
    return investment, sum(quoted.values()) - investment


def _cash_flow(results: Either) -> pd.DataFrame:
    if isinstance(results, Staged):
        return results.tables["cash_flow"].copy()
    rows = [
        (year, asset, line, cost * flows[year])
        for (asset, category), cost in (_quoted(results) if terms(results.site.finance) else {}).items()
        for line, flows in payments(results.site, asset, category).items()
        for year in np.flatnonzero(flows)
    ]
    table = pd.DataFrame(rows, columns=[*_KEYS, "cost"]).astype({**_KEYS, "cost": "float64"})
    return table.groupby(list(_KEYS), as_index=False).sum()


def _costs(results: Either) -> dict[str, float | None]:
    site, summary = results.site, results.summary
    is_whole = site.stands_for_a_year and summary["status"] != "falls_short"
    amounts: dict[str, float | None] = {"cost_per_mwh": 0, "cost_per_tonne": 0}
    if isinstance(results, Results):  # with periods or cases there is no one year's output
        amounts = {
            "cost_per_mwh": _energy_served(results),
            "cost_per_tonne": site.mine.ore_t_per_year if site.mine else 0,
        }
    return {
        **{key: summary[key] for key in ("annual_cost", "life_cycle_cost", "capital_cost")},
        **{key: summary["annual_cost"] / amount if amount and is_whole else None for key, amount in amounts.items()},
    }


def _energy_served(results: Results) -> float:
    """MWh a year, of the demands of all carriers that are measured as power."""
    site, dispatch = results.site, results.tables["dispatch"]
    scales = {name: MEGAWATTS.get(carrier.unit, 0.0) for name, carrier in site.carriers.items()}
    rows = dispatch[dispatch["asset"].isin(["demand", "shortfall"])]
    served = rows.groupby(["case", "time", "carrier"], as_index=False)[["flow"]].sum().merge(results.tables["steps"])
    power = -served["flow"].clip(upper=0) * served["carrier"].map(scales).astype(float)
    return float((power * served["duration_hours"] * served["repeats"]).sum()) / len(site.cases)
