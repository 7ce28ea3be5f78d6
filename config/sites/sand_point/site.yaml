# yaml-language-server: $schema=../../site.schema.json
format: 1
name: sand_point
description: >-
  An imagined mine with no grid at Sand Point, Alaska. The weather is measured: NREL's typical year (TMY3) for the
  airport there. The loads, prices and plant costs are illustrative. Replace them with your own.
currency: CAD
year: 2025
location: {latitude: 55.317, longitude: -160.517, timezone: America/Anchorage}
finance: {discount_rate: 0.08, life_years: 15, installation_factor: 1.15}

weather: {example: sand_point} # your own: {file: weather.csv}

profiles:
  wind: {model: wind, turbine: E-70/2300, hub_height_m: 85, cold_stop_c: -30}
  sun: {model: pv, tilt_degrees: 45}
  heating: {model: temperature, base: 1.5, slope_per_k: 0.55, heating_below_c: 12}
  # Two shifts, with a lull at each change. Your own: series: {mine_load: {file: load.csv, column: MW}}
  mine_load:
    model: pattern
    base: 14
    hour_factors: [1, 1, 1, 1, 1, 0.8, 0.8, 1.05, 1.1, 1.1, 1.1, 1.1, 1.05, 1.1, 1.1, 1.1, 1.1, 0.8, 0.8, 1, 1, 1, 1, 1]

carriers:
  electricity: {unit: MW, demand: mine_load}
  hot_water: {unit: MW, demand: heating, dump: true}
  diesel: {unit: MW}

supplies:
  diesel_barge: {carrier: diesel, price: 200, co2: 0.267} # per MWh of fuel; 2 CAD a litre

converters:
  engine: {technology: diesel_engine} # its heat is recovered as hot water
  diesel_boiler: {technology: diesel_boiler}
  electric_boiler: {technology: electric_boiler}
  wind_turbine: {technology: wind_turbine, availability: wind, fixed_om: 120_000}
  solar_block: {technology: solar_pv, availability: sun}

stores:
  battery: {technology: battery}
  heat_tank: {technology: heat_tank}

scenarios:
  base: {}
  diesel_only:
    converters: {wind_turbine: null, solar_block: null}
    stores: {battery: null}
  # What twelve mean days would have you build, and how that plant fares in the real year.
  monthly_days:
    carriers: {electricity: {shortfall_cost: 5000}, hot_water: {shortfall_cost: 5000}}
    design: {method: typical_days, days: monthly}
