"""The formats that pvlib parses: TMY3, EPW, NSRDB and PVGIS.

pvlib expects each file exactly as published, so it is handed a tidied copy, and its failures are traced to a line.
"""

import io
import json
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from headframe.data.readers.cells import Integers, gaps
from headframe.data.readers.draft import Draft
from headframe.data.readers.grid import Grid
from headframe.data.readers.layout import Sheet, sheet_of
from headframe.data.readers.numbers import read_numbers
from headframe.data.readers.provider import HOUR, Series, header, number_after, stamps_of, title_text
from headframe.data.readers.stamps import Stamps
from headframe.data.readers.text import key
from headframe.data.units import recognised
from headframe.site.errors import InputError
from headframe.site.schema.reading import Reading

_STATION_MAST_M, _NSRDB_WIND_HEIGHT_M = 10.0, 2.0
# By the names that pvlib gives.
_UNITS = dict.fromkeys(("ghi", "dni", "dhi", "ghi_clear", "dni_clear", "dhi_clear"), "W/m2")
_UNITS |= dict.fromkeys(("poa_global", "poa_direct", "poa_sky_diffuse", "poa_ground_diffuse", "IR(h)"), "W/m2")
_UNITS |= {"temp_air": "°C", "temp_dew": "°C", "relative_humidity": "%", "wind_speed": "m/s", "P": "W"}
_UNITS |= {"wind_direction": "°", "solar_elevation": "°", "solar_zenith": "°"}
_EPW_FILL_VALUES = {"ghi": 9999, "dni": 9999, "dhi": 9999, "temp_air": 99.9, "temp_dew": 99.9, "pressure": 999_999}
_EPW_FILL_VALUES |= {"relative_humidity": 999, "wind_speed": 999, "wind_direction": 999}
_FARTHEST_SECONDS = 7e9  # from 1970; pvlib turns an empty stamp into a number far beyond
_PLANE_PARTS = ["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]


def epw(grid: Grid) -> Draft | None:
    """An EnergyPlus weather file."""
    head = grid.head(12)
    periods = next((row for row, cells in enumerate(head) if key(cells[0]) == "dataperiods"), None)
    if periods is None or key(head[0][0]) != "location":
        return None
    from pvlib.iotools import read_epw

    body = [column[periods + 1 :] for column in grid.columns[:35]]
    with _traced(grid.source, "EPW"):
        site = _line(["LOCATION", *[""] * 5, *head[0][-4:]])
        data, meta = read_epw(io.StringIO(site + "-\n" * 6 + _line(["-"] * 35) + _csv(body)))
        per_hour = int(head[periods][2])
        wall = _wall(data.index) + (np.arange(len(data)) % per_hour) * (HOUR // per_hour)
    data = data.rename(columns={"atmospheric_pressure": "pressure"})[list(_EPW_FILL_VALUES)]
    draft = _draft("epw", _sheet(grid, data, wall), wall, "start", meta["TZ"], "Pa")
    return _placed(replace(draft, fill_values=_EPW_FILL_VALUES), meta)


def tmy3(grid: Grid) -> Draft | None:
    """A typical year of the third edition."""
    head = grid.head(2)
    if len(head) < 2 or [key(cell) for cell in head[1][:2]] != ["datemmddyyyy", "timehhmm"]:
        return None
    from pvlib.iotools import read_tmy3

    with _traced(grid.source, "TMY3"):
        text = _line(["0", "", "", *head[0][-4:]]) + _csv([column[1:] for column in grid.columns[: len(head[1])]])
        data, meta = read_tmy3(io.StringIO(text))
    # pvlib moves the midnight that ends 28 February of a leap year on to 1 March.
    days = pd.to_datetime(data.iloc[:, 0], format="%m/%d/%Y")
    wall = _wall(pd.DatetimeIndex(days)) + ((_wall(data.index) - 1) % (24 * HOUR) + 1)
    data = data[[name for name in _EPW_FILL_VALUES if name in data]]
    draft = _draft("tmy3", _sheet(grid, data, wall), wall, "end", meta["TZ"], "mbar")
    return _placed(replace(draft, fill_values=dict.fromkeys(data, -9900)), meta)


def nsrdb(sheet: Sheet, settings: Reading) -> Draft | None:
    """A year or a typical year of the National Solar Radiation Database, or a file in the same SAM layout."""
    site = dict(zip(map(key, sheet.title[-2]), sheet.title[-1], strict=True)) if len(sheet.title) > 1 else {}
    zone, latitude, longitude = (
        number_after("^", site.get(name, "")) for name in ("timezone", "latitude", "longitude")
    )
    if zone is None or latitude is None or not (header(sheet, "year") and header(sheet, "hour")):
        return None
    from pvlib.iotools import psm4

    known = {key(name): name for name in [*psm4.VARIABLE_MAP, "Year", "Month", "Day", "Hour", "Minute"]}
    known |= {"tdry": "Temperature", "wspd": "Wind Speed", "pres": "Pressure"}
    columns = {"Minute": pa.repeat("30", len(sheet))} | {known.get(key(n), n): c for n, c in sheet.columns.items()}
    preamble = "Latitude,Longitude,Time Zone,Local Time Zone,Elevation\n0,0,0,0,0\n"
    with _traced(sheet.source, "NSRDB", sheet, settings):
        data, _ = psm4.read_nsrdb_psm4(io.StringIO(preamble + _line(list(columns)) + _csv(list(columns.values()))))
    wall = _wall(data.index)
    # Values centre on their stamps, but for typical years that are stamped on the hour.
    marks = "start" if data["Year"].nunique() > 2 and not data["Minute"].any() else "middle"
    data = data.drop(columns=["Year", "Month", "Day", "Hour", "Minute"])
    draft = _draft("nsrdb", _sheet(sheet, data, wall), wall, marks, zone, recognised(site.get("pressureunits", "mbar")))
    draft = _with_own_headers(draft, psm4.VARIABLE_MAP)
    height = _NSRDB_WIND_HEIGHT_M if "nsrdb" in site.get("source", "").lower() else _STATION_MAST_M
    return replace(draft, wind_height_m=height, latitude=latitude, longitude=longitude)


def pvgis(sheet: Sheet, settings: Reading) -> Draft | None:
    """An hourly series or a typical year from PVGIS, as CSV."""
    time, title = header(sheet, "time(utc)?"), title_text(sheet)
    if not (time and re.fullmatch(r"\d{8}:\d{4}", sheet.columns[time][0].as_py())):
        return None
    from pvlib.iotools import pvgis as pvlib_pvgis

    # The hourly parser takes any length, so it serves for typical years too.
    columns = {"time": sheet.columns[time], "Int": pa.repeat("0", len(sheet))}
    known = {key(name): name for name in [*pvlib_pvgis.VARIABLE_MAP, "Int"]}
    columns |= {known.get(key(name), name): column for name, column in sheet.columns.items() if name != time}
    text = "-:0\n" * 4 + _line(list(columns)) + _csv(list(columns.values()))
    with _traced(sheet.source, "PVGIS", sheet, settings, time):
        data, _ = pvlib_pvgis.read_pvgis_hourly(io.StringIO(text), pvgis_format="csv")
    horizontal = bool(re.search(r"(?im)^slope: *0(\.0*)? ", title + " ")) and not re.search("(?i)axis|tracking", title)
    site = {name: number_after(name, title) for name in ("latitude", "longitude", "irradiance time offset")}
    return _pvgis(sheet, data, horizontal, *site.values())


def pvgis_json(source: str, reply: dict[str, Any], settings: Reading) -> Draft:
    """The same as JSON."""
    from pvlib.iotools import read_pvgis_hourly

    rows = reply["outputs"].get("hourly") or reply["outputs"]["tmy_hourly"]
    rows = [{"Int": 0} | {name.removesuffix("(UTC)"): value for name, value in row.items()} for row in rows]
    sheet = sheet_of(source, {name: [row.get(name) for row in rows] for name in rows[0]})
    tidied = {"meta": {"inputs": {}}, "inputs": {}, "outputs": {"hourly": rows}}
    with _traced(source, "PVGIS", sheet, settings, "time"):
        data, _ = read_pvgis_hourly(io.StringIO(json.dumps(tidied)), pvgis_format="json")
    site, mounting = reply["inputs"]["location"], reply["inputs"].get("mounting_system", {})
    horizontal = "fixed" in mounting and mounting["fixed"]["slope"]["value"] == 0
    return _pvgis(sheet, data, horizontal, site["latitude"], site["longitude"], site.get("irradiance_time_offset"))


def _pvgis(
    sheet: Sheet,
    data: pd.DataFrame,
    horizontal: bool,
    latitude: float | None,
    longitude: float | None,
    offset_hours: float | None,
) -> Draft:
    from pvlib.iotools.pvgis import VARIABLE_MAP

    notes = []
    if all(part in data for part in _PLANE_PARTS):
        with _traced(sheet.source, "PVGIS", sheet, Reading(), header(sheet, "time(utc)?")):
            data["poa_global"] = data[_PLANE_PARTS].astype(float).sum(axis=1, skipna=False)
    if horizontal:
        level = {"poa_global": "ghi", "poa_sky_diffuse": "dhi"}
        data, names = data.rename(columns=level), {own: level.get(name, name) for own, name in VARIABLE_MAP.items()}
    else:
        names = VARIABLE_MAP
        if "poa_global" in data:
            notes.append("Irradiance is on a tilted or tracking plane, so there is no ghi. Ask PVGIS for a slope of 0.")
    names = {own: name for own, name in names.items() if header(sheet, key(own)) or name == "poa_global"}
    wall = _wall(data.index)
    # Irradiance centres on the stamp plus any offset; a typical year that gives no offset is stamped at the start.
    marks = "start" if offset_hours is None and not (wall % HOUR).any() else "middle"
    wall = (wall + round((offset_hours or 0) * HOUR) + 150) // 300 * 300
    draft = _draft("pvgis", _sheet(sheet, data.drop(columns="Int"), wall), wall, marks, 0, "Pa")
    return replace(_with_own_headers(draft, names), latitude=latitude, longitude=longitude, notes=notes)


@contextmanager
def _traced(
    source: str, name: str, sheet: Sheet | None = None, settings: Reading | None = None, time: str | None = None
) -> Iterator[None]:
    """Turn a failure of pvlib into a message, with the line at fault where there is a sheet to find it in."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about columns of mixed types, which are reported cell by cell later
            yield
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError) as error:
        if sheet is not None and settings is not None:
            used = stamps_of(sheet, settings, time).columns
            for fault in read_numbers(sheet, [n for n in sheet.columns if n not in used], None).faults.values():
                raise InputError(fault) from None
        raise InputError(f"{source} begins like a {name} file, but is damaged or cut off. Get it again.") from error


def _line(cells: list[str]) -> str:
    return ",".join(cell.replace(",", ".") for cell in cells) + "\n"


def _csv(columns: list[pa.Array]) -> str:
    cells = [pc.if_else(pa.array(gaps(c)), "nan", pc.replace_substring(c, ",", ".")) for c in columns]
    return "\n".join(pc.binary_join_element_wise(*cells, ",").to_pylist()).replace('"', "'") + "\n"


def _wall(index: pd.DatetimeIndex) -> Integers:
    return index.tz_localize(None).as_unit("s").asi8


def _sheet(origin: Grid | Sheet, data: pd.DataFrame, wall: Integers) -> Sheet:
    """pvlib's frame as a sheet with the lines of the file, so that stray text in it is found as in any other."""
    if not len(data):
        raise InputError(f"{origin.source} has a header but no rows. Get it again.")
    lines = origin.lines[-len(data) :]
    if (undated := np.abs(wall.astype(float)) > _FARTHEST_SECONDS).any():
        raise InputError(f"{origin.source}, {origin.place} {lines[np.argmax(undated)]}: the date is missing or wrong.")
    columns = {"time": pa.array(wall.astype("datetime64[s]"))}
    columns |= {
        name: pa.array(values) if values.dtype.kind in "if" else values.tolist() for name, values in data.items()
    }
    return replace(sheet_of(origin.source, columns), lines=lines, place=origin.place)


def _draft(name: str, sheet: Sheet, wall: Integers, marks: str, zone_hours: float, pressure_unit: str | None) -> Draft:
    units = _UNITS | {"pressure": pressure_unit}
    series: Series = {column: (column, units.get(column)) for column in sheet.columns if column != "time"}
    stamps = Stamps(wall, ["time"], marks, zone_hours * HOUR, step=HOUR if len(wall) == 1 else None)
    return Draft(name, sheet, stamps, series, wind_height_m=_STATION_MAST_M)


def _placed(draft: Draft, meta: Mapping[str, Any]) -> Draft:
    return replace(draft, latitude=meta["latitude"], longitude=meta["longitude"])


def _with_own_headers(draft: Draft, names: Mapping[str, str]) -> Draft:
    """Give the columns back the provider's headers, by which users know them; only the standard names replace them."""
    own = {name: provider_name for provider_name, name in names.items()}
    standard = {"ghi", "dni", "dhi", "temp_air", "wind_speed", "pressure"}
    series = {
        own.get(name, name): (name if name in standard else own.get(name, name), unit)
        for name, (_, unit) in (draft.series or {}).items()
    }
    columns = {own.get(name, name): column for name, column in draft.sheet.columns.items()}
    return replace(draft, sheet=replace(draft.sheet, columns=columns), series=series)
