from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import stats
from sites import POWER, make

from headframe.profiles.build import build_profiles
from headframe.site.errors import InputError
from headframe.site.schema.sampling import Sampling
from headframe.studies.reliability.moments_file import read_moments
from headframe.studies.reliability.weather import weather_of

SITES = Path(__file__).parents[2] / "config" / "sites"
PLACES = {
    "atacama": ({"latitude": -22.3, "longitude": -68.9, "timezone": "Etc/GMT+4"}, "2015-07-15T00:00"),
    "alberta": ({"latitude": 51.0, "longitude": -114.0, "timezone": "Etc/GMT+7"}, "2015-01-15T00:00"),
}
HEADER = "hour,mean_w_m2,sd_w_m2,skewness,kurtosis\n"
TABLE = HEADER + "11,400,20.5,0.5,2.4\n12,500,30,-0.4,4.2\n13,450,10,0,3\n"


def sunlit(path, place="atacama", minutes=60, hours=24, **keys):
    location, start = PLACES[place]
    site, series = make(
        dict.fromkeys(("load", "ghi", "dni"), np.zeros(hours * 60 // minutes)),
        carriers=POWER,
        location=location,
        step_minutes=minutes,
        horizon={"hours": hours, "start": start},
        profiles={"sun": {"model": "pv"}},
        converters={"pv": {"capacity_cost": 1, "flows": {"power": 1}, "availability": "sun"}},
    )
    return weather_of(site, Sampling(moments=path.name, **keys), build_profiles(site, series).series, None, path)


@pytest.fixture
def written(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "moments.csv").write_bytes(text.encode(encoding))
        return tmp_path / "moments.csv"

    return write


@pytest.mark.parametrize(("place", "dni", "within"), [("atacama", 8573, 0.003), ("alberta", 2752, 0.012)])
def test_daily_dni_of_the_published_cases(place, dni, within):
    drawn = sunlit(SITES / place / "moments.csv", place, correlation="independent").draw([1], 10_000)
    assert drawn.dni.mean() * 24 == pytest.approx(dni, rel=within)


def test_samples_recover_the_moments_and_other_hours_are_dark(written):
    ghi = sunlit(written(TABLE)).draw([1], 20_000).ghi.to_numpy().reshape(-1, 24)
    lit = ghi[:, 11:14]
    assert lit.mean(axis=0) == pytest.approx([400, 500, 450], rel=0.002)
    assert lit.std(axis=0) == pytest.approx([20.5, 30, 10], rel=0.02)
    assert stats.skew(lit) == pytest.approx([0.5, -0.4, 0], abs=0.08)
    assert stats.kurtosis(lit, fisher=False) == pytest.approx([2.4, 4.2, 3], rel=0.07)
    assert ghi.sum() == pytest.approx(lit.sum())


@pytest.mark.parametrize(("correlation", "expected"), [("independent", 0), ("copula", 0.75), (0.9, 0.9)])
def test_correlation_is_of_one_hour_with_the_next(written, correlation, expected):
    table = HEADER + "".join(f"{hour},400,20,0,3\n" for hour in (11, 11.5, 12, 12.5))
    ghi = sunlit(written(table), minutes=30, correlation=correlation).draw([2], 4000).ghi.to_numpy().reshape(-1, 48)
    assert np.corrcoef(ghi[:, 22], ghi[:, 24])[0, 1] == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(("minutes", "expected"), [(60, [150, 200]), (20, [100, 150, 200, 400, 200, 0])])
def test_rows_are_averaged_into_the_steps_of_every_day(written, minutes, expected):
    weather = sunlit(written(HEADER + "11,100,0,,\n11.5,200,0,,\n12,400,0,,\n"), minutes=minutes, hours=48)
    days = weather.draw([0], 1).ghi.to_numpy().reshape(2, -1)
    assert days[:, 660 // minutes : 780 // minutes] == pytest.approx(np.array([expected] * 2))
    assert not weather.varies


def test_draws_are_clipped_to_what_the_sun_can_give(written):
    ghi = sunlit(written(HEADER + "12,500,400,0,3\n")).draw([0], 2000).ghi.to_numpy()[12::24]
    assert ghi.min() == 0
    assert 900 < ghi.max() < 1000  # the sun stands 45° high


def test_the_check_sets_drawn_moments_beside_those_asked(written):
    row = sunlit(written(TABLE)).check().set_index("statistic").loc["sd at 12:00"]
    assert (row.history, row.sampled, row.unit) == (30, pytest.approx(30, rel=0.03), "W/m2")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TABLE.replace(",", ";").replace(".", ","), "utf-8-sig"),
        (TABLE.upper().replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("July\n\n" + TABLE.replace("mean_w_m2", "Mean (W/m²)").replace("sd_w_m2", "SD") + ",,,,\n", "cp1252"),
        (TABLE.replace(HEADER, HEADER + "-,W/m2,W/m2,-,-\n"), "utf-8"),
        (HEADER + "13:00,450,10,0,3\n11:00,400,20.5,0.5,2.4\n12:00,500,30,-0.4,4.2\n", "utf-8"),
    ],
)
def test_what_spreadsheets_save_reads_the_same(written, text, encoding):
    table = read_moments(written(text, encoding))
    assert (list(table.minutes), list(table.sd)) == ([660, 720, 780], [20.5, 30, 10])


def test_a_workbook_reads_the_same(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADER.strip().split(","), [11, 400, 20.5, 0.5, 2.4], [12, 500, 30, -0.4, 4.2], [13, 450, 10, 0, 3]):
        book.active.append(row)
    book.save(tmp_path / "moments.xlsx")
    assert list(read_moments(tmp_path / "moments.xlsx").kurtosis) == [2.4, 4.2, 3]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-0.4,4.2", "-0.4,1.1", r"line 3: no distribution .* 1\.16.* add 3"),
        ("500,30", "500,900", "line 3: .*not the variance"),
        ("500,30", "500,-3", "line 3: .*deviation of -3"),
        ("500,30", "-5,30", "line 3: a mean of -5"),
        ("500,30", "500,", "line 3: 'sd_w_m2' is empty"),
        ("500,30", "500,3O", "line 3: .*not a number"),
        ("13,", "12,", "line 4: hour 12 is given twice"),
        ("13,", "25,", "line 4: hour 25"),
        ("13,", "13.3,", "line 4: .*spacing"),
        ("kurtosis", "k", "no column 'kurtosis'"),
        ("\n1", "\n", "more than the sun can give"),
    ],
)
def test_faults_name_the_file_the_place_and_the_fix(written, old, new, message):
    with pytest.raises(InputError, match=f"moments.csv.*{message}"):
        sunlit(written(TABLE.replace(old, new)))
