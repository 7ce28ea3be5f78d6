"""A run in time: what failed, the dispatch, store levels and tank temperatures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from headframe.report import flows
from headframe.report.blocks import Block, Text, TimeChart, Trace, choice, packed
from headframe.report.colours import GREY, INK, SHORTFALL, colour
from headframe.report.operation.run import Run
from headframe.report.scenario import NOISE


def failures(run: Run) -> list[Block]:
    short = {f"Shortfall of {name}": flows.shortfall_chart(run.lived, name, 0) for name in run.realised["shortfall"]}
    spilt = {f"Overflow of {name}": _overflow(run, name) for name in run.realised["overflow"]}
    return choice("Failure", short | spilt)


def dispatch(run: Run) -> list[Block]:
    carriers = [name for name in run.site.carriers if flows.flows_of(run.lived, name)]
    return choice("Carrier", {name: _dispatch(run, name) for name in carriers})


def levels(run: Run) -> list[Block]:
    view = run.lived.view
    return choice(
        "Store", {name: _level(run, name) for name in view.levels if view.design.at[name, "capacity"] > NOISE}
    )


def temperatures(run: Run) -> list[Block]:
    return choice("Tank", {name: _temperature(run, name) for name in run.summary["heat_tanks"]})


def _overflow(run: Run, carrier: str) -> Iterator[Block]:
    spilt = np.abs(run.lived.view.flow("dump", carrier)[0])
    trace = Trace(f"{carrier} overflowing", SHORTFALL, packed(spilt), "above")
    yield TimeChart(run.lived.clock, f"Overflow ({run.site.carriers[carrier].unit})", (trace,), int(spilt.argmax()))


def _dispatch(run: Run, carrier: str) -> Iterator[Block]:
    for chart in flows.dispatch(run.lived, carrier, 0):
        if carrier not in run.realised["overflow"]:
            yield chart
            continue
        # The tables book overflow as a dump, which elsewhere on the page is harmless.
        traces = [
            replace(one, name="overflow", colour=SHORTFALL) if one.name == "dump" else one for one in chart.traces
        ]
        yield replace(chart, traces=tuple(traces), focus=int(run.lived.view.flow("dump", carrier).argmin()))


def _level(run: Run, store: str) -> Iterator[Block]:
    if store in run.summary["heat_tanks"] and run.settings.heat_tanks[store].feedback == "none":
        yield Text("This is the level that the controller believes in. The temperature below shows the truth.", "note")
    own, other = (one.view.levels[store][0] for one in (run.lived, run.foresight))
    design = run.lived.view.design.loc[store]
    traces = (
        Trace("realised", colour(2), packed(own), "above"),
        Trace("perfect foresight", INK, packed(other)),
        Trace("capacity", GREY, packed(np.full(len(own), design["capacity"]))),
    )
    yield TimeChart(
        run.lived.clock, f"Level at start of step ({design['unit']})", traces, int(np.abs(own - other).argmax())
    )


def _temperature(run: Run, tank: str) -> Iterator[Block]:
    rows, keys = run.lived.inputs["heat_tanks"], run.settings.heat_tanks[tank]
    celsius = rows.loc[rows["asset"] == tank, "temperature_c"].to_numpy()
    traces = (
        Trace(f"full, {keys.supply_c:g} °C", INK, packed(np.full(len(celsius), keys.supply_c))),
        Trace(f"empty, {keys.empty_c:g} °C", SHORTFALL, packed(np.full(len(celsius), keys.empty_c))),
        Trace("temperature", colour(0), packed(celsius)),
    )
    yield TimeChart(run.lived.clock, "Temperature at start of step (°C)", traces, int(celsius.argmin()))
