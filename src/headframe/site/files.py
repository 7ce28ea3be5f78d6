"""Find the data files that a site names."""

import glob
from importlib.util import find_spec
from pathlib import Path

from headframe.site.errors import KeyFault, KeyPath, suggestion
from headframe.site.schema.series import WEATHER_UNITS, Source, Weather
from headframe.site.schema.site import Site
from headframe.site.uses import series_uses

_EXAMPLES = {"sand_point": "703165TY.csv", "greensboro": "723170TYA.CSV"}


def sources_in_use(site: Site) -> dict[KeyPath, Source]:
    """The entries of `series` that something uses, and `weather` if something uses it."""
    used = {use.series for use in series_uses(site)}
    sources: dict[KeyPath, Source] = {("series", name): entry for name, entry in site.series.items() if name in used}
    if site.weather and used & (WEATHER_UNITS.keys() - site.series.keys()):
        sources["weather",] = site.weather
    return sources


def local_files(source: Source, folder: Path) -> list[Path]:
    """The files of a source that is not fetched, with patterns expanded."""
    if isinstance(source, Weather) and source.example:
        # Found without importing pvlib, which takes a second.
        pvlib = find_spec("pvlib")
        assert pvlib is not None and pvlib.origin is not None
        return [Path(pvlib.origin).parent / "data" / _EXAMPLES[source.example]]
    return [path for pattern in source.file or () for path in _matches(pattern, folder)]


def _matches(pattern: str, folder: Path) -> list[Path]:
    pattern = pattern.replace("\\", "/")
    path = folder / pattern
    try:
        if path.is_file():
            return [path]
        if path.is_dir():
            pattern = f"{glob.escape(pattern)}/*"
        names = glob.glob(pattern, root_dir=folder)  # noqa: PTH207 (Path.glob refuses absolute patterns)
        # Excel keeps a lock file named ~$... beside an open workbook.
        found = [folder / name for name in sorted(names) if not Path(name).name.startswith("~$")]
        if found := [match for match in found if match.is_file()]:
            return found
        beside = [entry.name for entry in sorted(path.parent.iterdir())]
    except (OSError, ValueError):
        beside = []
    hint = suggestion(path.name, beside)
    hint = hint if hint.startswith("Did") else "Paths are relative to the site file."
    raise KeyFault(("file",), f"no file matches {path}. {hint}")
