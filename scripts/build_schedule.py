from pathlib import Path
from typing import Any

from headframe.studies.production.scheduling import write_variant
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.params.settings['variant']}"):
    write_variant(snakemake.params.settings, Path(snakemake.output[0]), snakemake.threads)
