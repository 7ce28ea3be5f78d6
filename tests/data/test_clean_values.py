import numpy as np
import pandas as pd
import pytest
from cleaning import clean, column, findings, noisy, stamps, use, warnings, write
from pydantic import ValidationError

from headframe.data.clean import clean_series
from headframe.data.cleaning import origin
from headframe.site.errors import InputError
from headframe.site.schema.series import DataSettings

SHARE = use(role="availability", unit="1", low=0, high=1.5)
MARCH = {"hours": 28 * 24, "start": "2021-03-01T00:00"}


@pytest.fixture
def load():
    return noisy(stamps("2021-03-01", "2021-03-29"))


def test_energy_per_interval_becomes_power_before_scale_and_add(tmp_path):
    data = pd.Series(250.0, stamps("2021-03-01", "2021-03-29", "15min"), name="meter (kWh)")
    result = clean(tmp_path, data, entry={"scale": 3, "add": 0.5}, horizon=MARCH)
    assert column(result).to_numpy() == pytest.approx(3.5)
    assert result.series.attrs["units"] == {"x": "MW"}
    assert {"converted", "scaled", "resampled"} <= set(result.quality.kind)


def test_the_entrys_unit_wins_with_a_warning(tmp_path, load):
    result = clean(tmp_path, load.rename("load (MW)"), entry={"unit": "kW"}, horizon=MARCH)
    assert column(result).to_numpy() == pytest.approx(load.to_numpy() / 1000)
    assert "the file says MW" in warnings(result).message.item()


def test_a_unit_that_does_not_convert_is_refused_unless_it_was_a_guess(tmp_path, load):
    for header, unit in [("flow_kg", "MW"), ("ore (kg)", "skips/h")]:
        with pytest.raises(InputError, match=r"data\.csv.*kg cannot be converted.*series\.x"):
            clean(tmp_path, load.rename(header), use(unit=unit), horizon=MARCH)
    assert column(clean(tmp_path, load.rename("ore_kg"), use(unit="skips/h"), horizon=MARCH)).tolist() == load.tolist()


def test_one_series_cannot_have_two_units():
    settings = DataSettings.model_validate({"horizon": {"hours": 1}, "series": {"x": {"values": [1]}}})
    with pytest.raises(InputError, match=r"needed in MW .* in t/h"):
        clean_series(settings, [use(), use(unit="t/h")], {})


def test_noise_is_clipped_and_a_real_breach_is_refused(tmp_path, load):
    share = load / 10
    share["2021-03-05 04:00"] = -0.001
    result = clean(tmp_path, share, SHARE, horizon=MARCH)
    assert column(result).min() == 0
    assert findings(result, "clipped").steps.item() == 1
    share["2021-03-07 10:00"] = 45
    with pytest.raises(InputError, match=r"is 45 from 2021-03-07 10:00 .*carriers\.power\.availability"):
        clean(tmp_path, share, SHARE, horizon=MARCH)


def test_short_gaps_are_interpolated_whether_blank_or_absent(tmp_path, load):
    load["2021-03-02 00:00":"2021-03-02 04:00"] = [1, np.nan, np.nan, np.nan, 5]
    for data in (load, load.dropna()):
        result = clean(tmp_path, data, horizon=MARCH)
        assert column(result).iloc[24:29].tolist() == [1, 2, 3, 4, 5]
        gap = findings(result, "filled").iloc[0]
        assert (gap.start, gap.end, gap.steps) == (load.index[25], load.index[28], 3)


def test_a_long_gap_is_refused_by_its_dates_unless_a_fill_is_chosen(tmp_path, load):
    gappy = load.drop(load["2021-03-10":"2021-03-11"].index)
    with pytest.raises(InputError, match=r"48 h, from 2021-03-10 00:00 to 2021-03-12 00:00.*series\.x\.fill"):
        clean(tmp_path, gappy, horizon=MARCH)

    def filled(its_use=None, **entry):
        return column(clean(tmp_path, gappy, its_use, entry, horizon=MARCH))["2021-03-10":"2021-03-11"].tolist()

    assert filled(fill="zero", add=2) == [0] * 48
    assert filled(fill="nearby_days") == [*load["2021-03-03"], *load["2021-03-18"]]
    assert filled(use(role="availability"), fill="nearby_days") == [*load["2021-03-09"], *load["2021-03-12"]]
    line = np.linspace(load["2021-03-09 23:00"], load["2021-03-12 00:00"], 50)
    assert filled(max_gap_hours=48) == pytest.approx(line[1:-1])


def test_part_of_a_year_is_refused_or_filled_weekday_by_weekday(tmp_path):
    index = stamps(2018, "2018-03-10")
    data = pd.Series(index.day_of_week * 100 + index.hour, index)
    with pytest.raises(InputError, match="from 2018-03-10 00:00"):
        clean(tmp_path, data)
    result = clean(tmp_path, data, entry={"fill": "nearby_days"})
    filled = column(result)
    assert filled.tolist() == list(filled.index.day_of_week * 100 + filled.index.hour)
    assert warnings(result).kind.tolist() == ["cumulative", "filled"]  # the values climb all week, then reset


def test_many_gaps_make_few_rows_that_count_them_all(tmp_path, load):
    load.iloc[2:-2:4] = np.nan
    result = clean(tmp_path, load, horizon=MARCH)
    notes = findings(result, "filled").query("severity == 'note'")
    assert (len(notes), notes.steps.sum()) == (11, load.isna().sum())
    assert "25%" in warnings(result).message.item()


def test_a_stuck_meter_a_spike_and_a_negative_demand_are_flagged_and_kept(tmp_path, load):
    load["2021-03-10":"2021-03-11"] = 4.2
    load["2021-03-20 05:00"], load["2021-03-21 05:00"] = 5000, -3
    result = clean(tmp_path, load, horizon=MARCH)
    assert column(result).tolist() == load.tolist()
    assert findings(result, "stuck").steps.tolist() == [48]
    assert sorted(findings(result, "impossible").start.dt.day) == [20, 21]


def test_flat_loads_tariffs_and_weekend_stops_are_not_stuck(tmp_path):
    index = stamps(2021, 2022)
    working = index.day_of_week < 5
    for values in (5.0, np.where(working & (index.hour > 7), 90, 40), noisy(index) * working, index.day_of_year):
        assert warnings(clean(tmp_path, pd.Series(values, index))).empty


def test_a_shared_file_is_read_once_and_unused_series_not_at_all(tmp_path, load, monkeypatch):
    reads, read_table = [], origin.read_table
    monkeypatch.setattr(origin, "read_table", lambda *given: reads.append(given) or read_table(*given))
    paths = write(tmp_path, pd.DataFrame({"a": load, "b": 2 * load}))
    series = {name: {"file": "data.csv", "column": name} for name in ("a", "b", "unused")}
    settings = DataSettings.model_validate({"horizon": MARCH, "series": series})
    result = clean_series(settings, [use("b"), use("a"), use("a_profile")], {"series.a": paths, "series.b": paths})
    assert (len(reads), list(result.series)) == (1, ["b", "a"])


def test_a_site_with_no_series_still_has_its_index_and_a_table_to_save(tmp_path):
    result = clean_series(DataSettings(year=2024), [], {})
    assert result.series.shape == (8784, 0)
    result.quality.to_parquet(tmp_path / "quality.parquet")
    assert pd.read_parquet(tmp_path / "quality.parquet").dtypes.equals(result.quality.dtypes)


@pytest.mark.parametrize(
    "keys",
    [
        {"series": {"x": {"values": [1], "timezone": "UTC"}}},
        {"series": {"x": {"values": [1], "fill": "zero"}}},
        {"weather": {"example": "sand_point", "stamps": "end"}},
        {"weather": {"file": "a.csv", "fill": "zero"}},
    ],
)
def test_keys_that_cannot_apply_are_refused(keys):
    with pytest.raises(ValidationError, match=r"Remove it|nearby_days"):
        DataSettings.model_validate({"year": 2021, **keys})


def test_a_few_hours_deep_inside_an_outage_are_not_interpolated(tmp_path, load):
    load["2021-03-05":"2021-03-20"] = np.nan
    with pytest.raises(InputError, match="no usable values"):
        clean(tmp_path, load, horizon={"hours": 3, "start": "2021-03-12T00:00"})


def test_a_refusal_dates_the_longest_gaps_in_time_order(tmp_path, load):
    for day, hours in {2: 9, 5: 7, 8: 20, 12: 8, 20: 30}.items():
        load.iloc[24 * day : 24 * day + hours] = np.nan
    dated = r"for 9 h, from 2021-03-03[^;]*; and for 20 h[^;]*; and for 8 h[^;]*; and for 30 h.*of 5 long gaps, of 74 h"
    with pytest.raises(InputError, match=dated):
        clean(tmp_path, load, horizon=MARCH)


def test_a_meters_running_total_is_refused_if_its_header_agrees(tmp_path, load):
    with pytest.raises(InputError, match=r"running total.*never falls.*less the one before"):
        clean(tmp_path, load.cumsum().rename("Meter reading (kWh)"), horizon=MARCH)
    assert findings(clean(tmp_path, load.rename("Meter reading (kWh)"), horizon=MARCH), "cumulative").empty


def test_a_demand_that_rises_but_for_resets_is_kept_with_a_warning(tmp_path, load):
    for total in (load.cumsum(), load.groupby(load.index.day).cumsum()):
        found = findings(clean(tmp_path, total.rename("load (MW)"), horizon=MARCH), "cumulative")
        assert found.severity.tolist() == ["warning"]


def test_monthly_figures_are_sent_to_a_profile(tmp_path):
    months = pd.Series(5.0, pd.date_range("2021-01-01", periods=12, freq="MS", tz="UTC"), name="load")
    with pytest.raises(InputError, match=r"has 12 values.*`pattern` profile"):
        clean(tmp_path, months, year=2021)
