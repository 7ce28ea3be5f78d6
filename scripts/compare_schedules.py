from pathlib import Path
from typing import Any

from headframe.studies.production.stage import write_variants
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    variants = [Path(folder) for folder in snakemake.input.variants]
    write_variants(snakemake.params.settings, variants, Path(snakemake.output[0]).parent)
