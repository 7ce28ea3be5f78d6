"""In memory a carrier at a node is one name, `electricity@north`. On disk it is two columns."""

import pandas as pd

from headframe.site.schema.network import at_node, carrier_and_node
from headframe.site.schema.site import Site


def with_node_column(site: Site, name: str, table: pd.DataFrame) -> pd.DataFrame:
    """`node` is null for a site-wide carrier, and for an asset that is at no node or at several."""
    if site.nodes and "carrier" in table:
        parts = {key: carrier_and_node(key, site.nodes) for key in site.carriers}
        plain, node = (table["carrier"].map({key: pair[at] for key, pair in parts.items()}) for at in (0, 1))
        return table.assign(carrier=plain.astype("str"), node=node.astype("str"))
    if site.nodes and name == "design":
        node = table["asset"].map({asset: node_of(site, asset) for asset in site.plant})
        return table.assign(capacity=table["capacity"].mask(_is_unlimited(site, table)), node=node.astype("str"))
    return table


def without_node_column(site: Site, name: str, table: pd.DataFrame) -> pd.DataFrame:
    if "node" not in table:
        return table
    if name == "design":
        return table.assign(capacity=table["capacity"].mask(_is_unlimited(site, table), 0.0)).drop(columns="node")
    joined = table["carrier"] + at_node("", "") + table["node"]
    return table.assign(carrier=joined.fillna(table["carrier"])).drop(columns="node")


def node_of(site: Site, asset: str) -> str | None:
    """The one node at which an asset trades, if there is one."""
    holder = site.stores.get(asset) or site.supplies.get(asset)
    carriers = site.converters[asset].flows if asset in site.converters else [holder.carrier] if holder else []
    nodes = {carrier_and_node(carrier, site.nodes)[1] for carrier in carriers} - {None}
    return nodes.pop() if len(nodes) == 1 else None


def _is_unlimited(site: Site, design: pd.DataFrame) -> "pd.Series[bool]":
    """Such a line has no size. The model's zero would read as a line that was not built."""
    return design["asset"].isin([name for name, line in site.lines.items() if line.unlimited])
