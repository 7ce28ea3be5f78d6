"""The results of a sweep, and their passage to and from disk."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from headframe.results.bundle import read_bundle, write_bundle
from headframe.results.files import SWEEP


@dataclass(frozen=True)
class Explored:
    """`tables` holds `points`, and by point the `sizes` and the `purchases`."""

    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]


def write_sweep(explored: Explored, folder: Path) -> None:
    write_bundle(explored.summary, explored.tables, folder / SWEEP, folder)


def read_sweep(folder: Path) -> Explored:
    return Explored(*read_bundle(folder / SWEEP, folder))
