"""The report: one self-contained HTML page for all the scenarios of a site."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from headframe.results.store import read_results


def write_report(folders: Sequence[Path], descriptions: Mapping[str, str], path: Path) -> None:
    parts = ['<!doctype html><meta charset="utf-8"><title>Headframe</title>']
    for folder in folders:
        texts = (folder.name, read_results(folder).summary["verdict"], descriptions.get(folder.name, ""))
        parts.append("<h2>{}</h2><p>{}</p><p>{}</p>".format(*map(escape, texts)))
    aside = path.with_name(f".{path.name}.writing")
    aside.write_text("\n".join(parts), "utf-8")
    aside.replace(path)
