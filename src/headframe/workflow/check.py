"""Everything that can be known to be wrong with a site before a solve: its keys, its data files and its profiles."""

from pathlib import Path

from headframe.site.load import SiteFile
from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.series import series_tables
from headframe.workflow.plan import Plan


def check_site(path: Path) -> tuple[SiteFile, list[str]]:
    """The valid site file and the sources that are not fetched yet, and so not checked. Raises `InputError`."""
    plan = Plan([path])
    (file,) = plan.sites.values()
    unfetched: dict[str, None] = {}
    checked: set[str] = set()
    for scenario, site in file.scenarios.items():
        folder = plan.job("design", file.name, scenario).inputs["series"]
        if folder in checked:
            continue
        checked.add(folder)
        files, manifests = plan.sources(file, scenario)
        if absent := [source for source, manifest in manifests.items() if not Path(manifest).is_file()]:
            unfetched |= dict.fromkeys(absent)
            continue
        uses = series_uses(site)
        with_profiles(site, uses, series_tables(site, uses, files, manifests))
    return file, list(unfetched)
