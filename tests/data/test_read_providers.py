"""Each provider's layout, clock and units, on small files written here."""

import json
from pathlib import Path

import pandas as pd
import pvlib
import pytest

from headframe.data.read import describe, find_column, read_table
from headframe.site.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(*contents, zone=None):
        paths = [tmp_path / f"reply{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")
        return read_table(paths, site_timezone=zone)

    return read


HOEP = "\\\\Prices,,\nDate,Hour,HOEP\n2025-04-30,23,10\n2025-04-30,24,-5\n"
DAY_AHEAD = (
    '<Document xmlns="urn:test"><DeliveryDate>2025-05-01</DeliveryDate><HourlyPriceComponents>'
    "<PricingHour>1</PricingHour><ZonalPrice>40</ZonalPrice></HourlyPriceComponents></Document>"
)
REAL_TIME = (
    "<Document><DeliveryDate>2025-05-01</DeliveryDate><DeliveryHour>2</DeliveryHour>"
    "<ZonalPrice><Interval>1</Interval><LmpCap>7</LmpCap></ZonalPrice>"
    "<AveragePrice><LmpCap>99</LmpCap></AveragePrice></Document>"
)
NSRDB = (
    "Source,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,20,80,5.5,5.5\n"
    "Year,Month,Day,Hour,Minute,GHI,Pressure\n2019,6,1,12,30,800,950\n2019,6,1,13,30,700,951\n"
)
PVGIS = (
    "Latitude (decimal degrees):\t-30.7\nLongitude (decimal degrees):\t121.5\n\nSlope: {} deg.\n"
    "time,Gb(i),Gd(i),Gr(i),T2m,Int\n20200601:0330,400,100,0,15,0\n20200601:0430,450,90,0,16,0\n\nT2m: air\n"
)


def geomet(*hours):
    rows = [
        {"UTC_DATE": f"2020-07-01T{hour:02}:00:00", "TEMP": hour, "WIND_SPEED": 18, "TEMP_FLAG": None} for hour in hours
    ]
    return {"features": [{"geometry": {"coordinates": [-81, 46]}, "properties": row} for row in rows]}


def epw_row(hour, ghi):
    return ",".join(map(str, [2005, 6, 1, hour, 0, "?", 10, 5, 70, 99000, 0, 0, 0, ghi, *[0] * 7, 4, *[0] * 13]))


NAN = float("nan")
# The content, its format, the start of its first interval, and its series.
CASES = {
    "ieso price": (HOEP, "ieso", "2025-05-01T03:00", {"price": [10, -5]}),
    "ieso demand": (
        '\\\\Demand,,,\nDate,Hour,Ontario Demand,Northeast\n2012-07-01,1,"15,000",900\n2012-07-01,2,14000,800\n',
        "ieso",
        "2012-07-01T05:00",
        {"demand": [15000, 14000], "Northeast": [900, 800]},
    ),
    "ieso day ahead": (DAY_AHEAD, "ieso", "2025-05-01T05:00", {"price": [40]}),
    "ieso real time": (REAL_TIME, "ieso", "2025-05-01T06:00", {"price": [7]}),
    "aemo": (
        "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP\nSA1,2023/01/01 10:05:00,900,-999\nSA1,2023/01/01 10:10:00,910,30\n",
        "aemo",
        "2023-01-01T00:00",
        {"price": [-999, 30], "demand": [900, 910]},
    ),
    "entsoe": (
        "MTU (CET/CEST),Day-ahead Price [EUR/MWh]\n28.03.2021 01:00 - 28.03.2021 02:00,1.5\n"
        "28.03.2021 02:00 - 28.03.2021 03:00,\n28.03.2021 03:00 - 28.03.2021 04:00,2.5\n"
        "28.03.2021 04:00 - 28.03.2021 05:00,3.5\n",
        "entsoe",
        "2021-03-28T00:00",
        {"price": [1.5, 2.5, 3.5]},
    ),
    "eccc in summer": (
        "Date/Time (LST),Temp (°C),Temp Flag,Wind Spd (km/h),Stn Press (kPa)\n"
        "2020-07-01 00:00,12.5,,36,99.1\n2020-07-01 01:00\n2020-07-01 02:00,11.5,E,18,99.2\n",
        "eccc",
        "2020-07-01T05:00",
        {"temp_air": [12.5, NAN, 11.5], "wind_speed": [10, NAN, 5], "pressure": [99100, NAN, 99200]},
    ),
    "eccc in french": (
        'Date/Heure (HNL),Temp (°C),Temp Indicateur,Vit. du vent (km/h)\n2020-01-01 00:00,"-3,5",,9\n',
        "eccc",
        "2020-01-01T05:00",
        {"temp_air": [-3.5], "wind_speed": [2.5]},
    ),
    "geomet": (geomet(5, 7), "eccc-geomet", "2020-07-01T05:00", {"temp_air": [5, NAN, 7], "wind_speed": [5, NAN, 5]}),
    "nasa json": (
        {
            "geometry": {"coordinates": [121.5, -30.7, 300]},
            "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": {"2020060112": 1.8, "2020060113": -999}}},
            "header": {"fill_value": -999, "time_standard": "LST"},
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "MJ/hr"}},
        },
        "nasa-power",
        "2020-06-01T04:00",
        {"ghi": [500, NAN]},
    ),
    "nasa csv": (
        "-BEGIN HEADER-\nNASA/POWER\nDates: 06/01/2020 through 06/01/2020 in UTC\nPS  Pressure (kPa)\n-END HEADER-\n"
        "YEAR,MO,DY,HR,PS,WS50M,WS10M\n2020,6,1,0,98.5,7,5\n2020,6,1,1,-999,8,6\n",
        "nasa-power",
        "2020-06-01T00:00",
        {"pressure": [98500, NAN], "wind_speed": [5, 6], "wind_speed_50m": [7, 8]},
    ),
    "open-meteo json": (
        {
            "utc_offset_seconds": 7200,
            "hourly_units": {"shortwave_radiation": "W/m²", "wind_speed_10m": "km/h"},
            "hourly": {
                "time": ["2020-06-01T12:00", "2020-06-01T13:00"],
                "shortwave_radiation": [600, None],
                "wind_speed_10m": [36, 18],
            },
        },
        "open-meteo",
        "2020-06-01T09:00",
        {"ghi": [600, NAN], "wind_speed": [10, 5]},
    ),
    "open-meteo csv": (
        "latitude,longitude,utc_offset_seconds\n46.5,-81.0,0\n\ntime,temperature_2m (°F),wind_speed_100m (mp/h)\n"
        "2020-06-01T00:00,50,10\n2020-06-01T01:00,59,20\n",
        "open-meteo",
        "2020-06-01T00:00",
        {"temp_air": [10, 15], "wind_speed": [4.4704, 8.9408]},
    ),
    "nsrdb": (NSRDB, "nsrdb", "2019-06-01T06:30", {"ghi": [800, 700], "pressure": [95000, 95100]}),
    "pvgis components": (PVGIS.format(0), "pvgis", "2020-06-01T03:00", {"ghi": [500, 540], "dhi": [100, 90]}),
    "pvgis json": (
        {
            "inputs": {"location": {"latitude": 45, "longitude": 8, "irradiance_time_offset": 0.5}},
            "outputs": {"tmy_hourly": [{"time(UTC)": f"20100601:{h}00", "G(h)": 10 * h} for h in (11, 12)]},
        },
        "pvgis",
        "2010-06-01T11:00",
        {"ghi": [110, 120]},
    ),
    "epw": (
        "\n".join(["LOCATION,A,B,C,D,1,60,-110,-7,200", "DATA PERIODS,1,1", epw_row(12, 500), epw_row(13, 9999)]),
        "epw",
        "2005-06-01T18:00",
        {"ghi": [500, NAN], "wind_speed": [4, 4], "pressure": [99000, 99000]},
    ),
    "explorador": (
        "EXPLORADOR SOLAR\nLATITUD,-23\nFecha/Hora,glb,ghi,vel\n"
        "2010-01-01 12:00,900,800,3\n2010-01-01 13:00,950,850,4\n",
        "explorador-solar",
        "2010-01-01T15:30",
        {"ghi": [800, 850], "wind_speed": [3, 4]},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_provider(read, name):
    content, format_name, start, series = CASES[name]
    table = read(content, zone="America/Toronto")
    assert (table.format, table.values.index[0]) == (format_name, pd.Timestamp(start, tz="UTC"))
    for column, expected in series.items():
        assert table.values[find_column(table, column)].tolist() == pytest.approx(expected, nan_ok=True)


def test_old_and_new_ontario_prices_join(read):
    table = read(DAY_AHEAD, HOEP)
    assert table.values[find_column(table, "HOEP")].tolist() == [10, -5, 40]
    assert table.units["price"] == "CAD/MWh"
    assert read(REAL_TIME, DAY_AHEAD).values["price"].tolist() == [40] * 12 + [7]


def test_pages_join_and_an_empty_last_page_is_no_fault(read):
    assert read(geomet(3), geomet(), geomet(1, 2)).values["temp_air"].tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="no rows"):
        read(geomet())


def test_tilted_irradiance_is_not_ghi(read):
    table = read(PVGIS.format(30))
    assert not {"ghi", "dhi"} & set(table.values)
    assert table.values["G(i)"].tolist() == [500, 540]


def test_stray_text_in_a_file_that_pvlib_parses(read):
    with pytest.raises(InputError, match="line 5: 'cloudy' in column 'GHI'"):
        read(NSRDB.replace("700", "cloudy"))


@pytest.mark.parametrize(
    ("name", "start", "ghi"), [("703165TY.csv", "09:00", 94.66), ("723170TYA.CSV", "05:00", 178.79)]
)
def test_tmy3(name, start, ghi):
    table = read_table([Path(pvlib.__file__).parent / "data" / name])
    described = describe(table)
    assert table.typical_year
    assert described["start"] == f"1990-01-01T{start}:00Z"
    assert (described["series"]["ghi"]["count"], described["series"]["ghi"]["missing"]) == (8760, 0)
    assert described["series"]["ghi"]["mean"] == pytest.approx(ghi, abs=0.005)
