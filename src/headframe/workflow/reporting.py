"""How a job speaks: to its log and the terminal, and with a short message and no stale result when it fails."""

import gc
import json
import logging
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from headframe.results.files import CASH_FLOW, COMPARISON, MANIFEST, REPORT, WORKBOOK
from headframe.site.errors import InputError

_FAULT_MARK = "Headframe stopped: "


@contextmanager
def reported(snakemake: Any, subject: str = "") -> Iterator[None]:
    """Run the body of a script. `subject` starts each line on the terminal, where parallel jobs mix."""
    log = logging.getLogger("headframe")
    to_file, to_terminal = logging.FileHandler(snakemake.log[0], mode="w", encoding="utf-8"), logging.StreamHandler()
    to_terminal.setLevel(logging.INFO)
    to_terminal.setFormatter(logging.Formatter(f"{subject}: %(message)s" if subject else "%(message)s"))
    log.setLevel(logging.DEBUG)
    log.handlers = [to_file, to_terminal]
    _use_one_thread_for_sums()
    try:
        yield
    except Exception as error:
        _withdraw(getattr(snakemake.params, "serves", ()))
        if report := getattr(snakemake.params, "report", None):
            _withdraw_pages(Path(report).parent)
        if isinstance(error, InputError):
            message = str(error)
        else:
            log.debug("The failure in full:", exc_info=True)
            message = f"an internal fault ({type(error).__name__}: {error}). Please report it with {snakemake.log[0]}."
        log.debug("%s%s%s", _FAULT_MARK, f"{subject}: " if subject else "", message)
        log.handlers = [to_terminal]
        log.error("%s", message)
        sys.exit(1)
    gc.freeze()  # the job ends here, and sweeping up after the scientific libraries would take a third of a second


def _use_one_thread_for_sums() -> None:
    """A sum that is split among threads differs in its last digits, and results must not depend on the cores."""
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    threadpool_limits(1)  # for the libraries that are loaded already


def _withdraw_pages(folder: Path) -> None:
    for name in (REPORT, WORKBOOK, MANIFEST):
        (folder / name).unlink(missing_ok=True)


def _withdraw(result_folders: Sequence[str]) -> None:
    """Remove results of an earlier run, which would otherwise pass for those of the failed one."""
    for folder in map(Path, result_folders):
        shutil.rmtree(folder, ignore_errors=True)
        _withdraw_pages(folder.parent)
        for comparison in folder.parent.glob(f"*/{COMPARISON}"):
            with suppress(OSError, ValueError):  # a job that fails beside this one may have removed it already
                if json.loads(comparison.read_text("utf-8")).get("business_as_usual") == folder.name:
                    comparison.unlink()
                    comparison.with_name(CASH_FLOW).unlink()


def faults_since(logs: Path, moment: float) -> list[str]:
    """The messages of the jobs that failed after `moment`, to be repeated below Snakemake's own account."""
    texts = [path.read_text("utf-8") for path in sorted(logs.rglob("*.log")) if path.stat().st_mtime >= moment]
    return list(dict.fromkeys(_FAULT_MARK + text.rpartition(_FAULT_MARK)[2] for text in texts if _FAULT_MARK in text))
