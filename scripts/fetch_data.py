from pathlib import Path
from typing import Any

from headframe.data.fetch.jobs import fetch
from headframe.data.fetch.request import Request
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake):
    fetch(Request.model_validate_json(snakemake.params.request), Path(snakemake.output[0]))
