rule build_report:
    """Write one self-contained page for all scenarios of a site."""
    input:
        unpack(inputs_of("report")),
    output:
        "results/{site}/report.html",
    log:
        "logs/{site}/build_report.log",
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings=settings_of("report"),
        code=code_of("headframe.report.page"),
    script:
        "../scripts/build_report.py"
