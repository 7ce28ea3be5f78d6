"""The results of a production schedule, and their passage to and from disk."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from headframe.disk import write_whole
from headframe.results.files import FORMAT, SCHEDULE, SCHEDULE_TABLES

LINKED = "linked"  # the variant that was priced at the supply's marginal costs


@dataclass(frozen=True)
class Scheduled:
    """Each table has a `variant` column."""

    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]


def write_schedule(scheduled: Scheduled, folder: Path) -> None:
    """Into a scenario's folder. The summary comes last, so that a schedule which has one is whole."""
    (folder / SCHEDULE).unlink(missing_ok=True)
    shutil.rmtree(folder / SCHEDULE_TABLES, ignore_errors=True)
    (folder / SCHEDULE_TABLES).mkdir(parents=True)
    for name, table in scheduled.tables.items():
        table.to_parquet(folder / SCHEDULE_TABLES / f"{name}.parquet", index=False)
    text = json.dumps({"format": FORMAT, **scheduled.summary}, indent=2, allow_nan=False, ensure_ascii=False)
    write_whole(folder / SCHEDULE, text.encode() + b"\n")


def read_schedule(folder: Path) -> Scheduled:
    tables = {path.stem: pd.read_parquet(path) for path in sorted((folder / SCHEDULE_TABLES).glob("*.parquet"))}
    return Scheduled(json.loads((folder / SCHEDULE).read_text("utf-8")), tables)
