"""The default site from nothing, the same again with nothing to do, and the planning of a 100-point sweep of it."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from measure import ROOT, measure

SWEEP = """\
  hundred:
    vary:
      supplies.diesel_barge.price: {first: 105, last: 285, count: 10}
      finance.life_years: {first: 5, last: 23, count: 10}
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="an empty folder in which to keep the results")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        site = Path(shutil.copytree(ROOT / "config/sites/sand_point", folder / "site"), "site.yaml")
        command = [
            sys.executable,
            "-m",
            "snakemake",
            "-s",
            ROOT / "Snakefile",
            "-d",
            folder,
            "-c",
            str(arguments.cores),
        ]
        print("| Run | Seconds | CPU seconds | Peak MB |\n|---|--:|--:|--:|")
        for title, options, sign in (
            ("The default site", [], "Report: "),
            ("Again", [], "Nothing to be done"),
            ("Planning 100 points", ["--dry-run"], "solve_point"),
        ):
            site.write_text(site.read_text("utf-8") + SWEEP * bool(options), "utf-8")
            run = measure([*command, *options, "--config", f"site={site}"])
            if sign not in run.output:
                sys.exit(f"{title} did not end as it should:\n{run.output[-2000:]}")
            print(f"| {title} | {run.seconds:.1f} | {run.cpu_seconds:.0f} | {run.peak_mb:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
