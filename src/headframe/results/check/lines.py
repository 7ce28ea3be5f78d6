"""Check each line's rating, loss and direction, and Kirchhoff's voltage law around every loop."""

import numpy as np

from headframe.arrays import Floats
from headframe.results.check.compare import Faults, at_most, equal
from headframe.results.view import View
from headframe.site.schema.network import Line

_NO_SIZE = 1e-6


def line_faults(view: View) -> Faults:
    for name, line in view.site.lines.items():
        yield from _line(view, name, line)
        yield from _table(view, name, line)
    yield from _loops(view)


def overload(view: View, name: str) -> Floats:
    """The flow above a line's rating."""
    rating = np.inf if view.site.lines[name].unlimited else view.design.at[name, "capacity"]
    return np.maximum(np.abs(_sent(view, name)) - rating, 0)


def _sent(view: View, name: str) -> Floats:
    """From the dispatch: what the line takes from the end that feeds it, negative if that is `to`."""
    at_start, at_end = (view.flow(name, end) for end in view.site.lines[name].ends)
    return np.where(at_start <= at_end, -at_start, at_end)


def _line(view: View, name: str, line: Line) -> Faults:
    sent, capacity = _sent(view, name), view.design.at[name, "capacity"]
    arrived = np.maximum(*(view.flow(name, end) for end in line.ends))
    yield from equal(f"what arrives by {name}", arrived, np.abs(sent) * (1 - line.loss))
    if line.one_way:
        yield from at_most(f"the flow back along {name}", -sent, 0)
    if not line.unlimited and (line.overload_cost is None or line.max_overload is not None):
        yield from at_most(f"the rating of {name}", np.abs(sent), capacity * (1 + (line.max_overload or 0)))


def _table(view: View, name: str, line: Line) -> Faults:
    sent, capacity = _sent(view, name), view.design.at[name, "capacity"]
    expected = {"flow": sent, "loss": np.abs(sent) * line.loss, "overload": overload(view, name)}
    if capacity > _NO_SIZE:
        expected["loading"] = np.abs(sent) / capacity
    for column, values in expected.items():
        listed = view.line_values(column).get(name, np.full(view.shape, np.nan))
        scale = 1 / capacity if column == "loading" else np.abs(np.nan_to_num(sent, posinf=0, neginf=0)).max()
        yield from equal(f"the listed {column} of {name}", listed, values, scale)


def _loops(view: View) -> Faults:
    """Grow a tree through the lines that are there. Each line that it does not need closes a loop."""
    waiting = {
        name: line
        for name, line in view.site.lines.items()
        if line.reactance and (line.unlimited or view.design.at[name, "capacity"] > _NO_SIZE)
    }
    # For each node, the drop from the root of its tree, and the sum of the reactances on the way.
    reached: dict[str, tuple[Floats, float]] = {}
    scale = max((np.abs(np.nan_to_num(_sent(view, name), posinf=0, neginf=0)).max() for name in waiting), default=0)
    while waiting:
        name = next((key for key, line in waiting.items() if reached.keys() & line.ends), next(iter(waiting)))
        line = waiting.pop(name)
        (start, end), reactance = line.ends, line.reactance or 0.0
        drop = reactance * _sent(view, name)
        if start in reached and end in reached:
            around = reached[start][1] + reactance + reached[end][1]
            circulating = (reached[start][0] + drop - reached[end][0]) / around
            yield from equal(f"the voltage law on the loop through {name}", circulating, 0, scale)
        elif end in reached:
            reached[start] = reached[end][0] - drop, reached[end][1] + reactance
        else:
            before, length = reached.setdefault(start, (np.zeros(view.shape), 0.0))
            reached[end] = before + drop, length + reactance
