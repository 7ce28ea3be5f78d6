# The site files that `snakemake` runs. For one run of another: snakemake --cores 2 --config site=FILE
sites:
  - config/sites/sand_point/site.yaml
