"""The results of a production schedule, and their passage to and from disk."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from headframe.results.bundle import read_bundle, write_bundle
from headframe.results.files import SCHEDULE, SCHEDULE_TABLES

LINKED = "linked"  # the variant that was priced at the supply's marginal costs


@dataclass(frozen=True)
class Scheduled:
    """Each table has a `variant` column."""

    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]


def write_schedule(scheduled: Scheduled, folder: Path) -> None:
    """Into a scenario's folder."""
    write_bundle(scheduled.summary, scheduled.tables, folder / SCHEDULE, folder / SCHEDULE_TABLES)


def read_schedule(folder: Path) -> Scheduled:
    return Scheduled(*read_bundle(folder / SCHEDULE, folder / SCHEDULE_TABLES))
