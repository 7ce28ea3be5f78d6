"""What the text of a cell looks like: a number, a stamp, a gap or a word."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from headframe.arrays import Flags

MISSING = (
    *("", "-", "--", "---", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none"),
    *("nd", "n/e", "n/d", "missing", "no data"),
)
# The starts of month names in English, French, Spanish, Portuguese and German.
MONTHS = (
    "jan|ene",
    "feb|f[eé]v",
    "mar|mär|mrz",
    "apr|avr|abr",
    "may|mai",
    "jun|juin",
    "jul|juil",
    "aug|ao[uû]|ago",
    "sep|set",
    "oct|okt|out",
    "nov",
    "d[eé]c|dic|dez",
)
WEEKDAY = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mer|mi[eét]|jeu|jue|ven|vie|s[aá][bm]|di[em]|do[mn]|fre|son)[a-zé]*"
    r"|mo|di|mi|do|fr|sa|so)"
)
# These patterns are written so that both `re` and Arrow accept them.
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-zéû]*\.?"
CLOCK = r"\d{1,2}(?:(?::| ?h ?)\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\.?)?| ?[ap]\.?m\.?)"
DATE = (
    r"(?:\d{1,4}(?:[-/]|\. ?|[年년] ?)\d{1,2}(?:[-/]|\. ?|[月월] ?)\d{1,4}|\d{4} \d\d \d\d|\d\d \d\d \d{4} \d\d?:"
    rf"|\d{{1,4}}(?:st|nd|rd|th|er)?[-/. ]*(?:de )?{_MONTH}[-/., ]*(?:de )?\d|{_MONTH}[-/ ]*\d{{1,2}}[a-z]*[-/, ]+\d"
    r"|(?:19|20)\d{6}[t:_ -]\d)"
)
DATED = rf"(?i)^'?(?:{CLOCK},? +)?(?:{WEEKDAY}[., ]+)?{DATE}"
STAMP = rf"{DATED}|^(?:\d\d?/\d\d? +)?{CLOCK}"
# Digits, with whatever a spreadsheet may put around them: a sign, brackets, a currency or a unit.
NUMBER = r"^[-+(']? ?(?:[A-Z]{0,2}[$€£] ?|[A-Z]{3} )?-?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?[-)]? ?(?:[^\d\s;|,]\S{0,7})?$"


def kind(cell: str) -> str:
    """One of `gap`, `stamp`, `number` and `word`."""
    if cell.lower() in MISSING:
        return "gap"
    if re.match(STAMP, cell):
        return "stamp"
    return "number" if re.match(NUMBER, cell) else "word"


def matches(column: pa.Array, pattern: str) -> Flags:
    """Which cells hold the pattern."""
    return pc.match_substring_regex(column, pattern).to_numpy(zero_copy_only=False)


def gaps(column: pa.Array) -> Flags:
    """Which cells are empty or hold a usual marker of a missing value."""
    return pc.is_in(pc.ascii_lower(column), value_set=pa.array(MISSING)).to_numpy(zero_copy_only=False)


def spread(column: pa.Array, count: int = 40) -> list[str]:
    """A few cells from all along a column."""
    return column.take(np.unique(np.linspace(0, len(column) - 1, count).astype(int))).to_pylist()


def quoted(cell: str) -> str:
    """A cell as a message shows it."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")
