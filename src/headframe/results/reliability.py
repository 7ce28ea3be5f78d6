"""The results of a reliability study: their tables, and their passage to and from disk."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from headframe.disk import write_whole
from headframe.results.bundle import read_bundle, write_bundle
from headframe.results.files import RELIABILITY, RELIABILITY_DETAILS, SUMMARY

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
    write_bundle(judged.summary, judged.details, details / SUMMARY, details)
    write_whole(folder / RELIABILITY, judged.table.to_parquet(index=False))


def read_reliability(folder: Path) -> Judged:
    details = folder / RELIABILITY_DETAILS
    return Judged(pd.read_parquet(folder / RELIABILITY), *read_bundle(details / SUMMARY, details))
