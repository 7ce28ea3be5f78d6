from pathlib import Path
from typing import Any

from headframe.studies.designing import write_design
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    write_design(
        snakemake.params.settings, dict(snakemake.input.items()), Path(snakemake.output[0]).parent, snakemake.threads
    )
