"""The island designed for ten weather years at once, beside one. Each year reshuffles the days within each month."""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import ISLAND, measure_workflow

TARGET = "results/island/base/summary.json"


def write_site(folder: Path, count: int) -> Path:
    year = pd.read_csv(ISLAND / "year.csv", parse_dates=["time"])
    month = year["time"].dt.month.to_numpy()[::24]
    random = np.random.default_rng(0)
    years = [number for number in range(2001, 2100) if number % 4][:count]
    parts = []
    for number in years:
        days = np.concatenate([random.permutation(np.flatnonzero(month == one)) for one in range(1, 13)])
        hours = (24 * days[:, None] + np.arange(24)).ravel()
        parts.append(year.iloc[hours].assign(time=pd.date_range(str(number), periods=len(year), freq="h")))
    pd.concat(parts).to_csv(folder / "year.csv", index=False)
    (folder / "site.yaml").write_text(f"{(ISLAND / 'site.yaml').read_text('utf-8')}\nweather_years: {years}\n", "utf-8")
    return folder / "site.yaml"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--years", type=int, default=10)
    arguments = parser.parse_args()
    print(
        "| Weather years | Seconds | Times one year | Peak MB | Status | Cost, CAD a year | Gap |\n" + "|---" * 7 + "|"
    )
    one_year = None
    for count in (1, arguments.years):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            site = write_site(folder, count) if count > 1 else ISLAND / "site.yaml"
            run = measure_workflow(site, TARGET, folder, arguments.cores)
            summary = json.loads((folder / TARGET).read_text("utf-8"))
        one_year = one_year or run.seconds
        result = f"{summary['status']} | {summary['annual_cost']:,.0f} | {summary['gap']:.3%}"
        print(
            f"| {count} | {run.seconds:.1f} | {run.seconds / one_year:.1f} | {run.peak_mb:,.0f} | {result} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
