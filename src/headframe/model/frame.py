"""What the parts of the model share: the axes, and the ledgers of flows and emissions that they write to."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from headframe.site.schema.base import Varying
from headframe.site.schema.site import Site
from headframe.solve.formulation import Formulation, Rule, Total
from headframe.solve.problem import SHARED
from headframe.timegrid.grid import TimeGrid


@dataclass(frozen=True)
class Flow:
    """What an asset puts into a carrier in each step; negative if it takes."""

    asset: str
    carrier: str
    rule: Rule


class Frame(Formulation):
    """A formulation over investment periods, weather cases and time steps. Each case is a block of its own."""

    def __init__(self, site: Site, grid: TimeGrid) -> None:
        super().__init__()
        self.site, self.grid = site, grid
        self.periods = self.axis(np.full(grid.period.max() + 1, SHARED))
        self.cases = self.axis(np.arange(len(grid.cases)))
        self.steps = self.axis(grid.case, np.arange(len(grid)))
        self.period = self.data(self.steps, grid.period)
        self.case = self.data(self.steps, grid.case)
        self.probability = self.data(self.cases, grid.probability)
        self.yearly_hours = self.data(self.steps, grid.yearly_hours)
        self.expected_hours = self.data(self.steps, grid.expected_hours)
        self.flows: list[Flow] = []
        self.levels: dict[str, Rule] = {}  # content at the start of each step, by store
        self.emissions: dict[str, Rule] = {}  # tonnes an hour, by asset

    def varying(self, quantity: Varying) -> Any:
        """A number or a series, as a parameter over the steps."""
        return self.data(self.steps, self.grid.values(quantity))

    def add_flow(self, asset: str, carrier: str, rule: Rule) -> None:
        self.flows.append(Flow(asset, carrier, rule))

    def add_cost(self, asset: str, category: str, price: Varying, rate: Rule) -> None:
        """Pay a price for each hour of something that goes on at `rate`."""
        if price:
            prices = self.varying(price)
            self.minimise((asset, category), self.steps, lambda t: self.expected_hours[t] * prices[t] * rate(t))

    def add_emission(self, asset: str, factor: Varying, rate: Rule) -> None:
        if factor:
            factors = self.varying(factor)
            self.emissions[asset] = lambda t: factors[t] * rate(t)

    def yearly(self, rate: Rule) -> Total:
        """For each case, the amount in a year of something that goes on at `rate`."""
        return self.total(self.cases, self.steps, self.grid.case, lambda t: self.yearly_hours[t] * rate(t))
