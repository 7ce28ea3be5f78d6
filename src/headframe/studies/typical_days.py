"""The typical-day stage."""

from collections.abc import Sequence
from pathlib import Path

from headframe.site.schema.design import DaySelection
from headframe.site.schema.timing import Timing
from headframe.site.uses import Use
from headframe.studies.handover import read_tables
from headframe.timegrid.typical_days import choose_typical_days


def write_typical_days(
    timing: Timing,
    selection: DaySelection,
    uses: Sequence[Use],
    forced: Sequence[tuple[str, int]],
    inputs: Path,
    folder: Path,
) -> None:
    choose_typical_days(read_tables(inputs)["series"], timing, selection, uses, forced).write(folder)
