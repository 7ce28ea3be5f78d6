"""The balance of each carrier in each step, with its demand, dumping and priced shortfall."""

import numpy as np

from headframe.model.frame import Frame
from headframe.site.schema.plant import Carrier


def add_carrier(frame: Frame, name: str, carrier: Carrier, lenient: bool) -> None:
    """Balance a carrier, once every asset has added its flows. If `lenient`, any demand or inflow may go unmet."""
    demand = frame.varying(carrier.demand)
    frame.add_flow("demand", name, lambda t: -demand[t])
    if carrier.dump:
        dump = frame.variable(("dump", name), frame.steps)
        frame.add_flow("dump", name, lambda t: -dump[t])
    if carrier.shortfall_cost is not None and carrier.demand:
        # Capped at the demand, or it would be a supply that could be sold or converted.
        needed = np.maximum(frame.grid.values(carrier.demand), 0)
        shortfall = frame.variable(("shortfall", name), frame.steps, upper=needed)
        frame.add_flow("shortfall", name, lambda t: shortfall[t])
        frame.add_cost("shortfall", "shortfall", carrier.shortfall_cost, lambda t: shortfall[t])
    if lenient and carrier.demand:
        _allow_unmet(frame, name, carrier)
    flows = [flow.rule for flow in frame.flows if flow.carrier == name]
    frame.constrain(("balance", name), frame.steps, lambda t: sum(flow(t) for flow in flows) == 0)


def _allow_unmet(frame: Frame, name: str, carrier: Carrier) -> None:
    """Unpriced relief, which whoever asks for it must keep as small as it can be."""
    demand = frame.grid.values(carrier.demand)
    most = np.maximum(demand, 0) * (carrier.shortfall_cost is None) + np.maximum(-demand, 0) * (not carrier.dump)
    unmet, sign = frame.variable(("unmet", name), frame.steps, upper=most), frame.data(frame.steps, np.sign(demand))
    frame.add_flow("shortfall", name, lambda t: sign[t] * unmet[t])
