from headframe.results.files import NEXT_DAY, OPERATION


rule simulate_operation:
    """Run the designed plant step by step, without knowing the future."""
    input:
        unpack(inputs_of("operation")),
    output:
        f"results/{{site}}/{{key}}/{OPERATION}",
    log:
        "logs/{site}/simulate_operation/{key}.log",
    benchmark:
        "logs/{site}/simulate_operation/{key}.tsv"
    threads: 1
    resources:
        mem_mb=memory_of("operation", 0.15),
    params:
        settings=settings_of("operation"),
        code=code_of("headframe.studies.operation.stage"),
    script:
        "../scripts/simulate_operation.py"
