from pathlib import Path
from typing import Any

from headframe.workflow.points import write_points
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.params.asked['sweep']}"):
    inputs = dict(snakemake.input.items())
    write_points(snakemake.params.settings, snakemake.params.asked, inputs, Path(snakemake.output[0]))
