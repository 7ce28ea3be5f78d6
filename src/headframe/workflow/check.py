"""Everything that can be known to be wrong with a site before a solve: its keys, its data files and its profiles."""

import json
from pathlib import Path

import pandas as pd

from headframe.model.build import build_model
from headframe.schedule.warnings import warnings_of
from headframe.site.errors import DataFault, InputError
from headframe.site.load import SiteFile
from headframe.site.schema.series import DataSettings
from headframe.site.tariff_checks import tariff_warnings
from headframe.site.uses import uses_from_json
from headframe.studies.mine_words import certain_faults
from headframe.studies.production.handover import open_mine
from headframe.studies.reliability.moments_file import read_moments
from headframe.studies.series import series_tables
from headframe.timegrid.grid import full_grid
from headframe.workflow.plan import Plan
from headframe.workflow.prepared import tables_of


def check_site(path: Path) -> tuple[SiteFile, list[str]]:
    """The valid site file, and the notes and warnings on it. Raises `InputError`."""
    plan = Plan([path])
    (file,) = plan.sites.values()
    unfetched: dict[str, None] = {}
    tables: dict[str, dict[str, pd.DataFrame]] = {}  # by the folder that scenarios would share
    folders = {scenario: plan.job("design", file.name, scenario).inputs["series"] for scenario in file.scenarios}
    for scenario, site, folder in (
        (name, *one) for name in folders for one in zip(file.sites_of(name), folders[name], strict=True)
    ):
        files, manifests = plan.sources(file, scenario, site)
        if absent := [source for source, manifest in manifests.items() if not Path(manifest).is_file()]:
            unfetched |= dict.fromkeys(absent)
            continue
        try:
            if folder not in tables:
                tables[folder] = tables_of(site, files, manifests)
            grid = full_grid(site, tables[folder]["series"])
            if faults := certain_faults(site, grid):
                raise InputError(" ".join(faults))
            if any(supply.tariff for supply in site.supplies.values()):
                build_model(site, grid)  # which refuses a tariff whose series or limits will not do
        except InputError as error:
            line = f":{file.line_of(scenario, error.path)}" if isinstance(error, DataFault) else ""
            raise InputError(f"{path}{line}{f' (scenario {scenario})' * (len(file.scenarios) > 1)}: {error}") from None
    _check_samples(plan, file)
    warnings = [text for site in file.scenarios.values() for text in tariff_warnings(site)]
    for scenario in (name for name, site in file.scenarios.items() if site.schedule):
        warnings += warnings_of(open_mine(plan.job("schedule", file.name, scenario).settings))
    if unfetched:
        warnings.append(f"The data was not checked, as this is not fetched yet: {', '.join(unfetched)}.")
    notes = [note for one in tables.values() for note in _moves(one["data_quality"])]
    return file, list(dict.fromkeys([*notes, *(f"Warning: {text}" for text in warnings)]))


def _moves(quality: pd.DataFrame) -> list[str]:
    """Data of another year is allowed, but may be a slip in `year`."""
    moved = quality[(quality["kind"] == "moved") & (quality["severity"] == "note")]
    names = moved.groupby("message", sort=False)["series"].unique()
    return [f"Note on {', '.join(series)}: {message}" for message, series in names.items()]


def _check_samples(plan: Plan, file: SiteFile) -> None:
    """The tables of moments and the histories that reliability studies draw from."""
    for scenario in (name for name, site in file.scenarios.items() if site.reliability):
        inputs = plan.job("reliability", file.name, scenario).inputs
        if "moments" in inputs:
            read_moments(Path(inputs["moments"]))
        if "history" in inputs:
            job = plan.job("series", file.name, Path(inputs["history"]).name)
            if all(Path(one).is_file() for one in job.inputs["files"]):
                data, sources = job.settings["data"], (json.loads(job.settings[key]) for key in ("files", "manifests"))
                series_tables(DataSettings.model_validate_json(data), uses_from_json(job.settings["uses"]), *sources)
