"""Write a site's report, as a page and as a workbook."""

from collections.abc import Sequence
from pathlib import Path

from headframe.disk import write_whole
from headframe.report.content import gather
from headframe.report.details import Subject
from headframe.report.page import page
from headframe.report.workbook.book import workbook
from headframe.results.files import REPORT, WORKBOOK


def write_report(folder: Path, subjects: Sequence[Subject], sweeps: Sequence[Path] = ()) -> None:
    """Both files are made before either is written. `sweeps` are folders, each named for its sweep."""
    report = gather(subjects, sweeps)
    for name, content in {WORKBOOK: workbook(report), REPORT: page(report)}.items():
        write_whole(folder / name, content)
