from pathlib import Path
from typing import Any

from headframe.site.schema.operation import NextDay, Operation
from headframe.studies.operation.next_day import write_next_day
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    settings = snakemake.params.settings
    write_next_day(
        Path(snakemake.output[0]),
        NextDay.model_validate_json(settings["next_day"]),
        Operation.model_validate_json(settings["operation"]),
        Path(snakemake.input.state),
        Path(snakemake.input.forecast),
    )
