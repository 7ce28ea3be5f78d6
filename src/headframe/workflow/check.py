"""Everything that can be known to be wrong with a site before a solve: its keys, its data files and its profiles."""

from pathlib import Path

import pandas as pd

from headframe.model.build import build_model
from headframe.site.errors import InputError
from headframe.site.load import SiteFile
from headframe.site.uses import series_uses
from headframe.studies.mine_words import certain_faults
from headframe.studies.profiles import with_profiles
from headframe.studies.series import series_tables
from headframe.timegrid.grid import full_grid
from headframe.workflow.plan import Plan


def check_site(path: Path) -> tuple[SiteFile, list[str]]:
    """The valid site file and the sources that are not fetched yet, and so not checked. Raises `InputError`."""
    plan = Plan([path])
    (file,) = plan.sites.values()
    unfetched: dict[str, None] = {}
    series: dict[str, pd.DataFrame] = {}  # by the folder that scenarios would share
    folders = {scenario: plan.job("design", file.name, scenario).inputs["series"] for scenario in file.scenarios}
    for scenario, site, folder in (
        (name, *one) for name in folders for one in zip(file.sites_of(name), folders[name], strict=True)
    ):
        files, manifests = plan.sources(file, scenario, site)
        if absent := [source for source, manifest in manifests.items() if not Path(manifest).is_file()]:
            unfetched |= dict.fromkeys(absent)
            continue
        uses = series_uses(site)
        try:
            if folder not in series:
                series[folder] = with_profiles(site, uses, series_tables(site, uses, files, manifests))["series"]
            grid = full_grid(site, series[folder])
            if faults := certain_faults(site, grid):
                raise InputError(" ".join(faults))
            if any(supply.tariff for supply in site.supplies.values()):
                build_model(site, grid)  # which refuses a tariff whose series or limits will not do
        except InputError as error:
            raise InputError(f"{path}{f' (scenario {scenario})' * (len(file.scenarios) > 1)}: {error}") from None
    return file, list(unfetched)
