"""Which assets stand behind a reserve or a firm capacity."""

from headframe.site.schema.plant import Converter
from headframe.site.schema.site import Site


def makes(converter: Converter, carrier: str) -> bool:
    flow = converter.flows.get(carrier)
    return isinstance(flow, float) and flow > 0


def may_hold_reserve(site: Site, carrier: str) -> list[str]:
    spinning = [name for name, unit in site.converters.items() if unit.commitment and makes(unit, carrier)]
    return spinning + [name for name, store in site.stores.items() if store.carrier == carrier]


def reserve_providers(site: Site, name: str) -> list[str]:
    reserve = site.reserves[name]
    able = may_hold_reserve(site, reserve.carrier)
    return (
        [asset for asset in able if asset not in reserve.drops] if reserve.providers is None else [*reserve.providers]
    )


def may_trip(site: Site, carrier: str) -> list[str]:
    """The converters whose units count towards the loss of the largest."""
    return [name for name in may_hold_reserve(site, carrier) if name in site.converters]


def may_be_firm(site: Site, carrier: str) -> list[str]:
    return [
        name
        for name, unit in site.converters.items()
        if makes(unit, carrier) and unit.unit_size and isinstance(unit.availability, float)
    ]


def firm_unit_sizes(site: Site, carrier: str) -> dict[str, float]:
    """The flow that one unit of each firm converter can give."""
    listed = site.firm_capacity[carrier].providers
    units = {name: site.converters[name] for name in (may_be_firm(site, carrier) if listed is None else listed)}
    return {
        name: (unit.unit_size or 0) * float(unit.availability) * float(unit.flows[carrier])
        for name, unit in units.items()
    }
