from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from cleaning import SUDBURY, clean_weather, column, findings, noisy, stamps, warnings, weather_use, write

from headframe.data.clean import clean_series
from headframe.site.errors import InputError
from headframe.site.schema.series import WEATHER_UNITS, DataSettings

SAND_POINT = {"latitude": 55.317, "longitude": -160.517, "timezone": "America/Anchorage"}
SAND_POINT_FILE = [Path(pvlib.__file__).parent / "data" / "703165TY.csv"]


@pytest.fixture(scope="module")
def clear_year():
    index = stamps(2021, 2022, tz="America/Toronto")
    sun = pvlib.solarposition.ephemeris(index + pd.Timedelta("30min"), SUDBURY["latitude"], SUDBURY["longitude"])
    ghi = 1000 * np.sin(np.radians(sun.elevation.clip(lower=0))).to_numpy()
    return pd.DataFrame({"ghi": ghi.round(), "temp_air": noisy(index), "wind_speed": noisy(index, 1)}, index)


@pytest.fixture
def weather(clear_year):
    return clear_year.copy()


def cleaned(folder, frame, *names, optional=(), **entry):
    uses = [*map(weather_use, names), *(weather_use(name, optional=True) for name in optional)]
    return clean_weather(write(folder, frame), uses, entry, location=SUDBURY)


def test_a_typical_year_keeps_its_means_and_raises_no_alarm():
    result = clean_weather(SAND_POINT_FILE, list(map(weather_use, WEATHER_UNITS)), location=SAND_POINT)
    means = result.series.mean()
    assert [means.ghi, means.temp_air, means.wind_speed] == pytest.approx([94.66, 4.42, 5.07], abs=0.005)
    assert result.series.attrs["wind_height_m"] == {"wind_speed": 10}
    assert warnings(result).empty


def test_a_file_from_far_away_is_flagged():
    result = clean_weather(SAND_POINT_FILE, [weather_use("temp_air")], location={**SAND_POINT, "latitude": 58.317})
    assert "334 km" in warnings(result).message.item()  # three degrees of 111.2 km


@pytest.mark.parametrize(
    ("hours", "expected"),
    [(1, r"60 min behind.*weather\.stamps"), (-5, r"300 min ahead.*weather\.timezone")],
)
def test_a_wrong_clock_shows_against_the_sun(tmp_path, weather, hours, expected):
    result = cleaned(tmp_path, weather.shift(freq=f"{hours}h"), "ghi")
    assert findings(result, "sun").message.str.contains(expected).tolist() == [True]


def test_impossible_weather_is_filled_as_a_gap(tmp_path, weather):
    weather.loc[weather.index[100:103], "temp_air"] = [2, 850, 4]
    weather.loc[weather.index[0], "ghi"] = -3
    result = cleaned(tmp_path, weather, "ghi", "temp_air")
    assert (column(result, "temp_air").iloc[101], column(result, "ghi").min()) == (3, 0)
    assert warnings(result)[["series", "kind", "steps"]].to_numpy().tolist() == [["temp_air", "impossible", 1]]


def test_kelvin_taken_for_celsius_is_refused(tmp_path, weather):
    with pytest.raises(InputError, match=r"another unit.*series\.temp_air"):
        cleaned(tmp_path, weather + 273.15, "temp_air")


def test_frozen_instruments_are_flagged(tmp_path, weather):
    weather.loc["2021-02-01":"2021-02-03"] = [0, -7.25, 0]
    stuck = findings(cleaned(tmp_path, weather, "ghi", "temp_air", "wind_speed"), "stuck")
    assert stuck.series.tolist() == ["ghi", "temp_air", "wind_speed"]
    assert stuck.steps.tolist()[1:] == [72, 72]


def test_wind_in_km_per_hour_is_suspected_unless_declared(tmp_path, weather):
    speeds = weather.wind_speed * 3.6
    assert "km/h" in warnings(cleaned(tmp_path, speeds, "wind_speed")).message.item()
    result = cleaned(tmp_path, speeds.rename("wind_speed (km/h)"), "wind_speed")
    assert column(result, "wind_speed").to_numpy() == pytest.approx(weather.wind_speed.to_numpy())
    assert warnings(result).empty


def test_the_wind_height_comes_from_the_column_or_picks_it(tmp_path, weather):
    masts = pd.DataFrame({"wind_speed_100m": 2 * weather.wind_speed, "wind_speed_40m": weather.wind_speed})
    assert cleaned(tmp_path, masts, "wind_speed").series.attrs["wind_height_m"] == {"wind_speed": 40}
    result = cleaned(tmp_path, masts, "wind_speed", wind_height_m=100)
    assert result.series.attrs["wind_height_m"] == {"wind_speed": 100}
    assert column(result, "wind_speed").tolist() == masts.wind_speed_100m.tolist()


def test_optional_columns_may_be_absent_or_unusable(tmp_path, weather):
    weather.loc["2021-05", "temp_air"] = np.nan
    result = cleaned(tmp_path, weather, "wind_speed", optional=["temp_air", "pressure"])
    assert list(result.series) == ["wind_speed"]
    assert "2021-05-01" in findings(result, "left_out").message.item()
    with pytest.raises(InputError, match=r"data\.csv holds no 'pressure'.*series\.pressure"):
        cleaned(tmp_path, weather, "pressure")


def test_an_entry_wins_over_the_weather():
    site = {
        "horizon": {"hours": 2},
        "weather": {"file": "a"},
        "series": {"temp_air": {"values": [32, 50], "unit": "F"}},
    }
    result = clean_series(DataSettings.model_validate(site), [weather_use("temp_air")], {"weather": []})
    assert column(result, "temp_air").tolist() == pytest.approx([0, 10])


def test_daily_irradiance_is_flagged(tmp_path, weather):
    daily = weather.ghi.tz_convert("Etc/GMT+5").resample("D").mean()
    assert "day from night" in warnings(cleaned(tmp_path, daily, "ghi")).message.item()


def test_wind_is_not_smoothed_by_a_half_hour_offset(tmp_path, weather):
    result = cleaned(tmp_path, weather.shift(freq="30min"), "wind_speed")
    assert sorted(column(result, "wind_speed")) == sorted(weather.wind_speed)
