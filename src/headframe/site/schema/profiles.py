"""Series that are computed from the weather or the clock."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from headframe.site.schema.base import Name, Section
from headframe.site.schema.timing import Timing


class Pv(Section):
    """Output of a PV array, as a share of its DC rating."""

    model: Literal["pv"]

    def needs(self) -> Iterator[tuple[str, str, str, bool]]:
        """Each series that this reads: the key that names it, its name, its unit, and whether it is optional."""
        yield "ghi", "ghi", "W/m2", False


class Wind(Section):
    """Output of a wind turbine, as a share of its rating."""

    model: Literal["wind"]

    def needs(self) -> Iterator[tuple[str, str, str, bool]]:
        yield "wind_speed", "wind_speed", "m/s", False


Profile = Annotated[Pv | Wind, Field(discriminator="model")]


class ProfileSettings(Timing):
    """The keys that computing profiles needs."""

    profiles: dict[Name, Profile] = Field(default={}, description="Series computed from weather or clock, by name.")
