"""The design job, for a scenario with or without periods and cases."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from headframe.site.schema.operation import Operation
from headframe.site.schema.site import Site
from headframe.site.schema.staging import Staging
from headframe.studies.scenario import write_scenario
from headframe.studies.staged.stage import write_stages


def write_design(
    settings: Mapping[str, str], series: Sequence[Path], days: Sequence[Path], folder: Path, threads: int
) -> None:
    """`settings` holds JSON: a `site`, or a `staging` and perhaps its `operation`."""
    if "site" in settings:
        write_scenario(Site.model_validate_json(settings["site"]), series[0], next(iter(days), None), folder, threads)
    else:
        operation = Operation.model_validate_json(settings["operation"]) if "operation" in settings else None
        write_stages(Staging.model_validate_json(settings["staging"]), series, days, folder, threads, operation)
