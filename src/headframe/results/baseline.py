"""Find a scenario's comparison with business as usual, and the results that it was compared with."""

import json
from pathlib import Path
from typing import Any

from headframe.results.files import COMPARISON, NOTHING_NEW
from headframe.results.store import Results, read_results


def read_comparison(folder: Path) -> dict[str, Any] | None:
    """None if the scenario whose results are in `folder` has not been compared."""
    path = folder / COMPARISON
    return json.loads(path.read_text("utf-8")) if path.is_file() else None


def baseline_results(folder: Path) -> Results | None:
    """Business as usual for the scenario in `folder`. None if it is that itself, or has not been compared."""
    comparison = read_comparison(folder)
    if comparison is None or comparison["annual_saving"] is None:
        return None
    if comparison["chosen"] == NOTHING_NEW:
        return read_results(folder / NOTHING_NEW)
    return read_results(folder.parent / comparison["business_as_usual"])
