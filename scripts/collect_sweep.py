from pathlib import Path
from typing import Any

from headframe.workflow.points import write_findings
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    inputs, folder = dict(snakemake.input.items()), Path(snakemake.output[0]).parent
    write_findings(snakemake.params.asked["file"], snakemake.wildcards.key, inputs, folder)
