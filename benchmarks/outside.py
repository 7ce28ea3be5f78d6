"""Turn a case from another project into an ordinary site, solve it, and print its result as JSON on the last line."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml
from outside_cases import Case, egret, minelib, pglib, reopt

ROOT = Path(__file__).parents[1]
READERS = {"egret": egret.read_case, "minelib": minelib.read_case, "pglib": pglib.read_case, "reopt": reopt.read_case}


def solve(case: Case, folder: Path, cores: int) -> dict[str, Any]:
    """Run a case's site through the workflow, and return its results by scenario."""
    (folder / "site.yaml").write_text(yaml.safe_dump(case.site, sort_keys=False, default_flow_style=None), "utf-8")
    for name, text in case.files.items():
        (folder / name).write_text(text, "utf-8")
    results = {name: Path("results", case.site["name"], name) for name in case.site.get("scenarios", ["base"])}
    targets = [(path / case.target).as_posix() for path in results.values()]
    places = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder), "--cores", str(cores)]
    command = [sys.executable, "-m", "snakemake", *targets, *places, "--config", "site=site.yaml"]
    if status := subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        sys.exit(status)
    return {name: case.read(folder / path) for name, path in results.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=READERS)
    parser.add_argument("path", type=Path)
    parser.add_argument("--fix", nargs=2, metavar=("CONVERTER", "CAPACITY"), help="solve with a given size")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the site file and its results")
    parser.add_argument("--cores", type=int, default=2)
    arguments = parser.parse_args()
    try:
        case = READERS[arguments.kind](arguments.path)
        if arguments.fix:
            size = {"capacity": float(arguments.fix[1]), "min_capacity": None, "max_capacity": None}
            case.site["converters"][arguments.fix[0]] |= size
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{arguments.path} cannot be read as a case of the kind '{arguments.kind}': {error}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        print(json.dumps(case.figures(solve(case, folder, arguments.cores))))


if __name__ == "__main__":
    main()
