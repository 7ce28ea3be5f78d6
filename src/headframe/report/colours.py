"""Colours that stay apart under the common kinds of colour blindness, from Okabe and Ito's and Paul Tol's sets."""

INK = "#1c2530"
GREY = "#b4bac1"
SHORTFALL = "#d55e00"  # used for nothing else in a chart of flows
_PALETTE = (
    *("#0072b2", "#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#332288"),
    *("#ddcc77", "#882255", "#44aa99", "#999933", "#aa4499", "#117733"),
)


def colour(number: int) -> str:
    """Beyond the palette its colours return, a shade darker each time."""
    lap, place = divmod(number, len(_PALETTE))
    return "#" + bytes(round(channel * 0.65**lap) for channel in bytes.fromhex(_PALETTE[place][1:])).hex()


class Colours(dict[str, str]):
    """The colour of each carrier, and of each asset, which all the scenarios of a report share."""

    def __init__(self) -> None:
        super().__init__()
        self._assets: dict[str, dict[str, str]] = {}

    def of_asset(self, carrier: str, asset: str) -> str:
        """In the dispatch of one carrier."""
        known = self._assets.setdefault(carrier, {})
        return known.setdefault(asset, colour(len(known)))
