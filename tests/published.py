"""The shipped studies, solved as the workflow solves them, and each only once."""

from functools import cache, partial
from pathlib import Path

from sites import flow

from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.scenario import checked_results, plant_of, with_relative_limits
from headframe.studies.series import series_tables
from headframe.studies.staged.stage import frozen_plant, plan_in_stages
from headframe.timegrid.typical_days import typical_days_of
from headframe.workflow.plan import Plan

SITES = Path(__file__).parents[1] / "config" / "sites"


def study(name, scenario):
    """With periods or cases, a `Staged`: `whole_table` gives its usual tables."""
    return solved_file(SITES / name / "site.yaml", scenario)


@cache
def solved_file(path, scenario="base"):
    plan, other = Plan([path]), partial(solved_file, path)
    (file,) = plan.sites.values()

    def tables_of(site):
        uses = series_uses(site)
        return with_profiles(site, uses, series_tables(site, uses, *plan.sources(file, scenario, site)))

    site, staging = file.scenarios[scenario], file.stagings.get(scenario)
    frozen = other(site.design.frozen) if site.design.frozen else None
    if staging:
        sites = {(part.period, part.case): part.site for part in staging.parts}
        inputs = {key: tables_of(one) for key, one in sites.items()}
        days = {key: typical_days_of(one, inputs[key]["series"]) for key, one in sites.items() if one.year}
        return plan_in_stages(staging, inputs, days, 1, frozen and frozen_plant(frozen, staging), site.operation)
    site = with_relative_limits(site, other)
    tables = tables_of(site)
    days = typical_days_of(site, tables["series"]) if site.year else None
    return checked_results(site, tables, days, frozen=frozen and plant_of(frozen, site))


def yearly(results, asset, carrier):
    return flow(results, asset, carrier) @ results.tables["steps"].repeats
