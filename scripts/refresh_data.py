from pathlib import Path
from typing import Any

from headframe.data.fetch.jobs import refresh
from headframe.data.fetch.request import Request
from headframe.workflow.reporting import reported

snakemake: Any

with reported(snakemake):
    refresh({Path(manifest): Request.model_validate_json(text) for manifest, text in snakemake.params.requests.items()})
