"""What every profile has: the series that it reads."""

from collections.abc import Iterator

from headframe.site.schema.base import Section
from headframe.site.schema.series import WEATHER_UNITS

# The key that names a series, the series, its unit, and whether the profile can do without it.
Need = tuple[str, str, str, bool]


class BaseProfile(Section):
    def needs(self) -> Iterator[Need]:
        """Each series that this reads: the key that names it, its name, its unit, and whether it is optional."""
        yield from ()

    def _weather(self, *keys: str, optional: bool = False) -> Iterator[Need]:
        for key in keys:
            if (series := getattr(self, key)) is not None:
                # A series that the user names must exist, or a misspelling would pass unseen.
                yield key, series, WEATHER_UNITS[key], optional and not self.given(key)
