"""Settings that say how a data file is read, where the file itself does not."""

from typing import Literal

from pydantic import Field

from headframe.site.schema.base import Section, Text, TimeZone


class Reading(Section):
    """How to read a data file. Each is needed only where the file is ambiguous."""

    timezone: TimeZone | None = Field(default=None, description="Clock of plain stamps, if not the site's.")
    stamps: Literal["start", "middle", "end"] | None = Field(
        default=None, description="Which point of its interval a stamp marks. Plain stamps mark the start."
    )
    date_order: Literal["day_first", "month_first"] | None = Field(
        default=None, description="Whether 03/04 is 3 April or 4 March."
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark.")
    encoding: str | None = Field(default=None, description="Text encoding, such as `cp1251`.")
    sheet: Text | None = Field(default=None, description="Worksheet of a workbook.")
    time_column: Text | None = Field(default=None, description="Column that holds the stamps.")
