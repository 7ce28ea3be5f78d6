"""Places on a site, and the lines between them."""

from headframe.site.schema.base import Section
from headframe.site.schema.plant import Plant


class Node(Section):
    """A place at which carriers balance."""


class Line(Plant):
    """Carries one carrier between two nodes."""
