# snakemake --profile profiles/slurm
# Each rule estimates its own memory. Add your cluster's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 100
cores: 400
local-cores: 2
latency-wait: 60 # seconds that a shared file system may take to show a file
default-resources:
  mem_mb: 2000
  runtime: 30 # minutes
set-resources:
  solve_design: {runtime: 240}
  solve_point: {runtime: 240}
  build_designs: {runtime: 240}
  judge_designs: {runtime: 120}
  simulate_operation: {runtime: 120}
  build_schedule: {runtime: 60}
set-threads:
  solve_design: 2
# Stages that take seconds wait in the queue once, together.
groups:
  clean_series: inputs
  build_profiles: inputs
  build_typical_days: inputs
