"""The results of a reliability study: their tables, and their passage to and from disk."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from headframe.disk import write_whole
from headframe.results.files import FORMAT, RELIABILITY, RELIABILITY_DETAILS

OWN_DESIGN, WITH_FAILURES = "design", "design with failures"


@dataclass(frozen=True)
class Judged:
    """`details` holds the tables `sizes`, `events` and `weather`."""

    table: pd.DataFrame  # a row for each design
    summary: dict[str, Any]
    details: dict[str, pd.DataFrame]


def write_reliability(judged: Judged, folder: Path) -> None:
    """Into a scenario's folder. The main table comes last, so that a study which has one is whole."""
    details = folder / RELIABILITY_DETAILS
    (folder / RELIABILITY).unlink(missing_ok=True)
    shutil.rmtree(details, ignore_errors=True)
    details.mkdir(parents=True)
    for name, table in judged.details.items():
        table.to_parquet(details / f"{name}.parquet", index=False)
    text = json.dumps({"format": FORMAT, **judged.summary}, indent=2, allow_nan=False, ensure_ascii=False)
    (details / "summary.json").write_text(text + "\n", "utf-8")
    write_whole(folder / RELIABILITY, judged.table.to_parquet(index=False))


def read_reliability(folder: Path) -> Judged:
    details = folder / RELIABILITY_DETAILS
    tables = {path.stem: pd.read_parquet(path) for path in sorted(details.glob("*.parquet"))}
    return Judged(
        pd.read_parquet(folder / RELIABILITY), json.loads((details / "summary.json").read_text("utf-8")), tables
    )
