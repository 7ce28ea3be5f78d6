"""Find a scenario's comparison with business as usual, and the results that it was compared with."""

from pathlib import Path
from typing import Any

from headframe.results.bundle import read_summary
from headframe.results.files import COMPARISON, NOTHING_NEW
from headframe.results.staged import read_any, read_part
from headframe.results.store import Results, read_results
from headframe.site.schema.staging import ONLY


def read_comparison(folder: Path) -> dict[str, Any] | None:
    """None if the scenario whose results are in `folder` has not been compared."""
    path = folder / COMPARISON
    return read_summary(path) if path.is_file() else None


def baseline_results(folder: Path, period: str = ONLY, case: str = ONLY) -> Results | None:
    """Business as usual for the scenario in `folder`. None if it is that itself, or has not been compared.

    Where business as usual has periods or cases, this is its part of the same names, or None if it has no such part.
    """
    comparison = read_comparison(folder)
    if comparison is None or comparison["annual_saving"] is None:
        return None
    if comparison["chosen"] == NOTHING_NEW:
        return read_results(folder / NOTHING_NEW)
    other = folder.parent / comparison["business_as_usual"]
    if isinstance(usual := read_any(other), Results):
        return usual
    alike = (part for part in usual.staging.parts if part.period in (ONLY, period) and part.case in (ONLY, case))
    return next((read_part(other, part.period, part.case) for part in alike), None)
