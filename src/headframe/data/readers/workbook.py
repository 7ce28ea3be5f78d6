"""A worksheet of an XLSX workbook as a grid of cells."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from headframe.data.readers import limits
from headframe.data.readers.cells import kind
from headframe.data.readers.grid import Grid, gather
from headframe.data.readers.text import key, plain
from headframe.site.errors import InputError, suggestion

_ROWS_SAMPLED = 200
_NO_RESULT = re.compile(rb"(?:</f>|<f [^>]*/>)\s*(?:<v ?/>|<v></v>|</c>)")


def read_workbook(source: str, content: bytes, wanted: str | None, usual: str = "") -> Grid:
    """The cells of the sheet that `wanted` names, or else `usual`, or else of the only one that holds a table."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_bytes(source, sum(member.file_size for member in archive.infolist()))
            parts = (name for name in archive.namelist() if "worksheets/" in name)
            may_lack_results = any(_NO_RESULT.search(archive.read(name)) for name in parts)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which play no part here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            named = (title for title in book.sheetnames if usual and key(title) == key(usual))
            sheet = _choose(source, book.worksheets, wanted or next(named, None))
            grid = gather(f"{source}, sheet '{sheet.title}'", _rows(sheet), None, "row")
            if not may_lack_results:
                return grid
            # openpyxl gives either formulas or their results, so this takes a second reading.
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
            return replace(grid, uncalculated=_uncalculated(formulas, sheet))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(
            f"{source} is not a readable XLSX workbook. Unpack it if it is a zip archive, or save it as XLSX or CSV."
        ) from error


def _uncalculated(formulas: Any, results: Any) -> dict[int, list[int]]:
    formulas.reset_dimensions()
    found: dict[int, list[int]] = {}
    for number, rows in enumerate(zip(formulas.iter_rows(), results.iter_rows(), strict=True), start=1):
        for place, (formula, result) in enumerate(zip(*rows, strict=True)):
            # A formula whose result is "" has no value either, but is typed as text.
            if formula.data_type == "f" and result.value is None and result.data_type != "str":
                found.setdefault(place, []).append(number)
    return found


def _choose(source: str, sheets: list[Any], wanted: str | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs store a wrong size, which would cut the table short
    if wanted is not None:
        for sheet in sorted(sheets, key=lambda sheet: sheet.title != wanted):
            if key(sheet.title) == key(wanted):
                return sheet
        raise InputError(f"{source} has no sheet '{wanted}'. {suggestion(wanted, (s.title for s in sheets))}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    sizes = [_rows_with_numbers(sheet) for sheet in visible]
    # Notes and summaries are shorter than a day of hours, and much shorter than the data.
    tables = [sheet for sheet, size in zip(visible, sizes, strict=True) if size >= min(24, max(sizes) / 2)]
    if len(tables) > 1 and max(sizes):
        titles = ", ".join(f"'{sheet.title}'" for sheet in tables)
        raise InputError(f"{source} has data on several sheets. Set `sheet` to one of: {titles}.")
    return tables[0]


def _rows_with_numbers(sheet: Any) -> int:
    rows = sheet.iter_rows(max_row=_ROWS_SAMPLED, values_only=True)
    return sum(any(kind(_text(value)) == "number" for value in row[:50]) for row in rows)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells = [_cell_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _cell_text(cell: Any) -> str:
    # A cell that shows 45% stores 0.45, which a header's `(%)` would divide by a hundred again.
    if type(cell.value) in (int, float) and "%" in cell.number_format and '"' not in cell.number_format:
        return f"{cell.value * 100:.15g}%" if "\\%" not in cell.number_format else str(cell.value)
    return _text(cell.value)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dt.datetime) and value.year <= 1900:
        value = value - dt.datetime(1899, 12, 31)  # 24:00 in a time cell comes back as the first day of 1900
    if isinstance(value, dt.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", str(value)):
        return f"{value}0"  # tells it from the text 1.234, whose point may group thousands
    return plain(str(value))
