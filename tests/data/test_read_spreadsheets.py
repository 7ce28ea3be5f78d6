"""What spreadsheets leave in a file: merged dates, formulas with no result, and monthly summaries."""

import openpyxl
import pandas as pd
import pytest

from headframe.data.read import find_column, read_table
from headframe.site.errors import InputError

TIMES = pd.date_range("2021-01-12", periods=48, freq="h")


def read(path, rows):
    if path.suffix == ".csv":
        path.write_text("".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    return read_table([path])


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("days", [2, 26, 40])
@pytest.mark.parametrize(
    ("header", "spell"), [("Hour", lambda time: time.hour + 1), ("From", lambda time: time.time())]
)
def test_a_date_on_the_first_row_of_each_day_is_filled_down(tmp_path, name, days, header, spell):
    times = pd.date_range("2021-01-12", periods=24 * days, freq="h")
    rows = [[None if time.hour else time.date(), spell(time), 900 + row] for row, time in enumerate(times)]
    table = read(tmp_path / name, [["Mill"], [], ["Date", header, "Load (kW)"], *rows])
    assert list(table.values.index) == list(times)
    assert table.values["Load (kW)"].tolist() == [row[2] for row in rows]
    assert any("merged cells" in note for note in table.notes)


def test_merged_years_months_and_days_are_filled_down(tmp_path):
    rows = [[None, None, None if time.hour else time.day, time.hour, 5] for time in TIMES]
    rows[0][:2] = 2021, 1
    assert list(read(tmp_path / "a.csv", [["Year", "Month", "Day", "Hour", "Load"], *rows]).values.index) == list(TIMES)


@pytest.mark.parametrize(
    "row",
    [
        lambda time: [time, "=1+2"],
        lambda time: ["=A1+1/24", 5],
        lambda time: [time if time == TIMES[0] else "=A2+1/24", 5],
        lambda time: ["=A1+1/24", "=1+2"],
    ],
)
def test_formulas_with_no_result_are_named_as_the_cause(tmp_path, row):
    with pytest.raises(InputError, match=r"row [23].*formulas were saved without their results"):
        read(tmp_path / "a.xlsx", [["time", "Load (kW)"], *map(row, TIMES)])


def test_such_formulas_spoil_only_their_own_column_and_not_as_a_total(tmp_path):
    rows = [["time", "load", "cost"], *([time, 5, "=B2*2"] for time in TIMES), ["Total", "=SUM(B2:B49)"]]
    table = read(tmp_path / "a.xlsx", rows)
    assert table.values[find_column(table, "load")].sum() == 240
    with pytest.raises(InputError, match="row 2: in column 'cost', formulas"):
        find_column(table, "cost")


def test_twelve_months_lose_their_stamps_with_a_note(tmp_path):
    table = read(tmp_path / "a.csv", [["time", "load"], *([f"2021-{month:02}-01T00:00", 5] for month in range(1, 13))])
    assert "12 months of a year" in table.notes[0]
