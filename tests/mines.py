"""Small mines for tests, loaded from a file as a user's would be."""

import yaml

from headframe.site.load import load_site_file
from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.scenario import checked_results
from headframe.studies.series import series_tables

SHIFTS = {"day": ["08:00", "17:00"], "night": ["20:00", "05:00"]}
GRID = {"grid": {"carrier": "electricity", "price": 100}}
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
ONE_DAY = {"days": {"any": {"weight": 365, "date": "2025-01-15"}}}
MONTHS = {
    "days": {f"m{n}": {"weight": days, "date": f"2025-{n:02}-15"} for n, days in enumerate(MONTH_DAYS, 1)},
    "consecutive": True,
}


def write(folder, mine, **keys):
    content = {"format": 1, "name": "test", "currency": "CAD", "finance": {"annuity_factor": 0.1}, "mine": mine}
    content |= {"design": {"gap": 0}, **({} if "year" in keys else {"horizon": ONE_DAY}), **keys}
    path = folder / "site.yaml"
    path.write_text(yaml.safe_dump(content, sort_keys=False))
    return path


def load(folder, mine, **keys):
    return load_site_file(write(folder, mine, **keys)).scenarios["base"]


def series_of(site):
    uses = series_uses(site)
    return with_profiles(site, uses, series_tables(site, uses, {}, {}))["series"]


def design(site):
    return checked_results(site, {"series": series_of(site)}, None)


def steady(celsius):
    return {"mean_c": [celsius] * 12, "daily_range_k": 0}
