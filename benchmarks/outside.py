"""Turn a case from another project into an ordinary site, solve it, and print its result as JSON on the last line."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml
from outside_cases import egret

ROOT = Path(__file__).parents[1]
SITE_OF = {"egret": egret.site_of}


def solve(site: dict[str, Any], folder: Path, cores: int) -> dict[str, Any]:
    """Run a site through the workflow, and return its summary."""
    (folder / "site.yaml").write_text(yaml.safe_dump(site, sort_keys=False, default_flow_style=None), "utf-8")
    target = f"results/{site['name']}/base/summary.json"
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder), "--cores", str(cores)]
    command = [sys.executable, "-m", "snakemake", target, *places, "--config", "site=site.yaml"]
    if status := subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        sys.exit(status)
    return json.loads((folder / target).read_text("utf-8"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=SITE_OF)
    parser.add_argument("path", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the site file and its results")
    parser.add_argument("--cores", type=int, default=2)
    arguments = parser.parse_args()
    try:
        site = SITE_OF[arguments.kind](arguments.path)
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{arguments.path} cannot be read as a case of the kind '{arguments.kind}': {error}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        summary = solve(site, folder, arguments.cores)
    print(json.dumps({"objective": summary["annual_cost"], "bound": summary["lower_bound"]}))


if __name__ == "__main__":
    main()
