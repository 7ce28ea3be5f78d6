"""Data that is fetched from a provider or an address."""

from typing import Literal

from pydantic import Field

from headframe.site.schema.base import Section


class Remote(Section):
    """Where to fetch data from."""

    provider: Literal["nasa_power", "open_meteo", "pvgis", "nsrdb", "eccc", "ieso_price", "ieso_demand"] | None = Field(
        default=None, description="A provider that Headframe knows."
    )
    url: str | None = Field(default=None, description="Any other address.")
