"""How weather other than the design's own is drawn."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from headframe.site.errors import suggestion
from headframe.site.schema.base import Name, Section, Year

# Of one hour with the next, where a table of moments leaves no history to fit. Typical years give 0.72 to 0.79.
HOURLY_CORRELATION = 0.75
_WORDS = ("copula", "independent")


def _correlation(value: Any) -> str | float:
    if isinstance(value, str) and value in _WORDS:
        return value
    if type(value) in (int, float) and 0 <= value < 1:
        return float(value)
    hint = suggestion(value, _WORDS) if isinstance(value, str) else ""
    hint = f" {hint}" if hint.startswith("Did") else ""
    raise ValueError(f"give 'copula', 'independent', or a number from 0 to below 1.{hint}")


Correlation = Annotated[
    Literal["copula", "independent"] | float,
    PlainValidator(_correlation),
    WithJsonSchema({"anyOf": [{"enum": list(_WORDS)}, {"type": "number", "minimum": 0, "exclusiveMaximum": 1}]}),
]


class Sampling(Section):
    """Where the weather of each sample comes from."""

    method: Literal["synthetic", "real_years", "fixed"] = Field(
        default="synthetic",
        description="`synthetic` draws new weather like the history, or from `moments`; `real_years` takes the "
        "history's years as they are; `fixed` repeats the site's own series, to study failures alone.",
    )
    moments: str | None = Field(
        default=None,
        min_length=1,
        description="A table of GHI by time of day, in place of a history, relative to the site file. Its columns "
        "are `hour` (an instant on the site's clock), `mean_w_m2`, `sd_w_m2`, `skewness` and `kurtosis` (3 for a "
        "normal distribution). Times left out are dark.",
    )
    correlation: Correlation = Field(
        default="copula",
        description="`copula` links hours, days and series as in the history; with `moments`, it gives one hour a "
        f"correlation of {HOURLY_CORRELATION} with the next, and a number replaces that. `independent` draws every "
        "value alone, which overstates reliability.",
    )
    history_years: tuple[Year, ...] = Field(
        default=(),
        max_length=50,
        description="Years of the data files to learn from. By default, the site's own year or `weather_years`.",
    )
    window_days: int = Field(
        default=31, strict=True, ge=7, le=365, description="Width of the moving window that stands for a day's season."
    )
    marginals: Literal["auto", "pearson", "empirical"] = Field(
        default="auto",
        description="The distribution of a series at one time of day and year: `pearson` from four moments of the "
        "history, `empirical` from its quantiles, or `auto` for whichever fits each series.",
    )
    series: tuple[Name, ...] | None = Field(
        default=None,
        min_length=1,
        description="The series that vary; loads may be among them. By default, the weather series in use and the "
        "data series that are an `availability`.",
    )

    @model_validator(mode="after")
    def _keys_apply(self) -> Self:
        # By value, not by presence, so that a scenario can change the method and a saved site can be read again.
        if self.method == "real_years" and self.moments:
            self.refuse(["moments"], "a table of moments holds no real years. Remove it, or use method 'synthetic'.")
        if self.moments and self.history_years:
            self.refuse(["history_years"], "'moments' takes the place of a history. Keep one of them.")
        if self.method == "synthetic" and not self.moments and isinstance(self.correlation, float):
            self.refuse(["correlation"], "a number applies to 'moments'. A history has its own: use 'copula'.")
        for key, values in (("history_years", self.history_years), ("series", self.series or ())):
            if twice := [value for value in values if values.count(value) > 1]:
                self.refuse([key], f"{twice[0]!r} is listed twice. Remove one.")
        return self
