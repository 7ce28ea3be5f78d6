"""A price or a cap on CO2."""

from headframe.model.frame import Frame


def add_co2(frame: Frame) -> None:
    """Price and cap what the assets emit. They must have added their emissions already."""
    co2 = frame.site.co2
    for asset, rate in frame.emissions.items():
        frame.add_cost(asset, "co2", co2.price, rate)
    if co2.annual_limit is not None:
        tonnes = frame.yearly(lambda t: sum(rate(t) for rate in frame.emissions.values()))
        frame.constrain(("co2_limit", "co2"), frame.cases, lambda c: tonnes[c] <= co2.annual_limit)
