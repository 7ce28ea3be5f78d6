"""Lay every series that a site uses on its calendar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from headframe.data.read import find_column, read_table
from headframe.site.calendar import series_index, step_starts
from headframe.site.schema.series import DataSettings
from headframe.site.uses import Use


@dataclass(frozen=True)
class CleanData:
    """A site's series on its calendar, and all that was done to them or looks wrong."""

    series: pd.DataFrame
    quality: pd.DataFrame


def clean_series(settings: DataSettings, uses: Sequence[Use], files: Mapping[str, Sequence[Path]]) -> CleanData:
    """Read and clean the series that `uses` name."""
    columns = {}
    for name in dict.fromkeys(use.series for use in uses if settings.provides(use.series)):
        entry = settings.series.get(name)
        if entry and entry.values is not None:
            values = pd.Series(entry.values, dtype=float)
        else:
            source = entry or settings.weather
            assert source is not None
            table = read_table(files[f"series.{name}" if entry else "weather"], source, settings.timezone)
            values = table.values[find_column(table, entry.column if entry else name)]
            if isinstance(values.index, pd.DatetimeIndex) and settings.year and not table.typical_year:
                values = values.reindex(step_starts(settings))
        columns[name] = values.to_numpy() * entry.scale + entry.add if entry else values.to_numpy()
    series = pd.DataFrame(columns, index=series_index(settings))
    series.attrs = {"wind_height_m": {}, "units": {use.series: use.unit for use in uses if use.series in columns}}
    quality = pd.DataFrame(columns=["series", "kind", "severity", "start", "end", "steps", "message", "case"])
    return CleanData(series, quality)
