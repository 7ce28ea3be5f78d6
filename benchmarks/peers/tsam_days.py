"""Rebuild a year from twelve of tsam's typical days. Run by `typical_days.py`, in tsam's environment."""

import sys
import time
from pathlib import Path

import pandas as pd
import tsam


def main() -> None:
    folder = Path(sys.argv[1])
    series = pd.read_parquet(folder / "series.parquet")
    extremes = tsam.ExtremeConfig(max_value=["power", "heat", "cold"], min_period=["wind", "sun"])
    methods = {
        "default": {},
        "k-means": {"cluster": tsam.ClusterConfig(method="kmeans")},
        "distribution": {"cluster": tsam.ClusterConfig(representation="distribution")},
        "default, with extreme days": {"extremes": extremes},
    }
    tsam.aggregate(series, 12, cluster=tsam.ClusterConfig(method="kmeans"))  # imports are timed for neither tool
    for number, (method, settings) in enumerate(methods.items()):
        started = time.perf_counter()
        result = tsam.aggregate(series, 12, **settings)
        seconds = time.perf_counter() - started
        year = result.reconstructed
        year.attrs = {"method": method, "seconds": seconds}
        year.to_parquet(folder / f"tsam-{number}.parquet")


if __name__ == "__main__":
    main()
