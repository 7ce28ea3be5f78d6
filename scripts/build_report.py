import json
from pathlib import Path
from typing import Any

from headframe.report.page import write_report
from headframe.site.schema.operation import Operation
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake, snakemake.wildcards.site):
    write_report(
        [Path(summary).parent for summary in snakemake.input.summaries],
        json.loads(snakemake.params.settings["descriptions"]),
        Path(snakemake.output[0]),
        {name: Operation.model_validate_json(keys) for name, keys in snakemake.params.operations.items()},
        {Path(table).parent.name for table in snakemake.input.reliabilities},
        {Path(summary).parent.name for summary in snakemake.input.schedules},
    )
