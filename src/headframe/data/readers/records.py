"""A table with no time axis, such as a planner's list of activities, whose columns are known by their names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from headframe.data.readers.cells import Floats, gaps, kind
from headframe.data.readers.grid import UNCALCULATED, Grid, split_text
from headframe.data.readers.layout import Sheet
from headframe.data.readers.numbers import read_numbers
from headframe.data.readers.text import decode, key, load
from headframe.data.readers.workbook import read_workbook
from headframe.site.errors import InputError, suggestion
from headframe.site.schema.schedule import TableFile

_MOST_TITLE_ROWS = 50
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_NOT_DATA = re.compile(r"(?i)(?:grand |sub-?)?totals?:?|sum|summe|#(?: .*)?|//.*|[-=_*]{3,}")


@dataclass(frozen=True)
class Column:
    """`units` has the factor for each unit that a header may name. If it is empty, any is taken to be right."""

    aliases: tuple[str, ...] = ()
    is_needed: bool = False
    units: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Records:
    """The sheet holds the columns that were found, under our names for them."""

    sheet: Sheet
    columns: Mapping[str, Column]
    decimal: str | None

    def __contains__(self, name: str) -> bool:
        return name in self.sheet.columns

    def refuse(self, rows: np.ndarray, name: str, problem: str) -> None:
        for row in np.flatnonzero(rows)[:1]:
            raise InputError(f"{self.sheet.at(row)}: {self.sheet.cell(name, row)} in column '{name}' {problem}")

    def texts(self, name: str) -> list[str]:
        """Empty where the column is absent. A spreadsheet's 101.0 is 101."""
        if name not in self:
            return [""] * len(self.sheet)
        cells = zip(self.sheet.columns[name].to_pylist(), gaps(self.sheet.columns[name]), strict=True)
        return ["" if is_gap else re.sub(r"^'?(\d+)(?:\.0)?$", r"\1", cell) for cell, is_gap in cells]

    def numbers(self, least: Mapping[str, float]) -> dict[str, Floats]:
        """The named columns, which may not go below the given values. Gaps and absent columns are NaN."""
        read = read_numbers(self.sheet, [name for name in least if name in self], self.decimal)
        for fault in (
            {name: text for name, text in self.sheet.uncalculated.items() if name in least} | read.faults
        ).values():
            raise InputError(fault)
        values = {name: np.full(len(self.sheet), np.nan) for name in least}
        for name, found in read.values.items():
            values[name] = found * self._factor(name, read.units.get(name) or self.sheet.units.get(name))
            self.refuse(np.isnan(found) & self.columns[name].is_needed, name, "is no number. Give one.")
            self.refuse(values[name] < least[name], name, f"is too low. Give at least {least[name]:g}.")
        return values

    def _factor(self, name: str, unit: str | None) -> float:
        known = self.columns[name].units
        if not known or not unit:
            return 1
        for pattern, factor in known.items():
            if re.fullmatch(pattern, unit.strip(), re.IGNORECASE):
                return factor
        raise InputError(f"{self.sheet.source}: the unit '{unit}' of column '{name}' is not known. Convert the column.")


def read_records(path: Path, title: str, table: TableFile, columns: Mapping[str, Column]) -> Records:
    """`title` is the sheet to look for in a workbook that has several. The first column names each row."""
    source, content = str(path), load(path)
    for name in table.columns.keys() - columns.keys():
        raise InputError(f"schedule.{title}.columns: '{name}' is none of our columns. {suggestion(name, columns)}")
    if content.startswith(b"PK\x03\x04"):
        grid = read_workbook(source, content, table.sheet, title)
    else:
        grid = split_text(source, decode(source, content, None)[0], table.decimal)
    spellings = {
        name: [table.columns[name]] if name in table.columns else [name, *one.aliases] for name, one in columns.items()
    }
    candidates = [_places(cells, spellings) for cells in grid.head(_MOST_TITLE_ROWS)] or [{}]
    row = max(range(len(candidates)), key=lambda number: len(candidates[number]))
    places, headers = candidates[row], grid.row(row) if len(grid) else []
    for name in (
        name for name, one in columns.items() if (one.is_needed or name in table.columns) and name not in places
    ):
        raise InputError(
            f"{grid.source} has no column '{spellings[name][0]}', but has: {', '.join(headers[:15]) or 'nothing'}. "
            f"Add it, or give its header under schedule.{title}.columns."
        )
    for name in (name for name, found in places.items() if len(found) > 1):
        raise InputError(f"{grid.source} has two columns '{headers[places[name][0]]}'. Remove or rename one.")
    return Records(_body(grid, row, {name: found[0] for name, found in places.items()}), columns, table.decimal)


def _places(headers: Sequence[str], spellings: Mapping[str, Sequence[str]]) -> dict[str, list[int]]:
    """Each column takes the first of its spellings that is there, with or without a unit in brackets."""
    forms = [{key(header), key(parts[1] if (parts := _BRACKETS.fullmatch(header)) else header)} for header in headers]
    places: dict[str, list[int]] = {}
    for name, words in spellings.items():
        for word in words:
            if name not in places and (found := [at for at, own in enumerate(forms) if key(word) in own]):
                places[name] = found
    return places


def _body(grid: Grid, row: int, places: Mapping[str, int]) -> Sheet:
    """Without a row of units, repeats of the header, totals, comments, and notes at the foot."""
    headers, rows = grid.row(row), [grid.row(number) for number in range(row + 1, len(grid))]
    units = {name: parts[2] for name, at in places.items() if (parts := _BRACKETS.fullmatch(headers[at]))}
    is_data = np.array(
        [cells != headers and not _NOT_DATA.fullmatch(next(filter(None, cells), "#")) for cells in rows], dtype=bool
    )
    naming = next(iter(places.values()))
    if rows and kind((rows[0] + [""] * naming)[naming]) == "gap" and all(kind(cell) != "number" for cell in rows[0]):
        units |= {name: rows[0][at].strip("()[]- ") for name, at in places.items() if at < len(rows[0])}
        is_data[0] = False
    for number in reversed(range(len(rows))):
        if is_data[number] and (len(rows[number]) > 1 or " " not in rows[number][0]):
            break
        is_data[number] = False
    sheet = Sheet(
        grid.source,
        {name: grid.columns[at][row + 1 :] for name, at in places.items()},
        grid.lines[row + 1 :],
        grid.separator,
        grid.place,
        units,
    )
    for number in (number for number, cells in enumerate(rows) if is_data[number] and grid.separator):
        if len(rows[number]) > len(headers) and grid.separator == ",":
            raise InputError(
                f"{sheet.at(number)}: there are more values than the header has names. Name every column, and put "
                "values that hold commas in quotation marks."
            )
    sheet = sheet.keep(is_data)
    pending = {name: np.intersect1d(grid.uncalculated.get(at, []), sheet.lines) for name, at in places.items()}
    faults = {
        name: f"{grid.source}, row {at[0]:.0f}: in column '{name}', {UNCALCULATED}"
        for name, at in pending.items()
        if len(at)
    }
    return replace(sheet, uncalculated=faults)
