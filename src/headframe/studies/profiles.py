"""The profile stage: add PV, wind and loads to the cleaned series."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from headframe.profiles.build import build_profiles
from headframe.site.errors import InputError, dotted
from headframe.site.schema.profiles import ProfileSettings
from headframe.site.uses import Use
from headframe.studies.handover import read_tables, write_tables


def with_profiles(
    settings: ProfileSettings, uses: Sequence[Use], tables: dict[str, pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    """The cleaning stage's tables, with the profiles among the series and their summaries added."""
    profiles = build_profiles(settings, tables["series"])
    for use in uses:
        if use.series in settings.profiles:
            least, most = profiles.series[use.series].agg(["min", "max"])
            if not use.low <= least <= most <= use.high:
                raise InputError(
                    f"profiles.{use.series} runs from {least:g} to {most:g}, but {dotted(use.path)} needs values from "
                    f"{use.low:g} to {use.high:g}. Change the profile."
                )
    return {**tables, "series": profiles.series, **profiles.tables}


def write_profiles(settings: ProfileSettings, uses: Sequence[Use], cleaned: Path, folder: Path) -> None:
    write_tables(with_profiles(settings, uses, read_tables(cleaned)), folder)
