"""Rules across several assets."""

from headframe.site.schema.base import Section


class ShareRule(Section):
    """A least or greatest share that some assets have among others."""
