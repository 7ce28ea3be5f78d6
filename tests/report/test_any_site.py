"""The page and the workbook are made for whatever was solved."""

import pytest
from published import study
from random_sites import random_site, with_commitment
from report.pages import Page
from sites import POWER, grid, solve
from staging import staged

SHIPPED = {
    "alberta": "base",
    "dewatering": "traditional",
    "diavik": "II",
    "hospital": "A",
    "methanol": "linear",
    "musselwhite": "s11",
    "ontario": "usual",
    "polygeneration": "deterministic",
    "power_planning": "mean_wind",
    "victor": "s0",
}


@pytest.mark.parametrize("seed", range(4))
def test_random_sites(tmp_path, seed):
    keys = random_site(seed, 48)
    results = staged(**(with_commitment(keys, seed) if seed % 2 else keys) | {"design": {"gap": 0.05}})
    assert "Plant" in Page(tmp_path, base=results).headings


def test_plant_that_never_runs_is_drawn(tmp_path):
    spare = {"spare": {"capacity": 1, "existing_capacity": 1, "running_cost": 9, "flows": {"power": 1}}}
    results = solve({"load": [1, 1]}, carriers=POWER, supplies=grid(1), converters=spare)
    assert "spare" in Page(tmp_path, base=results).html.partition("<svg")[2].partition("</svg>")[0]


@pytest.mark.validation
@pytest.mark.parametrize(("site", "scenario"), SHIPPED.items())
def test_shipped_sites(tmp_path, site, scenario):
    assert "Costs" in Page(tmp_path, base=study(site, scenario)).headings
