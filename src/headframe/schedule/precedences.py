"""Precedences from a table of their own or from a column of predecessors, and the order that they give."""

import re
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import numpy as np
import pandas as pd

from headframe.data.readers.records import Column, Records
from headframe.schedule.columns import DAYS
from headframe.site.errors import InputError, suggestion

_ITEM = re.compile(r"(?i)(.+?) ?(FS|SS|FF|SF)? ?(?:([-+] ?\d+(?:\.\d+)?) ?([a-z]*))?")
_MOST_SHOWN = 20
Link = tuple[str, str, str, str, float]  # where it is written, predecessor, successor, type and lag


def links_of(activities: Records, table: Records | None, durations: pd.Series) -> tuple[pd.DataFrame, list[str]]:
    """Each as a lag from the predecessor's end to the successor's start. Of repeats, the longest counts. With notes."""
    days, rows, held = durations.to_dict(), [], []
    for at, before, after, kind, lag in (*_listed(activities, days), *(_tabled(table) if table else ())):
        for name in (name for name in (before, after) if name not in days):
            role = "predecessor" if name == before else "successor"
            raise InputError(f"{at}: the {role} '{name}' is no activity. {suggestion(name, days)}")
        if kind not in ("FS", "SS", "FF", "SF"):
            raise InputError(f"{at}: the type '{kind}' is not known. Give FS, SS, FF or SF.")
        whole = int(np.ceil(min(lag, 1e5) - 1e-6)) - days[before] * (kind[0] == "S") - days[after] * (kind[1] == "F")
        if whole < -days[before]:
            held.append(f"'{after}' after '{before}'")
            whole = -days[before]
        rows.append((before, after, whole, at))
    links = pd.DataFrame(rows, columns=["predecessor", "successor", "lag", "at"]).astype({"lag": "int64"})
    links = (
        links.sort_values("lag", kind="stable").drop_duplicates(["predecessor", "successor"], keep="last").sort_index()
    )
    note = f"No successor starts before its predecessor, which tightens {len(held):,} of the links, such as "
    return links, [f"{note}{first}." for first in held[:1]]


def in_order(names: pd.Index, links: pd.DataFrame) -> list[str]:
    """So that each activity comes after all that it needs."""
    needs: dict[str, list[str]] = {name: [] for name in names}
    for before, after in zip(links["predecessor"], links["successor"], strict=True):
        needs[after].append(before)
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1]
    at = links["at"][(links["predecessor"] == cycle[-2]) & (links["successor"] == cycle[-1])].iloc[0]
    shown = cycle if len(cycle) <= _MOST_SHOWN else [*cycle[: _MOST_SHOWN - 3], "…", *cycle[-2:]]
    raise InputError(f"{at}: the precedences run in a cycle: {' → '.join(shown)}. Remove one of these links.")


def _listed(activities: Records, known: dict[str, int]) -> Iterator[Link]:
    """Cells such as `A; B+3; C SS+2w`."""
    for column in ("predecessors", "successors"):
        for row, (name, cell) in enumerate(zip(activities.texts("activity"), activities.texts(column), strict=True)):
            for item in filter(None, map(str.strip, [cell] if cell in known else re.split(r"[;,|\n]", cell))):
                other, kind, lag = (item, "FS", 0.0) if item in known else _parts(item)
                before, after = (other, name) if column == "predecessors" else (name, other)
                yield activities.sheet.at(row), before, after, kind, lag


def _parts(item: str) -> tuple[str, str, float]:
    """A hyphen may be part of a misspelt name, so a negative lag needs its type before it."""
    parts = _ITEM.fullmatch(item)
    days = Column(units=DAYS).factor(parts[4] or "") if parts else None
    if not parts or not days or (not parts[2] and "-" in (parts[3] or "")):
        return item, "FS", 0
    return parts[1], (parts[2] or "FS").upper(), days * float((parts[3] or "0").replace(" ", ""))


def _tabled(table: Records) -> Iterator[Link]:
    lags = np.nan_to_num(table.numbers({"lag": -np.inf})["lag"])
    cells = zip(table.texts("predecessor"), table.texts("successor"), table.texts("type"), strict=True)
    for row, (before, after, kind) in enumerate(cells):
        words = re.findall(r"(?i)finish|start", kind)
        short = "".join(word[0] for word in words) if words else kind or "FS"
        yield table.sheet.at(row), before, after, short.upper(), float(lags[row])
