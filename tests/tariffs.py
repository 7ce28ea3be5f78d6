"""Parts of small sites with a tariff, and what to read from their bills."""

from calendar import monthrange

from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.scenario import checked_results
from headframe.studies.series import series_tables
from headframe.timegrid.typical_days import typical_days_of
from headframe.workflow.plan import Plan

TORONTO = {"latitude": 44, "longitude": -79, "timezone": "America/Toronto"}


def days_of(year, months=range(1, 13)):
    """A horizon with one day for each of those months."""
    return {"days": {f"m{m}": {"date": f"{year}-{m:02}-15", "weight": monthrange(year, m)[1]} for m in months}}


def hours_from(date, hours, **keys):
    return {"start": f"{date}T00:00", "hours": hours, **keys}


def tariff(**keys):
    return {"grid": {"carrier": "power", "tariff": keys}}


def engine(running_cost, capacity):
    size = {"capacity": capacity, "existing_capacity": capacity}
    return {"engine": {**size, "running_cost": running_cost, "flows": {"power": 1}}}


def pv(**keys):
    return {"pv": {"availability": "sun", "flows": {"power": 1}, **keys}}


def solve_file(path, scenario="base"):
    plan = Plan([path])
    (file,) = plan.sites.values()
    site = file.scenarios[scenario]
    uses = series_uses(site)
    tables = with_profiles(site, uses, series_tables(site, uses, *plan.sources(file, scenario)))
    return checked_results(site, tables, typical_days_of(site, tables["series"]) if site.year else None)


def billed(results, charge, column="amount"):
    table = results.tables["bills"]
    return table[column][table.charge == charge].tolist()
