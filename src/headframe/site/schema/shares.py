"""Rules across several assets."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from headframe.site.errors import KeyFault
from headframe.site.schema.base import Name, Range, Section, Varying

# Above one where the assets are not part of what they are measured against.
RATIO = Range(0, 1000)
Ratio = Annotated[Varying, RATIO.validator, RATIO.schema]


class ShareRule(Section):
    """A least or greatest share that some assets have among others."""

    by: Literal["energy", "capacity", "level"] = Field(
        description="What they give in a year, their capacity, or what stores hold as each step starts, "
        "over the capacity of `among`."
    )
    assets: list[Name] = Field(min_length=1, description="The assets whose share is bounded.")
    among: list[Name] = Field(
        min_length=1, description="The assets that make up the whole. Name `assets` here too if they are part of it."
    )
    carrier: Name | None = Field(default=None, description="For `energy`: the carrier that is counted, at all nodes.")
    least: Ratio | None = Field(default=None, description="Least share: 0.2 for 20 %. Only a `level` takes a series.")
    most: Ratio | None = Field(default=None, description="Greatest share.")

    def counts(self, carrier: str) -> bool:
        """Whether a carrier is the rule's own, at any node."""
        return self.carrier in (carrier, carrier.rpartition("@")[0])

    @property
    def bounds(self) -> dict[str, Varying]:
        """Those of `least` and `most` that are given."""
        return {key: getattr(self, key) for key in self.given("least", "most")}

    @model_validator(mode="after")
    def _bounds_can_hold(self) -> Self:
        if not self.bounds:
            raise KeyFault((), "give 'least', 'most' or both.")
        numbers = {key: bound for key, bound in self.bounds.items() if not isinstance(bound, str)}
        if self.by != "level":
            self.refuse([key for key in self.bounds if key not in numbers], "give a number, such as 0.2 for 20 %.")
        if numbers.get("least", 0) > numbers.get("most", RATIO.high):
            raise KeyFault(("most",), "this is below 'least'. Raise it.")
        if set(self.assets) <= set(self.among):
            too_high = [key for key, bound in numbers.items() if bound > 1]
            self.refuse(too_high, "a part cannot be more than the whole. Write 0.2 for 20 %.")
        return self

    @model_validator(mode="after")
    def _measure_is_clear(self) -> Self:
        if self.by != "energy":
            self.refuse(self.given("carrier"), "this applies to a share by 'energy'. Remove it.")
        elif self.carrier is None:
            raise KeyFault((), "'carrier' is missing, which says what energy is counted. Add it.")
        for key, names in (("assets", self.assets), ("among", self.among)):
            for number, name in enumerate(names):
                if name in names[:number]:
                    raise KeyFault((key, number), f"'{name}' is listed twice. Remove one.")
        if set(self.assets) == set(self.among) and self.by != "level":
            raise KeyFault(("among",), "these are the 'assets' themselves, whose share is always 1. Add the others.")
        return self
