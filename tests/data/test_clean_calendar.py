import numpy as np
import pandas as pd
import pytest
from cleaning import SUDBURY, clean, column, findings, noisy, stamps, use, write

from headframe.data.clean import clean_series
from headframe.site.errors import InputError
from headframe.site.schema.series import DataSettings

SEASONAL = use(role="availability", unit=None)


def at(zone):
    return {**SUDBURY, "timezone": zone}


def wall_clock_code(index, zone):
    local = index.tz_convert(zone)
    return local.day_of_week * 100 + local.hour


def date_code(index):
    return pd.Series(index.month * 10_000 + index.day * 100 + index.hour, index)


def year_code(start, end):
    index = stamps(start, end, "6h")
    return pd.Series(index.year, index)


def test_data_on_the_calendar_is_untouched(tmp_path):
    data = noisy(stamps(2021, 2022)).rename("load (MW)")
    result = clean(tmp_path, data)
    assert column(result).tolist() == data.tolist()
    assert result.quality.kind.tolist() == ["read"]
    assert "data.csv" in result.quality.message[0]
    assert str(tmp_path) not in result.quality.message[0]


def test_finer_data_is_averaged_and_coarser_is_held(tmp_path):
    data = pd.Series([1, 2, 3, 6, 4, 4, 8, 8], stamps("2021-03-01", "2021-03-01 02:00", "15min"))
    horizon = {"hours": 2, "start": "2021-03-01T00:00"}
    assert column(clean(tmp_path, data, horizon=horizon)).tolist() == [3, 6]
    assert column(clean(tmp_path, data, horizon=horizon, step_minutes=5)).tolist() == data.repeat(3).tolist()


@pytest.mark.parametrize("seed", range(8))
def test_totals_are_kept_at_any_step_offset_and_clock(tmp_path, seed):
    rng = np.random.default_rng(seed)
    zone = ["Australia/Adelaide", "Asia/Kolkata", "America/Santiago", "Asia/Kathmandu"][seed % 4]
    minutes, step, late = (int(rng.choice(options)) for options in ([30, 60, 180], [15, 20, 60], [0, 2, 10, 30]))
    data = noisy(stamps(2021, 2022, f"{minutes}min") + pd.Timedelta(minutes=late), seed)
    result = clean(tmp_path, data, location=at(zone), step_minutes=step)
    assert column(result).sum() * step == pytest.approx(data.sum() * minutes, rel=1e-12)
    assert len(findings(result, "wrapped")) == 1


def test_a_half_hour_offset_is_shared_but_a_late_logger_is_not_smoothed(tmp_path):
    horizon = {"hours": 3, "start": "2021-03-01T01:00"}
    index = stamps("2021-03-01", "2021-03-01 05:00")
    for late, expected in [(30, [4, 4, 0]), (2, [8, 0, 0])]:
        data = pd.Series([0, 8, 0, 0, 0], index + pd.Timedelta(minutes=late))
        assert column(clean(tmp_path, data, horizon=horizon)).tolist() == expected


def test_a_utc_year_wraps_round_unless_the_next_year_is_there(tmp_path):
    data = noisy(stamps(2021, "2022-01-02"))
    assert column(clean(tmp_path, data, location=SUDBURY)).tolist() == data.iloc[5:8765].tolist()
    result = clean(tmp_path, data.iloc[:8760], location=SUDBURY)
    assert column(result).tolist() == np.roll(data.iloc[:8760], -5).tolist()
    wrapped = findings(result, "wrapped").iloc[0]
    assert (wrapped.start, wrapped.steps) == (pd.Timestamp("2022-01-01", tz="UTC"), 5)


@pytest.mark.parametrize("seed", range(8))
def test_moved_demand_keeps_weekday_clock_and_season(tmp_path, seed):
    rng = np.random.default_rng(seed)
    zone = ["America/Toronto", "Australia/Hobart", "Europe/Oslo", "Asia/Seoul"][seed % 4]
    first, month, year = int(rng.integers(2009, 2017)), int(rng.choice([1, 7])), int(rng.integers(2019, 2029))
    index = stamps(f"{first}-{month}-01", f"{first + 1}-{month}-01", tz=zone)
    data = pd.Series(wall_clock_code(index, zone) + 1000 * index.day_of_year, index)
    result = clean(tmp_path, data, year=year, location=at(zone))
    moved = column(result)
    # The hour that the source's clock skips in spring has no counterpart.
    assert (moved % 1000 != wall_clock_code(moved.index, zone)).sum() <= 1
    days_apart = (moved // 1000 - moved.index.tz_convert(zone).day_of_year).abs()
    assert np.minimum(days_apart, 366 - days_apart).max() <= 7
    assert "weekdays" in findings(result, "moved").message.iloc[0]


@pytest.mark.parametrize(("start", "end"), [(2018, 2019), ("2017-07-01", "2018-07-01"), ("2020-07-01", "2021-07-01")])
def test_moved_weather_keeps_dates(tmp_path, start, end):
    moved = column(clean(tmp_path, date_code(stamps(start, end)), SEASONAL))
    assert moved.tolist() == date_code(moved.index).tolist()


def test_a_year_that_runs_into_the_modelled_one_stays_put_there(tmp_path):
    data = noisy(stamps("2020-07-01", "2021-07-01"))
    assert column(clean(tmp_path, data))[:"2021-06-30"].tolist() == data["2021":].tolist()


def test_the_leap_day_is_dropped_or_repeated_and_noted(tmp_path):
    dropped = clean(tmp_path, date_code(stamps(2016, 2017)), SEASONAL)
    assert column(dropped).tolist() == date_code(stamps(2021, 2022)).tolist()
    repeated = clean(tmp_path, date_code(stamps(2018, 2019)), SEASONAL, year=2024)
    assert column(repeated)["2024-02-28":"2024-03-01"].iloc[::24].tolist() == [22800, 22800, 30100]
    for result in (dropped, repeated):
        assert findings(result, "moved").message.str.contains("29 February").sum() == 1


def test_a_leap_year_that_was_published_without_its_leap_day(tmp_path):
    data = noisy(stamps(2020, 2021))
    result = clean(tmp_path, data.drop(data["2020-02-29"].index), SEASONAL, year=2020)
    assert set(column(result)["2020-02-29"]) <= set(data["2020-02-28":"2020-03-01"])
    assert "29 February" in findings(result, "filled").message.item()


def test_several_years_need_a_choice(tmp_path):
    data = year_code(2015, 2018)
    with pytest.raises(InputError, match=r"data\.csv.*2015-01-01.*not 2021.*series\.x\.year"):
        clean(tmp_path, data)
    assert set(column(clean(tmp_path, data, entry={"year": 2016}))) == {2016}
    with pytest.raises(InputError, match="not 2019"):
        clean(tmp_path, data, entry={"year": 2019})


def test_weather_years_vary_one_source_and_share_another(tmp_path):
    settings = DataSettings.model_validate(
        {"year": 2021, "weather_years": [2017, 2015], "series": {"x": {"file": "a"}, "y": {"file": "b"}}}
    )
    files = {
        "series.x": write(tmp_path, year_code(2015, 2018)),
        "series.y": write(tmp_path, year_code(2015, 2016), "b.csv"),
    }
    result = clean_series(settings, [SEASONAL, use("y")], files)
    for case in ("2017", "2015"):
        assert set(column(result, "x", case)) == {int(case)}
        assert set(column(result, "y", case)) == {2015}
    assert set(findings(result, "moved").case) == {"2017", "2015", "all"}


def test_weather_years_that_the_data_cannot_serve_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"'x' covers .* lacks the weather years 2017\b"):
        clean(tmp_path, year_code(2015, 2017), weather_years=[2015, 2016, 2017])
    with pytest.raises(InputError, match="cases would be alike"):
        clean(tmp_path, year_code(2015, 2017), entry={"year": 2016}, weather_years=[2015, 2016])


@pytest.mark.parametrize(
    ("values", "step", "expected"), [([1, 3], 60, [1, 3]), ([1, 3, 5, 9], 60, [2, 7]), ([1, 3], 30, [1, 1, 3, 3])]
)
def test_values_are_taken_in_order(values, step, expected):
    site = {"horizon": {"hours": 2}, "step_minutes": step, "series": {"x": {"values": values}}}
    assert column(clean_series(DataSettings.model_validate(site), [use()], {})).tolist() == expected


def test_rows_without_stamps_must_fill_the_year_they_stand_for(tmp_path):
    rows = pd.Series(np.arange(8760.0))
    assert column(clean(tmp_path, rows, location=SUDBURY)).tolist() == rows.tolist()
    with pytest.raises(InputError, match=r"8,760 values.*8,784 steps"):
        clean(tmp_path, rows, year=2024)
    assert column(clean(tmp_path, rows, SEASONAL, {"year": 2021}, year=2024)).iloc[-1] == 8759


def test_an_undated_horizon_ignores_stamps_but_counts_rows(tmp_path):
    data = noisy(stamps("2013-05-04", "2013-05-06"))
    assert column(clean(tmp_path, data, horizon={"days": {"a": 100, "b": 265}})).tolist() == data.tolist()
    with pytest.raises(InputError, match=r"48 rows.*needs 24"):
        clean(tmp_path, data, horizon={"hours": 24})


def test_a_dated_horizon_picks_its_days_and_ignores_gaps_elsewhere(tmp_path):
    data = date_code(stamps(2021, 2022))
    data["2021-03"] = np.nan
    for year in (2021, 2030):
        days = {"summer": {"weight": 1, "date": f"{year}-07-04"}, "winter": {"weight": 1, "date": f"{year}-01-09"}}
        picked = column(clean(tmp_path, data, SEASONAL, horizon={"days": days}))
        assert picked.tolist() == [*range(70400, 70424), *range(10900, 10924)]
    with pytest.raises(InputError, match="not the horizon"):
        clean(tmp_path, data["2021-01"], horizon={"days": days})


def test_an_outage_keeps_its_dates_when_the_leap_day_in_it_is_dropped(tmp_path):
    data = noisy(stamps(2016, 2017))
    data["2016-02-20":"2016-03-04"] = np.nan
    with pytest.raises(InputError, match="336 h, from 2016-02-20 00:00 to 2016-03-05 00:00"):
        clean(tmp_path, data, SEASONAL)


def test_a_demand_on_a_distant_clock_is_flagged(tmp_path):
    result = clean(tmp_path, noisy(stamps(2021, 2022)), entry={"timezone": "Asia/Seoul"}, location=SUDBURY)
    assert "14 h from the site's clock" in findings(result, "moved").message.item()
