# Snakemake reads this by itself. With it, a run that was killed resumes with the same command.
rerun-incomplete: true
nolock: true # Headframe holds a lock of its own, which ends with the process
