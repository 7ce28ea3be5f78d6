from pathlib import Path
from typing import Any

from headframe.studies.designing import write_design
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    series, days = ([Path(folder) for folder in snakemake.input.get(name, ())] for name in ("series", "days"))
    write_design(snakemake.params.settings, series, days, Path(snakemake.output[0]).parent, snakemake.threads)
