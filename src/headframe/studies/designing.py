"""The design job: for a plain scenario, one with periods or cases, or one that is linked to a schedule."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from headframe.results.staged import read_any
from headframe.results.store import Results, read_results, write_results
from headframe.site.schema.operation import Operation
from headframe.site.schema.site import Site
from headframe.site.schema.staging import Staging
from headframe.studies.handover import read_tables
from headframe.studies.scenario import checked_results, plant_of, with_relative_limits
from headframe.studies.staged.stage import write_stages
from headframe.timegrid.typical_days import TypicalDays, typical_days_of

_log = logging.getLogger(__name__)


def write_design(settings: Mapping[str, str], inputs: Mapping[str, Sequence[str]], folder: Path, threads: int) -> None:
    """`settings` holds JSON: a `site` and perhaps its schedule, or a `staging` and perhaps its `operation`.

    `inputs` has the folders of the `series`, `days` and `variant`, and the summaries of the scenarios in `references`.
    """
    series, days, variant = ([Path(one) for one in inputs.get(name, ())] for name in ("series", "days", "variant"))
    others = {Path(summary).parent.name: Path(summary).parent for summary in inputs.get("references", ())}
    if "staging" in settings:
        operation = Operation.model_validate_json(settings["operation"]) if "operation" in settings else None
        staging = Staging.model_validate_json(settings["staging"])
        return write_stages(staging, series, days, others, folder, threads, operation)
    site = with_relative_limits(Site.model_validate_json(settings["site"]), lambda name: read_results(others[name]))
    frozen = plant_of(read_any(others[site.design.frozen]), site) if site.design.frozen else None
    tables = read_tables(series[0])
    if variant:
        from headframe.studies.production.link import linked  # its compiler is slow to import

        def supply(own: Site, loads: pd.DataFrame) -> Results:
            typical = typical_days_of(own, loads) if own.year else None
            return checked_results(own, tables | {"series": loads}, typical, threads, frozen)

        results = linked(site, tables["series"], settings, read_tables(variant[0]), supply, threads)
    else:
        results = checked_results(site, tables, TypicalDays.read(days[0]) if days else None, threads, frozen)
    write_results(results, folder)
    _log.info("%s", results.summary["verdict"])
