"""Other projects' cases, through `benchmarks/outside.py`, against the results that those projects publish."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

slow = pytest.mark.validation


def outside(*arguments):
    script = Path(__file__).parents[2] / "benchmarks" / "outside.py"
    done = subprocess.run([sys.executable, script, *arguments, "--cores", "1"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@slow
def test_egret_unit_commitment(reference_data):
    found = outside("egret", reference_data / "network/egret_test_case_1.json")
    assert found == approx({"objective": 4_201_915.017, "bound": 4_201_915.017}, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "file", "objective"),
    [("pglib", "pglib_opf_case5_pjm.json", 17_479.897), ("egret", "egret_tiny_uc_tc_4.json", 486_110.333)],
)
def test_networks(reference_data, kind, file, objective):
    found = outside(kind, reference_data / "network" / file)
    assert found == approx({"objective": objective, "bound": objective}, rel=1e-6)


@pytest.mark.parametrize(
    ("case", "options"),
    [
        *(
            pytest.param(case, (), marks=slow)
            for case in ("pv_battery_ladwp", "net_metering", "wind_battery_hospital", "bills", "more_bills")
        ),
        pytest.param("chp_hospital_e20", ("--fix", "chp", "468.718"), marks=slow),
    ],
)
def test_reopt(reference_data, case, options):
    found = outside("reopt", reference_data / "reopt" / case, *options)
    expected = pd.read_csv(reference_data / "reopt/expected.csv")
    lines = expected[expected.case.str.partition("/")[0] == case]
    assert len(lines)
    for line in lines.itertuples():
        bill = line.case.partition("/")[2]
        assert (found[bill] if bill else found)[line.quantity] == approx(line.value, rel=line.rel_tol), line


@slow
def test_reopt_combined_heat_and_power_of_any_size(reference_data):
    assert outside("reopt", reference_data / "reopt/chp_hospital_e20")["lcc"] == approx(13_476_072, rel=1e-3)


@slow
def test_minelib(reference_data):
    """MineLib gives the relaxation, and Gurobi has proven the optimum."""
    found = outside("minelib", reference_data / "scheduling" / "newman1.cpit")
    assert 0.99 * 24_176_865 <= found["objective"] <= 24_176_865 <= found["bound"] + 1 <= 24_486_186
