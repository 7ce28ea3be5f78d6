"""The two published studies at full size, and the island design in 100 synthetic years: whole process."""

import argparse
import shutil
import tempfile
from pathlib import Path

import pandas as pd
from measure import ISLAND, measure_workflow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--sites", nargs="+", default=["atacama", "alberta", "island"])
    arguments = parser.parse_args()
    print(
        "| Site | Designs | Samples | Seconds | CPU seconds | Peak MB | LPSP of its own design |\n" + "|---" * 7 + "|"
    )
    for name in arguments.sites:
        with tempfile.TemporaryDirectory() as folder:
            site = Path(shutil.copytree(ISLAND.with_name(name), Path(folder, "site")), "site.yaml")
            if name == "island":
                site.write_text(site.read_text("utf-8") + "reliability: {samples: 100}\n", "utf-8")
            target = f"results/{name}/base/reliability.parquet"
            run = measure_workflow(site, target, Path(folder), arguments.cores)
            table = pd.read_parquet(Path(folder, target))
        used = f"{run.seconds:.0f} | {run.cpu_seconds:.0f} | {run.peak_mb:,.0f}"
        print(f"| `{name}` | {len(table)} | {table['samples'][0]:,} | {used} | {table['lpsp'][0]:.1%} |", flush=True)


if __name__ == "__main__":
    main()
