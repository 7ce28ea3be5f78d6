"""The charts' data, small enough to travel inside the page."""

import base64
import json
import zlib
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np

from headframe.report.blocks import Chart, Gantt, Scatter, Spans, TimeChart, Trace
from headframe.report.clock import Clock

MOST_BYTES = 6_000_000
_MEAN_MINUTES = (0, 60, 120, 180, 360, 720, 1440)  # 0 keeps every step
_FEWEST_STEPS_THINNED = 400
_DROPPED_BITS = 10  # of a float's 23, which leaves four significant digits

_Array = tuple[bytes, int]  # values, and how many of them each mean covers


class Payload:
    """Collects charts while the page is rendered."""

    def __init__(self) -> None:
        self._charts: dict[Chart, int] = {}

    def number(self, chart: Chart) -> int:
        return self._charts.setdefault(chart, len(self._charts))

    def content(self) -> dict[str, Any]:
        """Every step if that fits, and otherwise the shortest means that do."""
        packed = [chart for chart in self._charts if not isinstance(chart, Scatter | Spans)]
        for minutes in _MEAN_MINUTES:
            wanted = ((trace.values, _stride(chart, minutes)) for chart in packed for trace in chart.traces)
            arrays = _encoded_within(wanted, MOST_BYTES if minutes < _MEAN_MINUTES[-1] else np.inf)
            if arrays is not None:
                break
        assert arrays is not None
        numbers = {array: number for number, array in enumerate(arrays)}
        clocks: dict[Clock, int] = {}
        names: dict[tuple[str, ...], int] = {}
        charts = []
        for chart in self._charts:
            if isinstance(chart, Scatter | Spans):
                charts.append(asdict(chart))
                continue
            stride = _stride(chart, minutes)
            spec = vars(chart) | {"traces": [_trace(one, numbers[one.values, stride]) for one in chart.traces]}
            if isinstance(chart, TimeChart):
                clock = clocks.setdefault(chart.clock, len(clocks))
                spec |= {"clock": clock, "stride": stride, "marks": [asdict(mark) for mark in chart.marks]}
            elif isinstance(chart, Gantt):
                spec["names"] = names.setdefault(chart.names, len(names))
            charts.append(spec)
        return {
            "charts": charts,
            "clocks": [asdict(clock) for clock in clocks],
            "arrays": list(arrays.values()),
            "names": [_deflated(json.dumps(one).encode()) for one in names],
        }


def _trace(trace: Trace, number: int) -> dict[str, Any]:
    return vars(trace) | {"values": number}


def _stride(chart: Chart, minutes: int) -> int:
    if not isinstance(chart, TimeChart) or chart.clock.steps < _FEWEST_STEPS_THINNED:
        return 1
    return max(1, minutes // chart.clock.step_minutes)


def _encoded_within(wanted: Iterable[_Array], room: float) -> dict[_Array, str] | None:
    arrays: dict[_Array, str] = {}
    for array in wanted:
        if array not in arrays:
            arrays[array] = _encoded(*array)
            room -= len(arrays[array])
            if room < 0:
                return None
    return arrays


def _encoded(raw: bytes, stride: int) -> str:
    """Rounded floats without their lowest byte, with like bytes side by side so that they compress well."""
    values = np.frombuffer(raw, "<f4")
    starts = np.arange(0, len(values), stride)
    means = (np.add.reduceat(values, starts, dtype=float) / np.diff(starts, append=len(values))).astype("<f4")
    rounded = (means.view("<u4") + (1 << _DROPPED_BITS - 1)) >> _DROPPED_BITS << _DROPPED_BITS
    planes = rounded.astype("<u4").view(np.uint8).reshape(-1, 4).T[1:]
    return _deflated(planes.tobytes())


def _deflated(raw: bytes) -> str:
    return base64.b64encode(zlib.compress(raw, 4)).decode()
