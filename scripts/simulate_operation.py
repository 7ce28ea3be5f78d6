from pathlib import Path
from typing import Any

from headframe.site.schema.operation import Operation
from headframe.studies.operation.stage import write_operated
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    settings = Operation.model_validate_json(snakemake.params.settings["operation"])
    write_operated(Path(snakemake.output[0]).parent, settings, snakemake.threads)
