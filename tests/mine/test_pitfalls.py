"""Mines that would give a wrong answer, or a message about keys that nobody wrote."""

import pytest
from mines import GRID, MONTHS, design, load

from headframe.site.errors import InputError

DIESEL = {"ore_t_per_year": 876_000, "surface_diesel": {"litres_per_t": 1}}
ROAD = {"carrier": "diesel", "price": 100, "window": ["02-01", "02-28"]}


def test_a_generated_carrier_keeps_its_unit(tmp_path):
    mine = {"power": {"base_mw": 1}}
    assert load(tmp_path, mine, carriers={"electricity": {"unit": "MW"}})
    with pytest.raises(InputError, match="works out electricity in MW") as refusal:
        load(tmp_path, mine, carriers={"electricity": {"unit": "kW"}})
    line = (tmp_path / "site.yaml").read_text().splitlines().index("    unit: kW") + 1
    assert f"{line}" in str(refusal.value).partition("site.yaml")[2]


def test_an_inflow_too_slow_for_one_pump(tmp_path):
    mine = {"dewatering": {"sump": {"inflow_m3_h": 10, "pumps": {"speed_range": [0.8, 1.2]}}}}
    with pytest.raises(InputError, match=r"10 m3/h flows in at sump.*'reservoir'.*'speed_range'"):
        design(load(tmp_path, mine, supplies=GRID))


def test_a_small_tank_is_blamed_without_the_generated_limit(tmp_path):
    mine = DIESEL | {"deliveries": {"road": ROAD | {"tank": {"max_capacity": 100}}}}
    with pytest.raises(InputError, match="Allow a larger tank") as refusal:
        design(load(tmp_path, mine, horizon=MONTHS))
    assert "max_flow" not in str(refusal.value)


def test_weighted_days_may_not_stretch_a_window(tmp_path):
    def horizon(weight):
        days = {"a": {"weight": weight, "date": "2025-02-15"}, "b": {"weight": 365 - weight, "date": "2025-08-01"}}
        return {"consecutive": True, "days": days}

    mine = DIESEL | {"deliveries": {"road": ROAD}}
    assert load(tmp_path, mine, horizon=horizon(28))
    with pytest.raises(InputError, match=r"open for 28 days.*stand for 90"):
        load(tmp_path, mine, horizon=horizon(90))
