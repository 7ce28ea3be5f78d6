"""The island over three investment periods and three cases of the diesel price, on every hour: whole process."""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

from measure import ISLAND, measure_workflow

STAGES = """\
  stages:
    design: {gap: 0.005}
    periods:
      ramp_up: {years: 3, series: {power: {scale: 0.6}, heat: {scale: 0.8}}}
      full: {years: 6}
      deep: {years: 6, series: {power: {scale: 1.2}, cold: {scale: 2}}}
    cases:
      cheap: {probability: 0.3, supplies: {diesel_delivery: {price: 130}}}
      usual: {probability: 0.5}
      dear: {probability: 0.2, supplies: {diesel_delivery: {price: 300}}}
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    with tempfile.TemporaryDirectory() as folder:
        site = Path(shutil.copytree(ISLAND, Path(folder, "site")), "site.yaml")
        site.write_text(site.read_text("utf-8") + STAGES, "utf-8")
        target = "results/island/stages/summary.json"
        run = measure_workflow(site, target, Path(folder), parser.parse_args().cores)
        summary = json.loads(Path(folder, target).read_text("utf-8"))
    worth = summary["uncertainty"]
    costs = " | ".join(
        f"{cost:,.0f}"
        for cost in (worth["perfect_information_cost"], summary["annual_cost"], worth["mean_design_cost"])
    )
    print(
        "| Seconds | CPU seconds | Peak MB | Gap | Perfect information | Stochastic | Mean-value design |\n"
        + "|---" * 7
        + "|"
    )
    print(f"| {run.seconds:.0f} | {run.cpu_seconds:.0f} | {run.peak_mb:,.0f} | {summary['gap']:.2%} | {costs} |")


if __name__ == "__main__":
    main()
