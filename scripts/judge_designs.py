from pathlib import Path
from typing import Any

from headframe.studies.reliability.samples import open_study
from headframe.studies.reliability.stage import write_batch
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    study = open_study(snakemake.params.settings["reliability"], dict(snakemake.input.items()))
    designs = [Path(folder) for folder in snakemake.input.get("designs", ())]
    write_batch(study, designs, snakemake.wildcards.part, Path(snakemake.output[0]))
