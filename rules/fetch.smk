import uuid

from headframe.data.fetch.turns import take_turn
from headframe.site.schema.site import as_json

# A name that no earlier run has made, so that each refresh asks anew.
REFRESH_RUN = uuid.uuid4().hex[:12]


def request_json(wildcards, output):
    # Snakemake does not track a parameter that may depend on `output`, so a new timeout reruns nothing.
    if wildcards.key not in PLAN.requests:
        refuse(f"No source of this run is stored as '{wildcards.key}'.")
    return as_json(PLAN.requests[wildcards.key])


def reports_after_refresh(wildcards):
    # What is out of date is decided only once the providers have answered.
    checkpoints.refresh_data.get(run=REFRESH_RUN)
    return PLAN.reports


onstart:
    # Snakemake's own lock misses the jobs that follow a checkpoint, and the manifests that a refresh rewrites.
    if PLAN.requests and workflow.is_main_process:
        take_turn(Path("resources/raw/.run.lock"), logger.warning)


localrules:
    fetch_data,
    refresh_data,
    refresh,


# The replies are no declared output, since Snakemake deletes those before it reruns a job.
rule fetch_data:
    output:
        "resources/raw/{key}/manifest.json",
    log:
        "logs/fetch/{key}.log",
    params:
        request=request_json,
    script:
        "../scripts/fetch_data.py"


checkpoint refresh_data:
    output:
        temp(touch("resources/raw/.refresh-{run}")),
    log:
        "logs/refresh/{run}.log",
    params:
        requests=lambda wildcards: {
            f"resources/raw/{key}/manifest.json": as_json(request) for key, request in PLAN.requests.items()
        },
    script:
        "../scripts/refresh_data.py"


rule refresh:
    """Fetch what is new, then rerun the stages whose data has changed."""
    input:
        reports_after_refresh,
