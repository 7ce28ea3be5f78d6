"""How often a design fails, in weather that it was not designed on and with plant that breaks down."""

from math import ceil
from typing import Annotated, Self

from pydantic import Field, model_validator

from headframe.site.errors import KeyFault
from headframe.site.schema.base import Amount, Name, OfOnePart, Section, Size
from headframe.site.schema.sampling import Sampling

_Samples = Annotated[int, Field(strict=True, ge=1, le=1_000_000)]
_Hours = Annotated[float, Field(strict=True, ge=0.1, le=1e7)]
LEAST_FAILURES = 20  # that a target must allow among the samples, or it is mostly luck


class Target(Section):
    """A reliability to design for."""

    lpsp: float | None = Field(
        default=None, strict=True, gt=0, lt=1, description="Greatest share of days that fail: 0.05 for 5 %."
    )
    eens: Amount | None = Field(default=None, description="Greatest mean MWh not supplied in one sample.")

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        self.require_one_of("lpsp", "eens")
        if self.eens == 0:
            raise KeyFault(("eens",), "no sample can show that nothing is ever lost. Give a small amount.")
        return self

    def days_needed(self) -> int:
        return ceil(LEAST_FAILURES / self.lpsp) if self.lpsp else 0


class Failure(Section):
    """Each unit, or a supply as a whole, fails and is repaired at random, whether or not it is running."""

    hours_to_failure: _Hours = Field(description="Mean time from a repair to the next failure.")
    hours_to_repair: _Hours = Field(description="Mean time out.")

    @property
    def unavailability(self) -> float:
        return self.hours_to_repair / (self.hours_to_repair + self.hours_to_failure)


class Reliability(OfOnePart):
    """Runs designs through many samples. A sample is the site's own span of time, in other weather."""

    samples: _Samples | None = Field(
        default=None, description="On which each design is judged. By default 10,000 for one day, and else 20."
    )
    weather: Sampling = Field(default=Sampling(), description="Where the samples come from.")
    designs: int = Field(
        default=0, strict=True, ge=0, le=10_000, description="More designs, each the cheapest for a sample of its own."
    )
    targets: dict[Name, Target] = Field(default={}, description="More designs, each aimed at a reliability, by name.")
    failures: dict[Name, Failure] = Field(default={}, description="By converter or supply.")
    failure_samples: _Samples | None = Field(
        default=None, description="How many of the samples are also lived with failures. By default at most 200."
    )
    eir_of: tuple[Name, ...] | None = Field(
        default=None, min_length=1, description="The carriers against whose demand EIR is measured. By default all."
    )
    tonnes_per_hour: Size | None = Field(default=None, description="Production at stake. By default the mine's ore.")
    seed: int = Field(default=0, strict=True, ge=0, lt=2**31, description="Of all that is drawn.")
    batches: int = Field(
        default=2, strict=True, ge=1, le=1000, description="Jobs for each stage. No result depends on it."
    )

    @model_validator(mode="after")
    def _keys_apply(self) -> Self:
        if not self.failures:
            self.refuse(self.given("failure_samples"), "nothing can fail. Add 'failures', or remove this.")
        for name in self.targets:
            if name in ("design", "design with failures") or name.startswith("sample_"):
                raise KeyFault(("targets", name), "the results keep this name for themselves. Choose another.")
        return self
