"""Which scenario another is compared with."""

from typing import Literal

from headframe.site.errors import KeyFault, suggestion
from headframe.site.load import SiteFile
from headframe.site.schema.site import Site

Choice = Literal["named", "builds_nothing", "first"]


def business_as_usual(file: SiteFile, scenario: str) -> tuple[str, Choice]:
    """The scenario, and how it was chosen. The first scenario is a last resort, for a site that needs new plant."""
    if (named := file.scenarios[scenario].business_as_usual) is not None:
        if named not in file.scenarios:
            problem = f"there is no such scenario. {suggestion(named, file.scenarios)}"
            raise file.error(scenario, KeyFault(("business_as_usual",), problem))
        return named, "named"
    idle = next((name for name, site in file.scenarios.items() if _builds_nothing(site)), None)
    return (idle, "builds_nothing") if idle else (next(iter(file.scenarios)), "first")


def _builds_nothing(site: Site) -> bool:
    return all(sizing.most <= sizing.existing for plant in site.plant.values() for sizing in plant.sizings())
