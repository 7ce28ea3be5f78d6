"""A site's series and profiles, made in memory and not by jobs."""

from collections.abc import Mapping, Sequence

import pandas as pd

from headframe.site.schema.site import Site
from headframe.site.uses import series_uses
from headframe.studies.profiles import with_profiles
from headframe.studies.series import series_tables


def tables_of(site: Site, files: Mapping[str, Sequence[str]], manifests: Mapping[str, str]) -> dict[str, pd.DataFrame]:
    uses = series_uses(site)
    return with_profiles(site, uses, series_tables(site, uses, files, manifests))
