"""What a mine generates, against hand calculations."""

import numpy as np
import pytest
from mines import GRID, MONTH_DAYS, MONTHS, SHIFTS, design, load, series_of, steady
from sites import flow, size

TORONTO = {"latitude": 43.7, "longitude": -79.4, "timezone": "America/Toronto"}
FUEL = {"tanker": {"carrier": "diesel", "price": 130}}
# 100 t/h for 18 hours a day, at 10 kWh/t: 1 MW of work on shift.
PLAN = {"ore_t_per_year": 657_000, "shifts": SHIFTS}


def fleet(**vehicles):
    return {"work_kwh_per_t": 10, "vehicles": vehicles}


@pytest.mark.parametrize(("year", "minutes"), [(2024, 60), (2025, 20)])
def test_yearly_tonnes_and_energy_hold_on_any_calendar(tmp_path, year, minutes):
    mine = {
        "ore_t_per_year": 1_200_000,
        "waste_ratio": 1,
        "shifts": {"day": ["07:30", "16:30"], "night": ["19:30", "04:30"]},
        "days_off": ["saturday"],
        "shutdowns": {"christmas": ["12-24", "01-02"]},
        "power": {"kwh_per_t": 58.5, "shift_share": 0.4},
        "surface_diesel": {"litres_per_t": 4},
        "fleet": fleet(truck={"drive": "diesel"}),
    }
    series = series_of(load(tmp_path, mine, year=year, step_minutes=minutes, location=TORONTO))
    totals = series[["ore_mined", "electricity_demand", "diesel_demand", "work_demand"]].sum() * minutes / 60
    assert list(totals) == pytest.approx([1_200_000, 70_200, 48_000, 24_000], rel=1e-12)
    assert not series["electricity_demand"].iloc[: 48 * 60 // minutes].any()


def test_power_follows_a_shape_whatever_its_scale(tmp_path):
    mine = {"ore_t_per_year": 876_000, "power": {"kwh_per_t": 10, "shape": "meter", "base_mw": 2}}
    site = load(tmp_path, mine, series={"meter": {"values": [10] * 12 + [30] * 12}})
    assert list(series_of(site)["electricity_demand"]) == pytest.approx([2.5] * 12 + [3.5] * 12)


def test_an_open_pit_gets_no_air_water_or_heat(tmp_path):
    site = load(tmp_path, PLAN | {"fleet": fleet(truck={"drive": "diesel"})})
    assert (set(site.carriers), set(site.converters), site.stores) == ({"work", "diesel"}, {"truck"}, {})


@pytest.mark.parametrize(("celsius", "carrier", "kelvin"), [(-25, "hot_water", 30), (20, "chilled_water", 5)])
def test_air_follows_the_fleet_and_the_blasts_and_is_heated_or_cooled(tmp_path, celsius, carrier, kelvin):
    mine = PLAN | {
        "monthly_temperature": steady(celsius),
        "fleet": fleet(loader={"drive": "diesel"}),
        "ventilation": {"blast_clearance_mm3_h": 1.08, "heat_to_c": 5, "cool_to_c": 15},
    }
    results = design(load(tmp_path, mine, supplies=GRID | FUEL | {"plant": {"carrier": carrier, "price": 1}}))
    air = np.array(([0.46] * 5 + [1.08] * 3 + [0.46] * 4) * 2)
    assert flow(results, "fan", "electricity") == pytest.approx(-2.5 * air)
    assert flow(results, "fan", carrier) == pytest.approx(-0.34 * kelvin * air)
    assert (size(results, "fan", "units"), size(results, "loader", "units")) == (4, 20)


def test_low_grade_heat_warms_the_air_before_the_boiler_does(tmp_path):
    mine = {
        "monthly_temperature": steady(-5),
        "buildings": {"heat_mw_per_k": 0.1},
        "ventilation": {"base_mm3_h": 1, "heat_to_c": 5, "low_grade_heat": True},
    }
    supplies = GRID | {"boiler": {"carrier": "hot_water", "price": 50}}
    results = design(load(tmp_path, mine, supplies=supplies, carriers={"cooling_water": {"demand": -2}}))
    assert flow(results, "boiler", "hot_water") == pytest.approx(2.5 + (3.4 - 2) * 1.1)


@pytest.mark.parametrize(("count", "mwh"), [(3, 1.28 / 0.25), (2, 1.28 * 4.5), (1, 1.28 * 9)])
def test_a_pack_holds_its_part_of_a_shift_and_never_charges_at_work(tmp_path, count, mwh):
    packs = {"count": count, "chargers": {"capacity_cost": 0}}
    mine = PLAN | {"fleet": fleet(loader={"drive": "battery", "packs": packs, "cooling_per_work": 0.28})}
    results = design(load(tmp_path, mine, supplies=GRID | {"ice": {"carrier": "chilled_water", "price": 1}}))
    assert flow(results, "grid", "electricity").sum() == pytest.approx(18 * 1.28 / 0.9)
    assert flow(results, "ice", "chilled_water").sum() == pytest.approx(18 * 0.28)
    for turn in range(1, count + 1):
        pack = f"loader_pack_{turn}"
        assert size(results, pack) == pytest.approx(mwh)
        assert flow(results, f"loader_charger_{turn}", pack) @ flow(results, "loader", pack) == pytest.approx(0)


@pytest.mark.parametrize(("cheap", "winner"), [("diesel", "a"), ("electricity", "b"), ("hydrogen", "c")])
def test_vehicles_compete_for_the_same_work(tmp_path, cheap, winner):
    mine = PLAN | {"fleet": fleet(a={"drive": "diesel"}, b={"drive": "cable"}, c={"drive": "hydrogen"})}
    prices = dict.fromkeys(("diesel", "electricity", "hydrogen"), 500) | {cheap: 10}
    supplies = {name: {"carrier": name, "price": price} for name, price in prices.items()}
    assert size(design(load(tmp_path, mine, supplies=supplies)), winner, "units") == 20


def test_water_is_lifted_stage_by_stage_within_the_speed_range(tmp_path):
    pumps = {"unit_size_m3_h": 400, "unit_cost": 0, "units": 1, "kwh_per_m3": 2, "speed_range": [0.8, 1.2]}
    stages = {
        "lower": {"inflow_m3_h": "seepage", "pumps_to": "upper", "pumps": pumps, "reservoir": {}},
        "upper": {"inflow_m3_h": 100, "pumps": pumps, "reservoir": {"max_capacity": 3000}},
    }
    series = {"seepage": {"values": [100] * 12 + [300] * 12}}
    results = design(load(tmp_path, {"dewatering": stages}, supplies=GRID, series=series, design={"gap": 0.05}))
    assert flow(results, "grid", "electricity").sum() == pytest.approx(24 * (200 + 300) * 0.002)
    lifted = -flow(results, "lower_pump", "lower_water")
    assert ((lifted < 1e-6) | ((lifted > 320 - 1e-6) & (lifted < 480 + 1e-6))).all()


def test_a_tank_holds_the_fuel_of_the_days_on_which_the_road_is_closed(tmp_path):
    mine = {
        "ore_t_per_year": 876_000,
        "surface_diesel": {"litres_per_t": 1},  # 1 MW
        "deliveries": {"road": {"carrier": "diesel", "price": 130, "window": ["12-01", "01-31"]}},
    }
    results = design(load(tmp_path, mine, horizon=MONTHS))
    assert size(results, "road_tank") == pytest.approx((365 - 62) * 24)
    bought = flow(results, "road", "diesel").reshape(12, 24).sum(axis=1) * MONTH_DAYS
    assert bought[0] + bought[11] == pytest.approx(8760)


def test_flexible_tonnes_move_to_cheap_hours_and_the_day_holds(tmp_path):
    mine = {
        "ore_t_per_year": 876_000,
        "power": {"kwh_per_t": 10, "shift_share": 1},
        "flexible": {"least": 0.5, "most": 1.5, "within": "day"},
    }
    supplies, series = {"grid": {"carrier": "electricity", "price": "tariff"}}, {"values": [10] * 12 + [90] * 12}
    results = design(load(tmp_path, mine, supplies=supplies, series={"tariff": series}))
    assert flow(results, "grid", "electricity") == pytest.approx([1.5] * 12 + [0.5] * 12)
