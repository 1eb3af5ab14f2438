"""Notes on what a file may mean beyond what was read from it."""

import re
from collections.abc import Collection, Iterator

from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.choosing import column_flags, name_columns
from widthdesk.quotes.layout.sample import Sample, is_number, is_time_alone
from widthdesk.tablefiles.names import plain

# Words in the plain heading of a bid or ask that is no option's price.
_NO_PRICE = re.compile(
    r"size|sz|qty|quantity|vol|^.?iv|iv$|exch|ex$|cond|date|time|count|(ct|pb)(\d|$)|num|yield|chg|change"
    "|delta|gamma|theta|vega|greeks|^und|stock|spot"
)


def may_matter(heading: str) -> bool:
    """Whether a column is worth a look even if it goes unused."""
    return bool(re.search("time|ofday|bid|ask|offer|^tz$", plain(heading)))


def unused_prices(header: list[str], used: Collection[int], sample: Sample) -> Iterator[str]:
    """A warning for each pair of a bid and an ask that was not checked, other than the underlying's."""
    prices = {
        index: plain(heading)
        for index, heading in enumerate(header)
        if index not in used and _may_name_an_option_price(heading) and sample.has(index, is_number)
    }
    for bid, name in list(prices.items()):
        asks = [
            index
            for index, other in prices.items()
            if other != name and re.sub("ask|offer", "bid", other) == name
        ]
        if asks:
            del prices[asks[0]]
            remedy = column_flags(bid=bid, ask=asks[0])
            yield (
                f"Columns {name_columns(header, [bid, asks[0]])} were not checked. "
                f"If they hold quotes too, choose them for a second check {remedy}."
            )


def _may_name_an_option_price(heading: str) -> bool:
    name = plain(heading)
    if not re.search("bid|ask|offer", name) or _NO_PRICE.search(name):
        return False
    return not (kind_of(heading) or "").startswith("underlying")


def trade_time_notes(header: list[str], of_trades: dict[int, bool], sample: Sample) -> Iterator[str]:
    """Why each column of `of_trades` was not taken for the quotes' time."""
    for index, certain in of_trades.items():
        if certain:
            yield f"Column {name_columns(header, [index])} holds the last trade's time, so it dates no quote."
        else:
            remedy = column_flags(**{"time" if sample.mostly(index, is_time_alone) else "date": index})
            yield (
                f"Column {name_columns(header, [index])} may hold the last trade's time, so it was not used. "
                f"If it does date the quotes, choose it {remedy}."
            )
