"""How the units of a converter are switched on and off, and what they use at part load."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from headframe.site.errors import KeyFault
from headframe.site.schema.base import Count, Flag, Money, Name, Section, Share, Size

Hours = Annotated[float, Field(strict=True, ge=0, le=168)]
Curve = tuple[tuple[float, float], ...]
_Point = tuple[Share, Annotated[float, Field(strict=True, ge=0, le=2)]]


def _by_time_off(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else ((0, value),)


StartCosts = Annotated[
    tuple[tuple[Hours, Money], ...], BeforeValidator(_by_time_off, json_schema_input_type=float | list[list[float]])
]


class InitialState(Section):
    """How the units stand before a horizon that is not cyclic."""

    online: Count = Field(description="Units that are on.")
    hours: float = Field(default=1e6, strict=True, gt=0, description="How long those have been on, and the others off.")
    activity: Size | None = Field(default=None, description="Their activity in the step before. Ramps need it.")


class Commitment(Section):
    """Makes a converter run whole units, each on or off. Shares are of one unit's size, or of its full-load flow."""

    min_load: Share = Field(default=0, description="Least load of a unit that produces.")
    min_online: Count = Field(default=0, description="Units that are always on, as for keeping a grid up.")
    no_load: dict[Name, Share] = Field(
        default={}, description="By carrier: the share of its full-load flow that a unit has at no load."
    )
    part_load: dict[Name, Annotated[tuple[_Point, ...], Field(min_length=2, max_length=12)]] = Field(
        default={}, description="By carrier that it uses: pairs of load and share of the full-load flow, up to [1, 1]."
    )
    idle: dict[Name, Share] | None = Field(
        default=None, description="Lets units stand by with no output, at these shares of their full-load flows."
    )
    load_in_turn: Flag = Field(default=False, description="All producing units but one run at full load.")
    online_cost: Money = Field(default=0, description="Cost for each hour that a unit is on.")
    start_cost: StartCosts = Field(
        default=(), max_length=8, description="Cost of a start, or pairs of hours off and the cost from then on."
    )
    stop_cost: Money = Field(default=0, description="Cost of a stop.")
    min_up_hours: Hours = Field(default=0, description="Least time on after a start.")
    min_down_hours: Hours = Field(default=0, description="Least time off after a stop.")
    ramp_up: float | None = Field(default=None, strict=True, gt=0, le=60, description="Greatest rise of load an hour.")
    ramp_down: float | None = Field(
        default=None, strict=True, gt=0, le=60, description="Greatest fall of load an hour."
    )
    start_load: Share | None = Field(default=None, description="Greatest load in a unit's first step on.")
    stop_load: Share | None = Field(default=None, description="Greatest load in a unit's last step on.")
    initial: InitialState | None = Field(default=None, description="Without it, the first step may be in any state.")

    @property
    def is_ramped(self) -> bool:
        return bool(self.given("ramp_up", "ramp_down", "start_load", "stop_load"))

    @property
    def has_memory(self) -> bool:
        """Whether one step's state bears on the next."""
        return bool(self.is_ramped or self.start_cost or self.stop_cost or self.min_up_hours or self.min_down_hours)

    @property
    def may_swap_units(self) -> bool:
        """Whether it can pay to start one unit as another stops. If not, starts follow from the number that are on."""
        return self.is_ramped or len(self.start_cost) > 1

    def curves(self) -> dict[str, Curve]:
        """For each carrier that is not in proportion to load: pairs of load and share of the full-load flow."""
        return {**{carrier: ((0.0, share), (1.0, 1.0)) for carrier, share in self.no_load.items()}, **self.part_load}

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        for carrier, points in self.part_load.items():
            if carrier in self.no_load:
                raise KeyFault(("part_load", carrier), "'no_load' gives this carrier a curve too. Keep one of them.")
            _check_curve(("part_load", carrier), points)
        if any(later[0] <= earlier[0] or later[1] < earlier[1] for earlier, later in pairwise(self.start_cost)):
            raise KeyFault(("start_cost",), "list the hours off in rising order. A longer stop cannot cost less.")
        for key in self.given("start_load", "stop_load"):
            if getattr(self, key) < self.min_load:
                raise KeyFault((key,), "this is below 'min_load', so no unit could do it. Raise it.")
        if self.initial and self.initial.online and self.initial.activity is None and self.is_ramped:
            raise KeyFault(("initial",), "'activity' is missing, which the ramps start from. Add it.")
        return self


def _check_curve(at: tuple[str, str], points: Curve) -> None:
    if any(later[0] <= earlier[0] for earlier, later in pairwise(points)) or points[-1] != (1, 1):
        raise KeyFault(at, "write the points as [load, share of the full-load flow], with rising loads, up to [1, 1].")
    slopes = [(later[1] - earlier[1]) / (later[0] - earlier[0]) for earlier, later in pairwise(points)]
    for point, (before, after) in zip(points[1:], pairwise(slopes), strict=False):
        if after < before - 1e-9:
            raise KeyFault(at, f"the curve must get steeper with load, but flattens at {list(point)}. Drop that point.")
