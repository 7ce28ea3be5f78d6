"""Dates that are written only on the first row of their day, as merged cells leave them."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from headframe.data.readers.cells import CLOCK, DATED, gaps, matches
from headframe.data.readers.layout import Sheet
from headframe.data.readers.stamps import holds, part_column

# More rows than this for each date, and it is a date of export or of billing.
_MOST_ROWS_A_DAY = 1500
_PAST_MIDNIGHT = r"[ T](?:0?[1-9]|[12]\d):\d\d|:(?:0[1-9]|[1-5]\d)"


def dates_filled_down(sheet: Sheet) -> Sheet:
    """The sheet with those dates on every row, if another column tells the rows of a day apart."""
    sparse = [name for name, column in sheet.columns.items() if column[0].as_py() and gaps(column).mean() >= 0.5]
    full = [name for name in sheet.columns if name not in sparse]
    if not sparse or any(holds(sheet, name, DATED) for name in full):
        return sheet
    counters = [part_column(sheet, part) for part in ("hour", "period")]
    if not any(name in counters or holds(sheet, name, rf"(?i)^{CLOCK}") for name in full):
        return sheet
    parts = [part_column(sheet, part) for part in ("year", "month", "day")]
    names = [name for name in sparse if (all(parts) and name in parts) or _are_days(sheet, name)]
    columns = {name: sheet.columns[name] for name in names}
    filled = {name: pc.fill_null_forward(pc.if_else(pc.equal(one, ""), None, one)) for name, one in columns.items()}
    notes = [f"Empty cells in '{name}' took the value above them, as merged cells do." for name in names]
    return replace(sheet, columns=sheet.columns | filled, notes=sheet.notes + notes)


def _are_days(sheet: Sheet, name: str) -> bool:
    """A workbook's dates come with a time of midnight."""
    column = sheet.columns[name]
    if not re.match(DATED, column[0].as_py()) or matches(column, _PAST_MIDNIGHT).any():
        return False
    return bool((~gaps(column)).sum() * _MOST_ROWS_A_DAY >= len(sheet))
