from pathlib import Path
from typing import Any

from headframe.site.schema.site import Site
from headframe.studies.scenario import write_scenario
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, f"{snakemake.wildcards.site}/{snakemake.wildcards.key}"):
    days = snakemake.input.get("days")
    write_scenario(
        Site.model_validate_json(snakemake.params.settings["site"]),
        Path(snakemake.input.series),
        Path(days) if days else None,
        Path(snakemake.output[0]).parent,
        snakemake.threads,
    )
