from pathlib import Path
from typing import Any

from headframe.site.schema.profiles import ProfileSettings
from headframe.site.uses import uses_from_json
from headframe.studies.profiles import write_profiles
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, snakemake.wildcards.site):
    settings = snakemake.params.settings
    write_profiles(
        ProfileSettings.model_validate_json(settings["profiles"]),
        uses_from_json(settings["uses"]),
        Path(snakemake.input.series),
        Path(snakemake.output[0]),
    )
