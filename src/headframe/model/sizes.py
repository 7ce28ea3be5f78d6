"""The sizes that a design chooses, and what it costs to own them."""

from dataclasses import replace
from typing import Any

from headframe.economics.capital import annuity, installed
from headframe.model.frame import Frame
from headframe.site.schema.plant import Plant, Sizing


def add_sizes(frame: Frame, name: str, plant: Plant, at_least: float = 0) -> list[Any]:
    """One variable over the investment periods for each of the asset's sizes."""
    finance = frame.site.finance
    yearly_share = annuity(finance, plant) * installed(finance, plant)
    sizings = [replace(sizing, least=max(sizing.least, at_least)) for sizing in plant.sizings()]
    return [_add_size(frame, name, sizing, yearly_share) for sizing in sizings]


def _add_size(frame: Frame, name: str, sizing: Sizing, yearly_share: float) -> Any:
    periods = frame.periods
    size = frame.variable((sizing.quantity, name), periods, sizing.least, sizing.most, sizing.quantity == "units")
    yearly_price = yearly_share * (sizing.price or 0.0)
    frame.minimise((name, "capital"), periods, lambda p: yearly_price * (size[p] - sizing.existing))
    if sizing.fixed_om:
        frame.minimise((name, "fixed_om"), periods, lambda p: sizing.fixed_om * size[p])
    if sizing.build_cost:
        built = frame.variable(("built", name), periods, upper=1, integer=True)
        room = sizing.most - sizing.existing
        frame.constrain(("build", name), periods, lambda p: size[p] - sizing.existing <= room * built[p])
        frame.minimise((name, "capital"), periods, lambda p: yearly_share * sizing.build_cost * built[p])
    return size
