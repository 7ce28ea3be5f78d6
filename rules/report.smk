from headframe.site.schema.site import as_json


def operations_of(wildcards):
    """The settings of the scenarios that ask to be operated, which a design's results do not hold."""
    scenarios = PLAN.sites[wildcards.site].scenarios
    return {name: as_json(site.operation) for name, site in scenarios.items() if site.operation}


rule build_report:
    """Write one self-contained page for all scenarios of a site, and its tables as a workbook."""
    input:
        unpack(inputs_of("report")),
    output:
        page="results/{site}/report.html",
        workbook="results/{site}/report.xlsx",
    log:
        "logs/{site}/build_report.log",
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings=settings_of("report"),
        operations=operations_of,
        code=code_of("headframe.report.writing"),
    script:
        "../scripts/build_report.py"
