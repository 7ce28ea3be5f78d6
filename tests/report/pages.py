"""Reports of small results, and what a reader would find on them."""

import base64
import json
import re
import zlib
from functools import cached_property
from html import unescape

import numpy as np
from openpyxl import load_workbook
from plotly.offline import get_plotlyjs
from sites import solve

from headframe.report.details import Subject
from headframe.report.writing import write_report
from headframe.results.staged import Staged, write_staged
from headframe.results.store import write_results

MARKUP = "</script><script>alert(1)</script><b>&amp;%{x}$a$"


class Page:
    def __init__(
        self, folder, descriptions=None, operations=None, reliabilities=(), schedules=(), sweeps=(), **scenarios
    ):
        for name, results in scenarios.items():
            (write_staged if isinstance(results, Staged) else write_results)(results, folder / name)
        self.path = folder / "report.html"
        subjects = [
            Subject(
                folder / name,
                (descriptions or {}).get(name, ""),
                (operations or {}).get(name),
                name in reliabilities,
                name in schedules,
            )
            for name in scenarios
        ]
        write_report(folder, subjects, sweeps)
        self.html = self.path.read_text("utf-8").replace(get_plotlyjs(), "").replace("<wbr>", "")
        body = self.html.partition("<main>")[2].partition("</main>")[0]
        self.text = _text(body)
        self.headings = [_text(title) for title in re.findall(r"<h[23]>(.*?)</h", body)]
        rows = re.findall(r"<tr>(.*?)</tr>", body, re.DOTALL)
        self.rows = [[_text(cell) for cell in re.findall(r"<t[dh].*?</t[dh]>", row, re.DOTALL)] for row in rows]
        self.payload = json.loads(re.search(r'application/json">(.*?)</script>', self.html)[1])

    @cached_property
    def book(self):
        return load_workbook(self.path.with_suffix(".xlsx"))

    def sheet(self, name):
        """Its rows, without their empty cells."""
        return [[value for value in row if value is not None] for row in self.book[name].values]

    def charts(self, y_title):
        return [chart for chart in self.payload["charts"] if chart.get("y_title") == y_title]

    def values(self, chart, name):
        trace = next(trace for trace in chart["traces"] if trace["name"] == name)
        planes = np.frombuffer(zlib.decompress(base64.b64decode(self.payload["arrays"][trace["values"]])), np.uint8)
        return (np.array([1 << 8, 1 << 16, 1 << 24]) @ planes.reshape(3, -1)).astype("<u4").view("<f4")


def _text(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def camp(load=(1, 3, 2, 2), fuel="diesel", engine="engine", price=100, power=None, **keys):
    """Engines of 2 MW at 1,000 each, which burn 2.5 MWh for each that they make."""
    site = {
        "carriers": {"power": {"unit": "MW", "demand": "load", **(power or {})}, fuel: {"unit": "MW"}},
        "supplies": {"barge": {"carrier": fuel, "price": price, "co2": 0.25}},
        "converters": {engine: {"flows": {"power": 1, fuel: -2.5}, "unit_size": 2, "unit_cost": 1000}},
    }
    return solve({"load": load}, **site | keys)
