"""All that a report says, before it takes the form of a page or a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from headframe.report import comparison
from headframe.report.assumptions import Settings
from headframe.report.blocks import Section, Text, sections
from headframe.report.colours import Colours
from headframe.report.details import Subject, describe
from headframe.report.headline import Headline
from headframe.report.shared import Shared
from headframe.report.sweeps.section import sweep_blocks
from headframe.report.sweeps.sweep import Sweep
from headframe.results.sweeps import read_sweep

# Shared among the scenarios. It decides how many weather years, periods and cases each may chart.
MOST_VALUES = 6_000_000


@dataclass(frozen=True)
class Report:
    site: str
    descriptions: dict[str, list[str]]  # each with the scenarios that have it
    alerts: list[Text]
    warning: str  # on the input data
    headlines: list[Headline]
    comparison: list[Section]
    details: list[list[Section]]  # for each headline
    sweeps: list[Section]
    shared: list[Section]
    settings: dict[str, Settings]


def gather(subjects: Sequence[Subject], sweeps: Sequence[Path]) -> Report:
    if not subjects:
        raise ValueError("a report needs the results of at least one scenario")
    shared, colours = Shared(), Colours()
    # One scenario's tables are in memory at a time.
    described = [describe(subject, shared, colours, MOST_VALUES // len(subjects)) for subject in subjects]
    headlines = [one.headline for one in described]
    by_name = {one.headline.name: one for one in described}
    descriptions: dict[str, list[str]] = {}
    for subject in subjects:
        if text := subject.description.strip():
            descriptions.setdefault(text, []).append(subject.folder.name)
    return Report(
        site=described[0].site.name,
        descriptions=descriptions,
        alerts=list(comparison.alerts(headlines)),
        warning=comparison.warning_notice(list(shared.warnings)),
        headlines=headlines,
        comparison=sections({"Scenarios side by side": comparison.comparison(headlines)}),
        details=[one.sections for one in described],
        sweeps=sections({one.name: sweep_blocks(Sweep(read_sweep(one), by_name)) for one in sweeps}),
        shared=shared.sections(),
        settings=shared.settings,
    )
