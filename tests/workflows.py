"""Running the commands, and a small study that uses every stage."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parents[1]
SITE = """\
format: 1
name: Mine Éléonore
currency: CAD
horizon: {hours: 48, weight: 182.5}
finance: {discount_rate: 0.08, life_years: 15}
series:
  load: {file: my data.csv, column: load_mw}
  wind: {file: my data.csv, column: wind}
carriers:
  power: {unit: MW, demand: load}
  diesel: {unit: MW}
supplies:
  "=SUM(A1); $(touch owned)": {carrier: diesel, price: 200, co2: 0.27}
converters:
  engine: {unit_size: 2, unit_cost: 2_000_000, max_units: 4, flows: {power: 1, diesel: -2.5}}
  <script>turbine: {unit_size: 1, unit_cost: 6_000_000, availability: wind, flows: {power: 1}}
scenarios:
  my plan: {}
sweeps:
  the load:
    vary: {series.load.scale: [1, 1.2, 9]}
"""


def run(command, *arguments, cwd):
    done = subprocess.run([BIN / command, *map(str, arguments)], cwd=cwd, capture_output=True, text=True)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def write_site(folder, text=SITE):
    random = np.random.default_rng(0)
    data = pd.DataFrame(
        {"load_mw": random.uniform(3, 6, 48), "wind": random.uniform(0, 1, 48) * (np.arange(48) % 9 > 0)}
    )
    data.round(2).to_csv(folder / "my data.csv", index=False)
    (folder / "site.yaml").write_text(text, "utf-8")
    return folder


def new_study(folder, text=SITE):
    assert run("headframe", "init", folder, cwd=folder.parent).returncode == 0
    (folder / "config/config.yaml").write_text("sites: [site.yaml]\n")
    return write_site(folder, text)


def results_in(folder):
    """The bytes of every result file."""
    home = folder / "results"
    return {path.relative_to(home): path.read_bytes() for path in sorted(home.rglob("*")) if path.is_file()}
