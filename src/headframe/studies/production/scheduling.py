"""The job that schedules one variant of a mine."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast

from headframe.schedule.search import best_schedule
from headframe.site.schema.schedule import Variant
from headframe.studies.handover import write_tables
from headframe.studies.production.handover import as_tables, open_mine


def write_variant(settings: Mapping[str, str], folder: Path, threads: int) -> None:
    mine = open_mine(settings)
    keys, project = mine.keys, mine.project(cast(Variant, settings["variant"]))
    write_tables(as_tables(best_schedule(project, keys.gap, keys.effort, keys.seed, threads)), folder)
