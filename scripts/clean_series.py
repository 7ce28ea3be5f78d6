import json
from pathlib import Path
from typing import Any

from headframe.site.schema.series import DataSettings
from headframe.site.uses import uses_from_json
from headframe.studies.series import write_series
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, snakemake.wildcards.site):
    settings = snakemake.params.settings
    write_series(
        DataSettings.model_validate_json(settings["data"]),
        uses_from_json(settings["uses"]),
        json.loads(settings["files"]),
        json.loads(settings["manifests"]),
        Path(snakemake.output[0]),
    )
