import json
from pathlib import Path
from typing import Any

from headframe.site.schema.design import DaySelection
from headframe.site.schema.timing import Timing
from headframe.site.uses import uses_from_json
from headframe.studies.typical_days import write_typical_days
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, snakemake.wildcards.site):
    settings = snakemake.params.settings
    write_typical_days(
        Timing.model_validate_json(settings["timing"]),
        DaySelection.model_validate_json(settings["selection"]),
        uses_from_json(settings["uses"]),
        [(case, day) for case, day in json.loads(settings["forced"])],
        Path(snakemake.input.series),
        Path(snakemake.output[0]),
    )
