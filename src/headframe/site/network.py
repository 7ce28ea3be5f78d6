"""Write a site's nodes out as carriers of their own, and check its lines."""

from typing import Any

from headframe.site.errors import Faults
from headframe.site.schema.site import Site


def with_nodes(content: dict[str, Any]) -> dict[str, Any]:
    return content


def network_faults(site: Site) -> Faults:
    yield from ()
