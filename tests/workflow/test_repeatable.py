"""The same inputs give the same bytes: on any cores, in any folder, after a kill, and as a module."""

import hashlib
import json
import os
import signal
import subprocess
import time

import pytest
from workflows import BIN, new_study, results_in, run, write_site

MODULE = """\
import headframe

module plan:
    snakefile: headframe.snakefile()
    config: {"site": "site.yaml"}

use rule * from plan as headframe_*

rule cost:
    default_target: True
    input: "results/Mine Éléonore/my plan/summary.json"
    output: "cost.json"
    shell: "cp {input:q} {output:q}"
"""


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    study = new_study(tmp_path_factory.mktemp("runs") / "first")
    done = run("snakemake", "--cores", 1, cwd=study)
    assert done.returncode == 0, done.stderr
    return study


@pytest.mark.reruns
@pytest.mark.skipif(os.name != "posix", reason="kills a process group")
def test_a_run_that_is_killed_resumes_to_the_same_bytes(whole, tmp_path):
    study = new_study(tmp_path / "mes études")
    # As the first series, the first results and the first point appear.
    for pattern in ("resources/*/series/*", "results/*/*/.writing", "resources/*/point/*"):
        job = subprocess.Popen(
            [BIN / "snakemake", "--cores", "2"], cwd=study, stderr=subprocess.DEVNULL, start_new_session=True
        )
        while job.poll() is None and not any(study.glob(pattern)):
            time.sleep(0.002)
        if job.poll() is None:
            os.killpg(job.pid, signal.SIGKILL)
        job.wait()
    done = run("snakemake", "--cores", 2, cwd=study)
    assert done.returncode == 0, done.stderr
    assert results_in(study) == results_in(whole)
    assert "Nothing to be done" in run("snakemake", "--cores", 2, cwd=study).stderr

    manifest = json.loads((home := study / "results/Mine Éléonore").joinpath("manifest.json").read_text("utf-8"))
    for names, folder in ((manifest["inputs"], study), (manifest["results"], home)):
        assert names == {name: hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in names}
    assert list(manifest["inputs"]) == ["site.yaml", "my data.csv"]
    assert {"report.html", "report.xlsx", "sweeps/the load/points.parquet"} <= manifest["results"].keys()
    assert (manifest["seeds"], "highspy" in manifest["versions"]) == ({"my plan": {"design.seed": 0}}, True)
    assert not list(tmp_path.rglob("owned"))


@pytest.mark.skipif(os.name != "posix", reason="makes a symbolic link")
def test_it_is_a_module_of_another_workflow_with_a_space_in_the_path_of_python(tmp_path):
    (python := tmp_path / "my env").symlink_to(BIN.parent)
    (write_site(tmp_path) / "Snakefile").write_text(MODULE, "utf-8")
    done = run(python / "bin/python", "-m", "snakemake", "--cores", 2, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "cost.json").read_text("utf-8"))["status"] == "optimal"
