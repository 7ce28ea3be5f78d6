"""Fuel that arrives in a window, and the tank that holds it."""

from headframe.site.errors import KeyFault
from headframe.site.mine.parts import Parts, keys_of
from headframe.site.schema.mine import Delivery, SizedPart

# A series cannot be infinite. This brings a large mine's yearly fuel in under a day.
UNLIMITED_MW = 100_000


def tank_of(delivery: str) -> str:
    return f"{delivery}_tank"


def window_of(delivery: str) -> str:
    return f"{delivery}_window"


def add_delivery(parts: Parts, name: str, delivery: Delivery) -> None:
    origin = ("deliveries", name)
    if parts.days_have_no_order:
        raise KeyFault(
            ("mine", *origin), "a tank carries fuel from one season to the next. Add 'consecutive: true' to 'horizon'."
        )
    fuel = parts.carrier(delivery.carrier, (*origin, "carrier"))
    rate = delivery.daily_limit / 24 if delivery.daily_limit else UNLIMITED_MW
    window = {"model": "schedule", "dates": [delivery.window], "value": rate}
    limit = parts.add("profiles", window_of(name), (*origin, "window"), **window)
    parts.add("supplies", name, origin, carrier=fuel, max_flow=limit, **keys_of(delivery, "price", "co2"))
    own = keys_of(delivery.tank, *SizedPart.model_fields)
    parts.store(tank_of(name), (*origin, "tank"), technology="fuel_tank", carrier=fuel, **own)
