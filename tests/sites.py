"""Small sites for tests, written as keyword arguments, and what to read from their results."""

import numpy as np
import pandas as pd

from headframe.site.calendar import series_index
from headframe.site.checks import faults_of_meaning
from headframe.site.schema.site import Site
from headframe.studies.scenario import checked_results
from headframe.timegrid.typical_days import typical_days_of

POWER = {"power": {"unit": "MW", "demand": "load"}}


def make(data=None, **keys):
    """A site and its series. Capital is paid in full each year, and without a `year` the horizon fits the data."""
    data = {name: np.asarray(values, dtype=float) for name, values in (data or {}).items()}
    content = {"format": 1, "name": "test", "currency": "CAD", "finance": {"annuity_factor": 1}, **keys}
    content["design"] = {"gap": 0, **keys.get("design", {})}
    if "year" not in content and "horizon" not in content:
        content["horizon"] = {"hours": max(map(len, data.values()), default=1)}
    site = Site.model_validate({**content, "series": {name: {"file": "unread.csv"} for name in data}})
    assert not faults_of_meaning(site)
    return site, pd.DataFrame(data, index=series_index(site))


def solve(data=None, threads=1, **keys):
    """The results of such a site, which have passed the independent check."""
    site, series = make(data, **keys)
    days = typical_days_of(site, series) if site.year else None
    return checked_results(site, {"series": series}, days, threads)


def cost(results):
    return results.summary["annual_cost"]


def size(results, asset, quantity="capacity"):
    return results.tables["design"].set_index("asset").at[asset, quantity]


def flow(results, asset, carrier="power"):
    table = results.tables["dispatch"]
    return table.flow[(table.asset == asset) & (table.carrier == carrier)].to_numpy()


def paid(results, asset, category):
    table = results.tables["costs"]
    return table.annual_cost[(table.asset == asset) & (table.category == category)].sum()


def grid(price, **keys):
    return {"grid": {"carrier": "power", "price": price, **keys}}


def battery(**keys):
    return {"battery": {"carrier": "power", "capacity_cost": 1, **keys}}
