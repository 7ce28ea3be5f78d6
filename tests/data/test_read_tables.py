"""Users' own files: however a table is saved, it reads as the clean file does."""

import datetime as dt
import gzip

import numpy as np
import openpyxl
import pandas as pd
import pytest

from headframe.data.read import describe, find_column, read_table
from headframe.data.readers import limits
from headframe.site.errors import InputError
from headframe.site.schema.reading import Reading

TIMES = pd.date_range("2021-01-12", periods=48, freq="h")
LOADS = [950.5 + 25 * hour for hour in range(48)]
ROWS = [f"{time:%Y-%m-%d %H:%M},{load}" for time, load in zip(TIMES, LOADS, strict=True)]
HEADER = "time,Load (kW)"


def lines(*rows):
    return "\n".join(rows) + "\n"


CLEAN = lines(HEADER, *ROWS)


def numbers_as(spell, separator=","):
    rows = [f"{time}{separator}{spell(load)}" for time, load in zip(TIMES, LOADS, strict=True)]
    return lines(HEADER.replace(",", separator), *rows)


@pytest.fixture
def read(tmp_path):
    def read(content, **settings):
        path = tmp_path / "load.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table([path], Reading(**settings))

    return read


def assert_clean(table):
    column = find_column(table, None)
    assert list(table.values.index) == list(TIMES)
    assert table.values[column].tolist() == LOADS
    assert (table.units[column], table.step_minutes) == ("kW", 60)


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "old mac": CLEAN.replace("\n", "\r"),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "aligned": CLEAN.replace(",", "    "),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": numbers_as(lambda load: f'"{load}"'.replace(".", ",")),
    "thousands commas": numbers_as(lambda load: f'"{load:,}"'),
    "thousands points": numbers_as(lambda load: f"{load:_}".replace(".", ",").replace("_", "."), ";"),
    "thousands spaces": numbers_as(lambda load: f"{load:,}".replace(",", "\u202f")),
    "unit in cells": numbers_as(lambda load: f"{load} kW").replace(" (kW)", ""),
    "titles": lines("Meter export", "Exported,2024-05-06 10:00", "2024-05-06", "Meter,1234", "", HEADER, *ROWS),
    "title over a bare unit": lines("Site,North", "Timestamp,kW", *ROWS),
    "unit in title": lines("Units: kW", "time,Load", *ROWS),
    "units row": lines("time,Load", ",[kW]", *ROWS),
    "unit column": lines("time,Load,UOM", *(f"{row},kW" for row in ROWS)),
    "row numbers": lines(f",{HEADER}", *(f"{number},{row}" for number, row in enumerate(ROWS))),
    "logger": lines("TOA5,Mill", "TIMESTAMP,Load", "TS,kW", ",Avg", *ROWS),
    "footer": lines(HEADER, *ROWS, "", f"Total,{sum(LOADS)}", "Printed 2024-05-06 10:00"),
    "interruptions": lines(HEADER, *ROWS[:24], ",", "# new meter", "Subtotal,5", HEADER, *ROWS[24:]),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "newest first": lines(HEADER, *ROWS[::-1]),
    "repeated rows": lines(HEADER, *ROWS[:30], *ROWS[20:]),
    "remarks": lines(HEADER + ",remark", ROWS[0] + ',"said ""hi"",\nthen left"', *ROWS[1:]),
}


@pytest.mark.parametrize("name", SAVED)
def test_saved_otherwise(read, name):
    assert_clean(read(SAVED[name]))


@pytest.mark.parametrize(("name", "encoding"), [("Énergie é", "cp1252"), ("Нагрузка рудника за час", "cp1251")])
def test_code_pages(read, name, encoding):
    table = read(CLEAN.replace("Load", name).encode(encoding))
    assert list(table.values) == [f"{name} (kW)"]
    assert "`encoding`" in table.notes[0]


def test_accounting_negatives_and_missing_markers(read):
    table = read(lines("price", "(1.5)", "2.5-", "−3.5", "N/A", "-", "-999", "4"))
    np.testing.assert_array_equal(table.values["price"], [-1.5, -2.5, -3.5, np.nan, np.nan, np.nan, 4])


@pytest.mark.parametrize("header", [["load_kw"], []])
@pytest.mark.parametrize("mark", ".,")
def test_a_bare_column_keeps_its_order(read, header, mark):
    table = read(lines(*header, *(str(load).replace(".", mark) for load in LOADS)), decimal=None if header else mark)
    assert isinstance(table.values.index, pd.RangeIndex)
    assert table.values[find_column(table, None)].tolist() == LOADS
    assert describe(table)["start"] is None


def test_an_empty_cell_of_a_bare_column_keeps_its_place(read):
    table = read(lines("load", *map(str, LOADS[:5]), "", *map(str, LOADS[6:])))
    np.testing.assert_array_equal(table.values["load"], [*LOADS[:5], np.nan, *LOADS[6:]])


def test_months_and_hours_without_dates_are_rows_in_order(read):
    table = read(lines("month,hour_ending,load", *(f"{1 + n // 24},{1 + n % 24},{LOADS[n]}" for n in range(48))))
    assert table.values.index.equals(pd.RangeIndex(48))
    assert table.values[find_column(table, None)].tolist() == LOADS


def test_stray_text_is_reported_when_its_column_is_asked_for(read):
    rows = [f"{row},7" for row in ROWS]
    rows[10] = f"{TIMES[10]},offline,7"
    table = read(lines(HEADER + ",other", *rows))
    assert find_column(table, "other") == "other"
    with pytest.raises(InputError, match="line 12: 'offline' in column 'Load"):
        find_column(table, "load")
    assert "'offline'" in describe(table)["notes"][0]


def test_stray_text_is_not_taken_for_a_header(read):
    with pytest.raises(InputError, match="line 2: '#REF!'"):
        find_column(read(lines("load", "#REF!", "1.5", "2.5", "3.5")), "load")


def test_thousands_or_decimals_are_left_to_the_setting(read):
    text = numbers_as(lambda load: f"{int(load):,}".replace(",", "."), ";")
    with pytest.raises(InputError, match=r"line 4: '1\.000'.*`decimal`"):
        read(text)
    assert read(text, decimal=",").values.iloc[2, 0] == 1000


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        (HEADER, "no rows of numbers"),
        (CLEAN.replace(".", ","), "line 2: there are more values than the header"),
        (lines(HEADER, *ROWS[:3], '"' + ROWS[3], *ROWS[4:]), "line 5: a quotation mark"),
        (lines("12,5", "13,5"), "one number or two"),
        ("<!DOCTYPE html><html></html>", "web page"),
        ('{"hourly": {"time": [', "damaged or cut off"),
        ('{"error": true, "reason": "Bad date"}', "Bad date"),
        (bytes(range(256)), "not a text file"),
        (b"PK\x03\x04junk", "not a readable XLSX"),
        (b"PAR1junk", "damaged or cut-off Parquet"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:60], "cut-off archive"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"load.csv.*{message}"):
        read(content)


@pytest.mark.parametrize(("limit", "message"), [("MOST_BYTES", "larger than"), ("MOST_ROWS", "more than 20 rows")])
def test_limits(read, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(InputError, match=message):
        read(CLEAN)


def test_finding_columns(read):
    table = read(lines("Mill Load (kW),camp_mw,camp_kwh", "1.5,2,3"))
    for name in ("mill load", "MILL_LOAD", "mill_load_kw", "Mill Load [kW]"):
        assert find_column(table, name) == "Mill Load (kW)"
    for name, message in {"mil load (kw)": "Did you mean", "camp": "could mean", None: "3 series"}.items():
        with pytest.raises(InputError, match=message):
            find_column(table, name)


def test_description(read):
    described = describe(read(lines(HEADER, *ROWS[:3], ROWS[4]), timezone="America/Toronto"))
    assert [described[key] for key in ("format", "start", "step_minutes")] == ["csv", "2021-01-12T05:00:00Z", 60]
    figures = {"unit": "kW", "count": 4, "missing": 1, "mean": 994.25, "min": 950.5, "max": 1050.5}
    assert described["series"] == {"Load (kW)": figures}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbook_with_notes_and_hour_ending_time_cells(tmp_path):
    rows = [[t.date(), dt.timedelta(hours=t.hour + 1), load] for t, load in zip(TIMES, LOADS, strict=True)]
    data = [["Mill"], [], ["Date", "Time", "Load (kW)"], *rows]
    assert_clean(read_table([workbook(tmp_path / "a.xlsx", notes=[["Version", 2]], data=data)]))


def test_workbook_with_two_tables_needs_a_sheet(tmp_path):
    rows = [HEADER.split(","), *zip(TIMES, LOADS, strict=True)]
    path = workbook(tmp_path / "a.xlsx", mill=rows, camp=rows[:30])
    with pytest.raises(InputError, match="Set `sheet` to one of: 'mill', 'camp'"):
        read_table([path])
    assert_clean(read_table([path], Reading(sheet="Mill")))


def test_workbook_tells_stored_numbers_from_typed_ones(tmp_path):
    table = read_table([workbook(tmp_path / "a.xlsx", data=[["load"], [1.234], ["1.234,5"], ["2.000"]])])
    assert table.values["load"].tolist() == [1.234, 1234.5, 2000]


def test_parquet(tmp_path):
    pd.DataFrame({"load_kw": LOADS}, index=TIMES).to_parquet(tmp_path / "plain.parquet")
    assert_clean(read_table([tmp_path / "plain.parquet"]))
    pd.DataFrame({"load_kw": LOADS}, index=TIMES.tz_localize("Australia/Perth")).to_parquet(tmp_path / "zoned.parquet")
    assert describe(read_table([tmp_path / "zoned.parquet"]))["start"] == "2021-01-11T16:00:00Z"


@pytest.fixture
def joined(tmp_path):
    def joined(*texts):
        paths = [tmp_path / f"{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        return read_table(paths)

    return joined


def test_files_join_in_any_order_with_equal_overlaps(joined):
    assert_clean(joined(lines(HEADER.upper(), *ROWS[20:]), lines(HEADER, *ROWS[:30])))


def test_a_gap_between_files_is_missing_and_noted(joined):
    table = joined(lines(HEADER, *ROWS[:10]), lines(HEADER, *ROWS[20:]))
    assert table.values.iloc[:, 0].isna().tolist() == [False] * 10 + [True] * 10 + [False] * 28
    assert "does not continue" in table.notes[0]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (CLEAN.replace("975.5", "1"), "at 2021-01-12 01:00 one gives"),
        (CLEAN.replace("Load", "Heat"), "no series in common"),
        (lines(HEADER, *ROWS[::2]), "steps of 120 minutes"),
        (lines("Load (kW)", "1.5", "2.5"), "no dates"),
    ],
)
def test_files_that_do_not_continue_each_other(joined, other, message):
    with pytest.raises(InputError, match=message):
        joined(CLEAN, other)
