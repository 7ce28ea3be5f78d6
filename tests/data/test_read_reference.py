"""Real files of each provider, against figures that were worked out apart from these readers."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest

from headframe.data.read import describe, find_column, read_table

# File or folder, column, the file's units in one of ours, and the count, mean, minimum and maximum in the file's units.
FIGURES = [
    ("aemo/PRICE_AND_DEMAND_202404_TAS1.csv", "RRP", 1, 8640, 73.35, -50, 450.2),
    ("aemo/PRICE_AND_DEMAND_202410_TAS1.csv", "RRP", 1, 8928, 49.80, -53.16, 17500),
    ("eccc/en_climate_hourly_MB_5010481_01-2018_P1H.csv", "temp_air", 1, 744, -13.59, -31.9, 4.5),
    ("eccc/en_climate_hourly_MB_5010481_01-2018_P1H.csv", "wind_speed", 3.6, 744, 19.03, 1, 66),
    ("eccc/en_climate_hourly_ON_6158733_01-2012_P1H.csv", "temp_air", 1, 744, -1.52, -16.2, 10),
    ("eccc/en_climate_hourly_ON_6158733_01-2012_P1H.csv", "wind_speed", 3.6, 744, 17.14, 0, 56),
    ("eccc/en_climate_hourly_ON_6158733_03-2012_P1H.csv", "temp_air", 1, 744, 6.62, -14, 25.5),
    ("eccc/en_climate_hourly_ON_6158733_03-2012_P1H.csv", "wind_speed", 3.6, 744, 16.39, 0, 56),
    ("eccc/fr_iqaluit_2023-12-01_excerpt.csv", "temp_air", 1, 24, -5.26, -5.9, -2.5),
    ("eccc/fr_iqaluit_2023-12-01_excerpt.csv", "wind_speed", 3.6, 24, 32.79, 20, 46),
    ("eccc/geomet_climate-hourly_camrose.csv", "TEMP", 1, 9973, 1.06, -44.2, 30.6),
    ("eccc/geomet_climate-hourly_camrose.csv", "WIND_SPEED", 3.6, 9973, 11.81, 0, 50),
    ("eccc/killarney_2012", "temp_air", 1, 5573, 10.90, -21.5, 30.1),
    ("eccc/killarney_2012", "wind_speed", 3.6, 2014, 12.65, 0, 54),
    ("eccc/pukaskwa_2011", "temp_air", 1, 8755, 3.53, -33.5, 29.9),
    ("eccc/pukaskwa_2011", "wind_speed", 3.6, 8755, 15.37, 0, 72),
    ("entsoe/DE_day-ahead_2024.csv", "price", 1, 6647, 70.50, -135.45, 656.37),
    ("entsoe/FR_day-ahead_2020.csv", "price", 1, 8784, 32.20, -75.82, 200.04),
    ("epw/CAN_NT_Yellowknife.AP.719360_CWEC2016.epw", "ghi", 1, 8760, 121.28, 0, 872),
    ("epw/CAN_NT_Yellowknife.AP.719360_CWEC2016.epw", "temp_air", 1, 8760, -3.36, -44.4, 29.9),
    ("epw/CAN_NT_Yellowknife.AP.719360_CWEC2016.epw", "wind_speed", 1, 8760, 3.19, 0, 15.8),
    ("explorador-solar/DHTMY_E_17WEZY.csv", "ghi", 1, 8760, 230.76, 0, 1180.08),
    ("explorador-solar/DHTMY_E_17WEZY.csv", "vel", 1, 8760, 2.64, 0.01, 11.59),
    ("ieso/PUB_DAHourlyOntarioZonalPrice_20261015_v1.xml", "price", 1, 24, 66.05, 42.79, 89.12),
    ("ieso/PUB_DemandZonal_2012.csv", "Northeast", 1, 8784, 1230.99, 918, 1618),
    ("ieso/PUB_Demand_2011.csv", "Ontario Demand", 1, 8760, 16149.63, 10799, 25450),
    ("ieso/PUB_Demand_2012.csv", "Ontario Demand", 1, 8784, 16084.67, 10998, 24636),
    ("ieso/PUB_Demand_2022.csv", "Ontario Demand", 1, 8760, 15704.32, 10485, 22607),
    ("ieso/PUB_Demand_2025.csv", "Ontario Demand", 1, 7415, 16451.41, 11536, 24862),
    ("ieso/PUB_PriceHOEPPredispOR_2011.csv", "HOEP", 1, 8760, 30.15, -138.79, 558.24),
    ("ieso/PUB_PriceHOEPPredispOR_2012.csv", "HOEP", 1, 8784, 22.80, -128.25, 389.66),
    ("ieso/PUB_PriceHOEPPredispOR_2022.csv", "HOEP", 1, 8760, 44.96, -4.43, 689.33),
    ("ieso/PUB_PriceHOEPPredispOR_2023.csv", "HOEP", 1, 1968, 27.11, 0, 326.76),
    ("ieso/PUB_RealtimeOntarioZonalPrice_2026100101_v12.xml", "price", 1, 12, 30.39, 26.7, 33.69),
    ("load/Steel_industry_data.csv", "Usage_kWh", 1, 35040, 27.39, 0, 157.18),
    ("nasa-power/hourly_brazil.json", "T2M", 1, 2928, 20.42, 7.54, 32.75),
    ("nasa-power/hourly_brazil.json", "WS10M", 1, 2928, 2.67, 0.14, 7.9),
    ("nasa-power/hourly_malta_utc.csv", "ALLSKY_SFC_SW_DWN", 1, 8760, 216.24, 0, 1008.17),
    ("nasa-power/hourly_malta_utc.csv", "T2M", 1, 12312, 19.61, 12.69, 30.74),
    ("nsrdb/chile_tarapaca_tmy.csv", "GHI", 1, 8760, 288.36, 0, 1154),
    ("nsrdb/iloilo_2016.csv", "GHI", 1, 8784, 231.20, 0, 1053),
    ("nsrdb/iloilo_2017.csv", "GHI", 1, 8760, 212.39, 0, 1058),
    ("nsrdb/iloilo_2018.csv", "GHI", 1, 8760, 220.37, 0, 1041),
    ("nsrdb/polar_2023.csv", "GHI", 1, 8760, 107.89, 0, 781),
    ("nsrdb/western_australia.csv", "GHI", 1, 8760, 229.98, 0, 1147),
    ("open-meteo/archive_adelaide.json", "temperature_2m", 1, 72, 26.62, 16.7, 35.1),
    ("open-meteo/open-meteo-44.04N95.20W438m.csv", "wind_speed_100m", 1, 8808, 7.88, 0.1, 21.83),
    ("open-meteo/rewritten_minnesota_2023_solar.csv", "shortwave_radiation", 1, 8808, 179.25, 0, 976),
    ("pvgis/hourly_45N_8E_cut.json", "G(i)", 1, 10, 55.29, 0, 423.28),
    ("pvgis/hourly_iloilo_2016_2020.csv", "G(i)", 1, 43848, 207.04, 0, 1057.5),
    ("pvgis/tmy_45N_8E.csv", "G(h)", 1, 8760, 163.91, 0, 971),
    ("pvgis/tmy_45N_8E.json", "G(h)", 1, 8760, 163.91, 0, 971),
]


@cache
def table_of(path):
    return read_table(sorted(path.iterdir()) if path.is_dir() else [path])


@pytest.mark.parametrize(("file", "column", "scale", "count", "mean", "low", "high"), FIGURES)
def test_check_figures(reference_data, file, column, scale, count, mean, low, high):
    table = table_of(reference_data / "providers" / file)
    series = describe(table)["series"][find_column(table, column)]
    assert series["count"] == count
    assert [series[figure] * scale for figure in ("mean", "min", "max")] == pytest.approx([mean, low, high], abs=0.0051)


@pytest.mark.parametrize(
    "file",
    [
        file
        for file, column, *_ in FIGURES
        if column in ("ghi", "GHI", "G(h)", "ALLSKY_SFC_SW_DWN", "shortwave_radiation")
    ],
)
def test_irradiance_keeps_step_with_the_sun(reference_data, file):
    table = table_of(reference_data / "providers" / file)
    ghi = table.values["ghi"].dropna()

    def fit(minutes):
        sun = pvlib.solarposition.get_solarposition(
            ghi.index + pd.Timedelta(minutes=minutes), table.latitude, table.longitude
        )
        return np.corrcoef(ghi, np.sin(np.radians(sun["elevation"])).clip(0))[0, 1]

    assert fit(30) > max(fit(-10), fit(70))


def test_the_steel_plants_midnights_close_their_day(reference_data):
    usage = table_of(reference_data / "providers/load/Steel_industry_data.csv").values["Usage_kWh"]
    assert usage.index.equals(pd.date_range("2018-01-01", "2018-12-31 23:45", freq="15min"))
    as_written = pd.read_csv(reference_data / "providers/load/Steel_industry_data.csv")["Usage_kWh"]
    assert usage.tolist() == as_written.tolist()
