"""Places on a site, and the lines between them."""

from math import inf
from typing import Self

from pydantic import ConfigDict, Field, model_validator

from headframe.site.errors import KeyFault
from headframe.site.schema.base import Flag, Name, Section, VaryingFlow
from headframe.site.schema.plant import Plant, Sizing


def at_node(carrier: str, node: str) -> str:
    """The name of a carrier's balance at one node."""
    return f"{carrier}@{node}"


def carrier_and_node(name: str, nodes: dict[str, "Node"]) -> tuple[str, str | None]:
    """The reverse of `at_node`. A site-wide carrier has no node."""
    carrier, _, node = name.rpartition("@")
    return (carrier, node) if carrier and node in nodes else (name, None)


class Node(Section):
    """A place at which each carrier that lines carry has a balance of its own."""

    demand: dict[Name, VaryingFlow] = Field(default={}, description="By carrier: the flow needed here.")
    default: Flag = Field(default=False, description="Demand and plant that name no node are here.")


class Line(Plant):
    """Carries one carrier between two nodes. Its capacity is its rating, on the flow that is sent either way."""

    model_config = ConfigDict(serialize_by_alias=True)

    carrier: Name = Field(description="What it carries.")
    from_: Name = Field(alias="from", description="The node that a positive flow leaves.")
    to: Name = Field(description="The node that a positive flow reaches.")
    unlimited: Flag = Field(default=False, description="It exists and has no rating, so it takes no size or cost.")
    reactance: float | None = Field(
        default=None,
        strict=True,
        description="Makes it obey DC power flow. In any unit that all lines share. Without it, its flow is chosen.",
    )
    overload_cost: float | None = Field(
        default=None,
        strict=True,
        gt=0,
        le=1e9,
        description="Cost per amount above its rating, which is otherwise hard.",
    )
    max_overload: float | None = Field(
        default=None, strict=True, gt=0, le=100, description="Greatest flow above its rating, as a share of that."
    )
    loss: float = Field(default=0, strict=True, ge=0, lt=1, description="Share of what is sent that does not arrive.")
    one_way: Flag = Field(default=False, description="Nothing flows back from `to`.")

    @property
    def ends(self) -> tuple[str, str]:
        """The balances that it joins."""
        return at_node(self.carrier, self.from_), at_node(self.carrier, self.to)

    @property
    def is_certain(self) -> bool:
        """Whether it is there in every design."""
        return self.unlimited or self.sizings()[0].least > 0

    @property
    def most_flow(self) -> float:
        """In any design."""
        if self.unlimited or (self.overload_cost and self.max_overload is None):
            return inf
        return self.sizings()[0].most * (1 + (self.max_overload or 0))

    def sizings(self) -> list[Sizing]:
        # With no rating there is nothing to choose or to pay for.
        return [Sizing("capacity", 0.0, 0.0, 0.0, 0.0)] if self.unlimited else super().sizings()

    @model_validator(mode="after")
    def _is_physical(self) -> Self:
        if self.from_ == self.to:
            raise KeyFault(("to",), f"the line starts at '{self.to}' too. Name another node.")
        if self.reactance is not None:
            if not 1e-9 <= self.reactance <= 1e9:
                raise KeyFault(
                    ("reactance",),
                    f"a reactance of {self.reactance:g} cannot share out a flow. Give one from 1e-9 to 1e9, "
                    "or remove it for plain transport.",
                )
            self.refuse(
                [key for key in ("loss", "one_way") if getattr(self, key)],
                "DC power flow is lossless and runs both ways. Remove this, or 'reactance'.",
            )
        return self

    @model_validator(mode="after")
    def _is_rated(self) -> Self:
        if self.unlimited:
            self.refuse(
                self.given(*Plant.model_fields, "overload_cost", "max_overload"),
                "an 'unlimited' line has no size or cost. Keep one of them.",
            )
            return self
        if not self.given(*Plant.model_fields):
            raise KeyFault(
                (), "this has no rating. Give 'existing_capacity' and 'capacity', a cost, or 'unlimited: true'."
            )
        self._check_sizings()
        if self.overload_cost is None:
            self.refuse(self.given("max_overload"), "this needs an 'overload_cost'. Add it.")
        elif self.max_overload is None and not self.is_certain:
            raise KeyFault(
                ("overload_cost",), "this would let a line that is not built carry flow. Add 'max_overload'."
            )
        return self
