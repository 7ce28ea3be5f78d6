# Refreshes a study each morning. Copy this file to .github/workflows/refresh.yml in the study's repository.
# A study made by `headframe init` also needs a requirements.txt that says where Headframe is installed from.
name: Refresh

on:
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:

permissions:
  contents: read

# A second run waits for the first.
concurrency:
  group: refresh
  cancel-in-progress: false

jobs:
  refresh:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Headframe
        run: if [ -f requirements.txt ]; then pip install -r requirements.txt; else pip install .; fi
      # The last good run's replies and results. A failed run saves nothing over them.
      - uses: actions/cache@v4
        with:
          path: |
            resources
            results
            .snakemake
          key: study-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: study-
      - name: Fetch what is new and update the results
        run: snakemake --cores 2 refresh
        env:
          HEADFRAME_NSRDB_KEY: ${{ secrets.HEADFRAME_NSRDB_KEY }}
          HEADFRAME_NSRDB_EMAIL: ${{ secrets.HEADFRAME_NSRDB_EMAIL }}
          HEADFRAME_OPEN_METEO_KEY: ${{ secrets.HEADFRAME_OPEN_METEO_KEY }}
      - uses: actions/upload-artifact@v4
        with:
          name: study
          path: |
            results
            resources/raw
