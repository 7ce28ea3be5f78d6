"""The jobs of a reliability study. Each batch leaves tables, and the last job puts them together."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from headframe.results.reliability import WITH_FAILURES, Judged, write_reliability
from headframe.results.verdict import reliability_verdict
from headframe.studies.handover import read_tables, write_tables
from headframe.studies.progress import Bar
from headframe.studies.reliability.designs import Design, as_tables, from_tables, own_design, sampled_designs
from headframe.studies.reliability.failures import Breakdowns
from headframe.studies.reliability.losses import Judge, megawatts, with_units_of
from headframe.studies.reliability.measures import WORST_EVENTS, Tally, measures
from headframe.studies.reliability.samples import Study
from headframe.studies.reliability.targets import design_to_target

_log = logging.getLogger(__name__)
Tables = dict[str, pd.DataFrame]


def write_designs(study: Study, part: str, folder: Path) -> None:
    """`part` is `samples-` or `target-`, and then its number."""
    kind, _, number = part.partition("-")
    if kind == "target":
        designs = [design_to_target(study, list(study.settings.targets)[int(number)])]
    else:
        designs = list(sampled_designs(study, int(number), study.settings.batches))
    write_tables(as_tables(designs), folder)


def read_designs(study: Study, folders: Sequence[Path]) -> list[Design]:
    found = [design for folder in folders for design in from_tables(read_tables(folder))]
    return [own_design(study.results), *sorted(found, key=lambda design: (design.kind == "sampled", design.name))]


def judge_batch(study: Study, designs: Sequence[Design], batch: int) -> Tables:
    """One batch's share of the samples, for every design."""
    chunks, sums, events = study.extent.chunks[batch :: study.settings.batches], [], []
    bar = Bar(len(designs) * sum(map(len, chunks)), "samples")
    # Like designs share their bases, so they are judged one after another.
    in_turn = sorted(designs, key=lambda design: (design.annual_cost, design.name))
    like = None
    if study.extent.chunk_size == 1:
        # Every long sample starts from the same basis, so that its answer does not depend on the one before.
        series = study.results.inputs["series"]
        like = Judge(
            with_units_of(study.site, in_turn[0].choices),
            series.iloc[: study.extent.steps],
            megawatts(study.results.site, series),
        )
        like.losses(in_turn[0].choices)
    for chunk in chunks:
        series = study.draw("judging", chunk)
        tally, judge, one_case = Tally(study, chunk, series), None, study.site
        for design in in_turn:
            site = with_units_of(one_case, design.choices)
            if judge is None or site is not one_case:
                judge = Judge(site, series, tally.scales, like)
            losses = judge.losses(design.choices)
            sums.append(tally.sums(design.name, losses.by_step, float(losses.unproven.sum())))
            if design.kind != "sampled":
                events.append(tally.events(design.name, losses.by_step))
            bar.advance(len(chunk))
    return {"sums": pd.DataFrame(sums), "events": pd.concat(events)}


def fail_batch(study: Study, batch: int) -> Tables:
    """One batch's share of the samples that are lived with failures."""
    extent, sums, events = study.extent, [], []
    samples = range(batch, extent.with_failures, study.settings.batches)
    breakdowns, bar = (
        Breakdowns(study, megawatts(study.results.site, study.results.inputs["series"])),
        Bar(len(samples), "samples"),
    )
    for chunk in extent.chunks:
        own = [sample for sample in chunk if sample in samples]
        drawn = study.draw("judging", chunk) if own else pd.DataFrame()
        for sample in own:
            series = drawn.iloc[(sample - chunk.start) * extent.steps :][: extent.steps]
            tally, (lost, causes) = Tally(study, range(sample, sample + 1), series), breakdowns.live(sample, series)
            sums.append(tally.sums(WITH_FAILURES, lost[None]))
            events.append(tally.events(WITH_FAILURES, lost[None], [causes]))
            bar.advance()
    return {"sums": pd.DataFrame(sums), "events": pd.concat(events)}


def write_batch(study: Study, designs: Sequence[Path], part: str, folder: Path) -> None:
    """`part` is `weather-` or `failures-`, and then its number."""
    kind, _, number = part.partition("-")
    tables = (
        fail_batch(study, int(number))
        if kind == "failures"
        else judge_batch(study, read_designs(study, designs), int(number))
    )
    write_tables(tables, folder)


def put_together(study: Study, designs: Sequence[Design], batches: Sequence[Tables]) -> Judged:
    extent, settings = study.extent, study.settings
    rows = [(one.name, one.kind, one.sizes["capital_cost"].sum(), one.annual_cost) for one in designs]
    rows[1:1] = [(WITH_FAILURES, "with_failures", *rows[0][2:])] * bool(extent.with_failures)
    table = pd.DataFrame(rows, columns=["design", "kind", "capital_cost", "annual_cost"])
    table = table.join(measures(pd.concat([batch["sums"] for batch in batches]), extent.days), on="design")
    table["on_front"] = _front(table)
    events = pd.concat([batch["events"] for batch in batches]).sort_values(["sample", "start"], kind="stable")
    events = (
        events.sort_values(["design", "energy"], ascending=[True, False], kind="stable")
        .groupby("design")
        .head(WORST_EVENTS)
    )
    by_name = table.set_index("design")
    summary: dict[str, Any] = {
        "currency": study.site.currency,
        "samples": extent.samples,
        "hours_a_sample": extent.steps * study.site.step_minutes // 60,
        "weather": study.weather.description,
        "warnings": list(study.weather.warnings),
        "targets": {
            name: _verified(by_name.loc[name], target.model_dump(exclude_none=True))
            for name, target in settings.targets.items()
        },
        "settings": settings.model_dump(mode="json", exclude_unset=True),
    }
    if by_name["unproven"].max() > 1e-6:
        summary["warnings"].append(
            f"Whole units leave EENS unproven: it may be up to {by_name['unproven'].max():.3g} MWh too high."
        )
    table = table.drop(columns="unproven")
    details = {"sizes": as_tables(designs)["sizes"], "events": events, "weather": study.weather.check()}
    return Judged(table, {"verdict": reliability_verdict(table, summary), **summary}, details)


def write_judged(study: Study, designs: Sequence[Path], batches: Sequence[Path], folder: Path) -> None:
    judged = put_together(study, read_designs(study, designs), [read_tables(batch) for batch in batches])
    write_reliability(judged, folder)
    for warning in judged.summary["warnings"]:
        _log.warning("%s", warning)
    _log.info("%s", judged.summary["verdict"])


def _front(table: pd.DataFrame) -> np.ndarray:
    """Designs than which none is both cheaper and more reliable."""
    rivals = table[table["kind"] != "with_failures"].sort_values(["annual_cost", "lpsp", "eens"], kind="stable")
    is_best = rivals["lpsp"] < rivals["lpsp"].cummin().shift(fill_value=np.inf)
    is_best = is_best.groupby([rivals["annual_cost"].round(2), rivals["lpsp"]]).transform("any")  # and its equals
    return table.index.isin(rivals.index[is_best])


def _verified(row: pd.Series, asked: dict[str, float]) -> dict[str, Any]:
    """A target is missed only if the fresh samples rule it out, allowing for the luck of those that it was aimed on."""
    ((measure, aim),) = asked.items()
    found, low = float(row[measure]), float(row[f"{measure}_low"])
    return {
        "measure": measure,
        "target": aim,
        "found": found,
        "is_met": bool(found <= aim or found - np.sqrt(2) * (found - low) <= aim),
    }
