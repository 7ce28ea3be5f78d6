"""The shipped profile on a real cluster of one machine."""

import os
import re

import pytest
from workflows import BIN, new_study, results_in, run

pytestmark = pytest.mark.cluster
# This cluster keeps no accounts.
OPTIONS = ("--slurm-status-command", "squeue", "--slurm-no-account", "--slurm-init-seconds-before-status-checks", 4)


def test_a_sweep_gives_the_same_files_as_a_local_run(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")
    local, queued = (new_study(tmp_path / name) for name in ("local", "études en file"))
    assert run("snakemake", "--cores", 2, cwd=local).returncode == 0
    done = run("snakemake", "--profile", "profiles/slurm", *OPTIONS, cwd=queued)
    assert done.returncode == 0, done.stderr
    assert len(re.findall("submitted with SLURM jobid", done.stderr)) >= 5
    assert results_in(queued) == results_in(local)
    assert not list(tmp_path.rglob("owned"))
