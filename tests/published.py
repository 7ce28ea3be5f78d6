"""The shipped studies, solved as the workflow solves them, and each only once."""

from functools import cache, partial
from pathlib import Path

from sites import flow

from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.scenario import checked_results, with_relative_limits
from headframe.studies.series import series_tables
from headframe.timegrid.typical_days import typical_days_of
from headframe.workflow.plan import Plan

SITES = Path(__file__).parents[1] / "config" / "sites"


@cache
def study(name, scenario):
    plan = Plan([SITES / name / "site.yaml"])
    site = with_relative_limits(plan.sites[name].scenarios[scenario], partial(study, name))
    uses = series_uses(site)
    tables = with_profiles(site, uses, series_tables(site, uses, *plan.sources(plan.sites[name], scenario)))
    days = typical_days_of(site, tables["series"]) if site.year else None
    return checked_results(site, tables, days)


def yearly(results, asset, carrier):
    return flow(results, asset, carrier) @ results.tables["steps"].repeats
