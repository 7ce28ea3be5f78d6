"""Dates in any spelling, and clocks that change."""

import numpy as np
import pandas as pd
import pytest

from headframe.data.read import read_table
from headframe.site.errors import InputError
from headframe.site.schema.reading import Reading

HOUR = pd.Timedelta(hours=1)
TIMES = pd.date_range("2021-03-12", periods=48, freq="h")


@pytest.fixture
def read(tmp_path):
    def read(header, stamps, zone=None, /, **settings):
        """Read a file whose values count its rows."""
        path = tmp_path / "load.csv"
        rows = [f"{header};load", *(f"{stamp};{row}" for row, stamp in enumerate(stamps))]
        path.write_text("\n".join(rows), encoding="utf-8")
        return read_table([path], Reading(**settings), zone).values["load"]

    return read


def assert_rows_at(series, times):
    assert list(series.index) == list(times)
    assert series.tolist() == list(range(len(times)))


@pytest.mark.parametrize(
    ("header", "spelling"),
    [
        *(
            ("time", spelling)
            for spelling in (
                "%Y-%m-%dT%H:%M:%S.000",
                "%Y/%m/%d %H:%M",
                "%d/%m/%Y %H:%M",
                "%m/%d/%y %I:%M:%S %p",
                "%y-%m-%d %H:%M",
                "%d.%m.%Y %H.%M",
                "%d-%b-%y %H:%M",
                "%d%b%Y:%H:%M:%S",
                "%A, %B %d, %Y %I %p",
                "%a %b %d %H:%M:%S %Y",
                "%H:%M %d/%m/%Y",
                "%d mars %Y %Hh%M",
                "%d de marzo de %Y %H:%M",
                "%Y年%m月%d日 %H:%M",
                "%Y-%m-%d %H",
                "%Y%m%d%H",
                "%Y%m%d%H%M",
                "%Y%m%dT%H%M%S",
                "%Y%m%d %H:%M",
            )
        ),
        ("Date;Time", "%d/%m/%Y;%H:%M"),
        ("Heure;Date", "%H;%Y-%m-%d"),
        ("date;hour", "%Y%m%d;%H"),
        ("date;time", "%Y-%m-%d;%H%M"),
        ("date;slot", "%Y-%m-%d;%H:00-%H:59"),
        ("YEAR;MONTH;DAY;HOUR;MINUTE", "%Y;%b;%d;%H;%M"),
    ],
)
def test_spellings(read, header, spelling):
    assert_rows_at(read(header, [time.to_pydatetime().strftime(spelling) for time in TIMES]), TIMES)


def test_spreadsheet_serials_and_unix_time(read):
    assert_rows_at(read("date", [f"{44267 + hour / 24:.5f}" for hour in range(48)]), TIMES)
    for scale in (1, 1000):
        stamps = [(1_615_507_200 + 3600 * hour) * scale for hour in range(48)]
        assert_rows_at(read("timestamp", stamps, "America/Toronto"), TIMES.tz_localize("UTC"))


def test_day_and_month_that_could_swap(read):
    times = pd.date_range("2021-04-03", periods=48, freq="h")
    stamps = times.strftime("%d/%m/%Y %H:%M")
    with pytest.raises(InputError, match=r"line 2: '03/04/2021 00:00' is ambiguous.*`date_order`"):
        read("time", stamps)
    assert_rows_at(read("time", stamps, date_order="day_first"), times)


@pytest.mark.parametrize(
    ("header", "stamps", "settings"),
    [
        ("date;hour", [f"{time:%Y-%m-%d};{time.hour + 1}" for time in TIMES], {}),
        ("date;period", [f"{time:%Y-%m-%d};{time.hour + 1}" for time in TIMES], {}),
        ("time", [f"{time:%Y-%m-%d} {time.hour + 1}:00" for time in TIMES], {}),
        ("time", [f"{time:%Y-%m-%d} {(time.hour + 1) % 24}:00" for time in TIMES], {}),
        ("Interval Ending", TIMES + HOUR, {}),
        ("end;start", [f"{time + HOUR};{time}" for time in TIMES], {}),
        ("time", [f"{time} - {time + HOUR}" for time in TIMES], {}),
        ("time", TIMES + HOUR, {"stamps": "end"}),
        ("time", TIMES + HOUR / 2, {"stamps": "middle"}),
    ],
)
def test_stamps_move_to_the_start_of_their_interval(read, header, stamps, settings):
    assert_rows_at(read(header, stamps, **settings), TIMES)


def test_a_row_for_each_day(tmp_path):
    rows = [
        ["Date", *(f"HE{hour}" for hour in range(1, 25))],
        ["2021-03-12", *range(24)],
        ["2021-03-13", *range(24, 48)],
    ]
    (tmp_path / "wide.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    assert_rows_at(read_table([tmp_path / "wide.csv"]).values["value"], TIMES)


@pytest.mark.parametrize("zone", ["America/Toronto", "America/Santiago", "Australia/Adelaide"])
@pytest.mark.parametrize("style", ["start", "end", "end on the old clock", "offset", "numbered hours"])
def test_a_year_with_daylight_saving(read, zone, style):
    times = pd.date_range("2021-01-01", "2022-01-01", freq="h", tz=zone, inclusive="left")
    local = times.tz_localize(None)
    header, stamps = {
        "start": lambda: ("time", local.astype(str)),
        "end": lambda: ("end", (times + HOUR).tz_localize(None).astype(str)),
        "end on the old clock": lambda: ("end", (local + HOUR).astype(str)),
        "offset": lambda: ("time", times.astype(str)),
        "numbered hours": lambda: (
            "date;hour",
            local.strftime("%Y-%m-%d;") + (local.to_series().groupby(local.date).cumcount() + 1).astype(str).to_numpy(),
        ),
    }[style]()
    series = read(header, stamps, zone)
    assert series.index.equals(times.tz_convert("UTC"))
    np.testing.assert_array_equal(series, np.arange(8760))


def test_a_year_that_never_changes_its_clock_is_on_standard_time(read):
    times = pd.date_range("2021-01-01", periods=8760, freq="h")
    assert_rows_at(read("time", times, "America/Toronto"), (times + 5 * HOUR).tz_localize("UTC"))
    with pytest.raises(InputError, match="does not exist"):
        read("time", times, "America/Toronto", timezone="America/Toronto")


def test_a_file_that_ignores_daylight_saving(read):
    times = pd.date_range("2021-03-13", periods=72, freq="h")
    with pytest.raises(InputError, match=r"line 28: '2021-03-14 02:00:00' does not exist.*`timezone` to Etc/GMT\+5"):
        read("time", times, "America/Toronto")
    assert_rows_at(read("time", times, "America/Toronto", timezone="Etc/GMT+5"), (times + 5 * HOUR).tz_localize("UTC"))


@pytest.mark.parametrize(("header", "hours"), [("time_utc", 0), ("Time (UTC-3)", 3), ("Time (PST)", 8), ("latest", -8)])
def test_a_header_may_name_the_clock(read, header, hours):
    assert_rows_at(read(header, TIMES, "Australia/Perth"), (TIMES + hours * HOUR).tz_localize("UTC"))


def test_separate_days_lie_on_one_regular_index(read):
    series = read("time", [*TIMES[:24], *(TIMES[:24] + pd.Timedelta(days=100))])
    assert (len(series), series.count(), series.iloc[2400]) == (2424, 48, 24)


def test_twelve_dated_months_are_rows_in_order(read):
    assert_rows_at(read("month", pd.date_range("2021-01-01", periods=12, freq="MS").date), range(12))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2021-02-30 05:00", "not a date"),
        ("yesterday", "not a date"),
        ("", "not a date"),
        ("2021-03-12 25:00", "not a time of day"),
        ("2021-03-12 05:20", "falls between"),
        ("2021-03-12 04:00", "also at line 6"),
        ("2021-03-12 05:00Z", "UTC offset"),
    ],
)
def test_a_faulty_stamp_is_named(read, row, message):
    with pytest.raises(InputError, match=f"line [27]: .*{message}"):
        read("time", [*TIMES[:5], row, *TIMES[6:]])


def test_a_change_of_step_is_refused(read):
    with pytest.raises(InputError, match="line 2: the step here is 60 minutes, but 15"):
        read("time", [*TIMES, *pd.date_range("2021-03-14", periods=96, freq="15min")])


def test_two_clocks_need_the_time_column(read):
    stamps = [f"{time};{time + HOUR}" for time in TIMES]
    with pytest.raises(InputError, match="`time_column`"):
        read("mine;office", stamps)
    assert_rows_at(read("mine;office", stamps, time_column="Office"), TIMES + HOUR)


def test_running_hours_of_daily_rows_are_no_time_of_day(read):
    days = pd.date_range("2021-03-12", periods=5)
    assert_rows_at(read("date;hours", [f"{day:%Y-%m-%d};{day.day}" for day in days]), days)


def test_start_and_end_each_in_two_columns(read):
    stamps = [f"{time:%Y-%m-%d;%H:%M};{time + HOUR:%Y-%m-%d;%H:%M}" for time in TIMES]
    assert_rows_at(read("Start Date;Start Time;End Date;End Time", stamps), TIMES)


def test_a_date_written_once_a_day(read):
    assert_rows_at(read("Date;Time", [f"{'' if t.hour else t.date()};{t:%H:%M}" for t in TIMES]), TIMES)
