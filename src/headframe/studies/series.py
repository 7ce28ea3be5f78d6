"""The cleaning stage: from data files and fetched replies to series on the site's calendar."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from headframe.data.clean import clean_series
from headframe.data.fetch.store import attribution, reply_files
from headframe.site.schema.series import DataSettings
from headframe.site.uses import Use
from headframe.studies.handover import write_tables

_log = logging.getLogger(__name__)
_MOST_WARNINGS_SHOWN = 5


def series_tables(
    settings: DataSettings, uses: Sequence[Use], files: Mapping[str, Sequence[str]], manifests: Mapping[str, str]
) -> dict[str, pd.DataFrame]:
    """The tables `series`, `data_quality` and `data_sources`. Both mappings are keyed by the source's key path."""
    paths = {source: [Path(name) for name in names] for source, names in files.items()}
    paths |= {source: reply_files(Path(manifest)) for source, manifest in manifests.items()}
    cleaned = clean_series(settings, uses, paths)
    warnings = cleaned.quality[cleaned.quality["severity"] == "warning"]
    for number, row in enumerate(warnings.itertuples()):
        level = logging.WARNING if number < _MOST_WARNINGS_SHOWN else logging.DEBUG
        _log.log(level, "warning on %s: %s", row.series, row.message)
    credits = [(source, attribution(Path(manifest))) for source, manifest in manifests.items()]
    return {
        "series": cleaned.series,
        "data_quality": cleaned.quality,
        "data_sources": pd.DataFrame(credits, columns=["source", "attribution"], dtype="str"),
    }


def write_series(
    settings: DataSettings,
    uses: Sequence[Use],
    files: Mapping[str, Sequence[str]],
    manifests: Mapping[str, str],
    folder: Path,
) -> None:
    write_tables(series_tables(settings, uses, files, manifests), folder)
