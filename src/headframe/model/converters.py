"""Converters: one activity, capped by what is installed and available, drives a column of flows."""

from typing import Any

from headframe.model.frame import Frame
from headframe.model.sizes import add_sizes
from headframe.site.schema.base import Varying
from headframe.site.schema.plant import Converter


def add_converter(frame: Frame, name: str, converter: Converter) -> None:
    (size,) = add_sizes(frame, name, converter)
    activity = frame.variable(("activity", name), frame.steps)
    available, unit_size = frame.varying(converter.availability), converter.unit_size or 1.0
    frame.constrain(
        ("activity_cap", name), frame.steps, lambda t: activity[t] <= available[t] * unit_size * size[frame.period[t]]
    )
    for carrier, coefficient in converter.flows.items():
        _add_flow(frame, name, carrier, coefficient, activity)
    frame.add_cost(name, "running", converter.running_cost, lambda t: activity[t])
    frame.add_emission(name, converter.co2, lambda t: activity[t])


def _add_flow(frame: Frame, name: str, carrier: str, coefficient: Varying, activity: Any) -> None:
    per_activity = frame.varying(coefficient)
    frame.add_flow(name, carrier, lambda t: per_activity[t] * activity[t])
