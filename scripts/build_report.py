import json
from pathlib import Path
from typing import Any

from headframe.report.details import Subject
from headframe.report.writing import write_report
from headframe.site.schema.operation import Operation
from headframe.workflow.reporting import reported

snakemake: Any


def folders(paths: list[str]) -> list[Path]:
    return [Path(path).parent for path in paths]


with reported(snakemake, snakemake.wildcards.site):
    descriptions, asked = (json.loads(snakemake.params.settings[key]) for key in ("descriptions", "operations"))
    operations = {name: Operation.model_validate_json(keys) for name, keys in asked.items()}
    subjects = [
        Subject(
            folder,
            descriptions.get(folder.name, ""),
            operations.get(folder.name),
            has_reliability=folder in folders(snakemake.input.reliabilities),
            has_schedule=folder in folders(snakemake.input.schedules),
        )
        for folder in folders(snakemake.input.summaries)
    ]
    write_report(Path(snakemake.output.page).parent, subjects, folders(snakemake.input.sweeps))
