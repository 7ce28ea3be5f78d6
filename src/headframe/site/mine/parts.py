"""The entries that a mine generates, each with the key of `mine` that it stands for."""

from collections import defaultdict
from typing import Any

from headframe.site.errors import KeyFault, KeyPath
from headframe.site.schema.base import Section, Varying

SECTIONS = ("profiles", "carriers", "supplies", "converters", "stores")


def keys_of(section: Section, *keys: str) -> dict[str, Any]:
    """Those of `keys` that the user gave, so that the library fills in the others."""
    return {key: getattr(section, key) for key in section.given(*keys)}


class Parts:
    """Entries as a site file would hold them. Origins are key paths within `mine`."""

    def __init__(self, days_have_no_order: bool) -> None:
        self.days_have_no_order = days_have_no_order
        self.entries: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
        self.origins: dict[KeyPath, KeyPath] = {}
        self._demands: dict[str, dict[str, float]] = defaultdict(dict)

    def add(self, section: str, name: str, origin: KeyPath, /, **keys: Any) -> str:
        if self.entries[section].setdefault(name, keys) != keys:
            raise KeyFault(("mine", *origin), f"two parts of the mine would both be named '{name}'. Rename one.")
        self.origins.setdefault((section, name), ("mine", *origin))
        return name

    def carrier(self, name: str, origin: KeyPath, unit: str = "MW") -> str:
        if self.entries["carriers"].get(name, {}).get("unit") == unit:
            return name
        return self.add("carriers", name, origin, unit=unit)

    def store(self, name: str, origin: KeyPath, /, **keys: Any) -> None:
        self.add("stores", name, origin, **keys, **({"cycle": "day"} if self.days_have_no_order else {}))

    def demand(self, carrier: str, origin: KeyPath, flow: Varying, factor: float = 1, unit: str = "MW") -> None:
        """Add `factor` times `flow` to what a carrier must supply."""
        entry = self.entries["carriers"][self.carrier(carrier, origin, unit)]
        if isinstance(flow, str):
            if flow == f"{carrier}_demand":
                raise KeyFault(("mine", *origin), f"the mine gives the name '{flow}' to its total. Rename yours.")
            self._demands[carrier][flow] = self._demands[carrier].get(flow, 0) + factor
            self.origins["profiles", f"{carrier}_demand", "terms", flow] = ("mine", *origin)
        elif flow:
            entry["demand"] = entry.get("demand", 0) + factor * flow

    def total_demands(self) -> None:
        """Give each carrier whose demand varies one profile that holds all of it."""
        for carrier, terms in self._demands.items():
            entry, origin = self.entries["carriers"][carrier], self.origins["carriers", carrier][1:]
            constant = {"base": entry["demand"]} if "demand" in entry else {}
            total = {"model": "sum", "unit": entry["unit"], "terms": terms, **constant}
            entry["demand"] = self.add("profiles", f"{carrier}_demand", origin, **total)
