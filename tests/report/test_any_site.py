"""The page and the workbook are made for whatever was solved."""

import pytest
from networks import triangle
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
    "polygeneration": "deterministic stochastic plant_on_and_off",
    "power_planning": "mean_wind no_line_limits day_ahead",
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


def test_a_switched_unit_with_no_unit_size_counts_as_one(tmp_path):
    engine = {"capacity": 4, "capacity_cost": 1, "flows": {"power": 1}, "commitment": {"min_load": 0.5}}
    page = Page(tmp_path, base=solve({"load": [2, 0, 4]}, carriers=POWER, converters={"engine": engine}))
    assert ["engine", "1", "1", "1", "2", "75 %"] in page.rows


def test_a_line_with_no_rating_is_read_back_from_each_case(tmp_path):
    results = staged(**triangle(), cases={"wet": {"probability": 0.5}, "dry": {"probability": 0.5}})
    assert sorted({row[0] for row in Page(tmp_path, base=results).rows} & {"ab", "ac", "bc"}) == ["ab", "ac", "bc"]


@pytest.mark.validation
@pytest.mark.parametrize(("site", "scenario"), [(site, one) for site in SHIPPED for one in SHIPPED[site].split()])
def test_shipped_sites(tmp_path, site, scenario):
    assert "Costs" in Page(tmp_path, base=study(site, scenario)).headings
