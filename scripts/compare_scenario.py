from pathlib import Path
from typing import Any

from headframe.studies.comparison import write_comparison
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    write_comparison(Path(snakemake.output[0]).parent, **snakemake.params.settings)
