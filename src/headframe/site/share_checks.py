"""Checks of meaning for the rules across several assets."""

from headframe.site.errors import Faults
from headframe.site.schema.site import Site


def share_faults(site: Site) -> Faults:
    yield from ()
