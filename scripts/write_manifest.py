from pathlib import Path
from typing import Any

from headframe.workflow.manifest import write_manifest
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, snakemake.wildcards.site):
    settings = snakemake.params.settings
    write_manifest(settings, snakemake.input.get("data", ()), settings["results"], Path(snakemake.output[0]))
