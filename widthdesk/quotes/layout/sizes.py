"""Finding the size that goes with each price. A size is its price's own, or is not read."""

import re
from collections.abc import Mapping, Sequence

from widthdesk.quotes.kinds import kind_of, read_heading
from widthdesk.quotes.layout.chains import PutColumns
from widthdesk.quotes.layout.sample import Sample
from widthdesk.tablefiles.names import plain

NO_SIZES_IN_CHAIN = "No sizes were read, since the columns don't show which is each call's and each put's."
_SIZE_WORD = re.compile("size|sz|qty|quantity")
_PRICE_WORD = re.compile("price|px|prc")


def choose_sizes(
    header: Sequence[str], columns: Mapping[str, int], chosen: Mapping[str, str], *, wanted: bool
) -> tuple[dict[str, int], PutColumns]:
    """The columns of `bid_size` and `ask_size` and, in a chain, the put's own for each.

    `columns` has the prices, and any size that the user chose. Unless sizes are `wanted`, only those stay.
    """
    sizes = {}
    put_columns = {}
    for side in ("bid", "ask"):
        kind = f"{side}_size"
        given = columns.get(kind)
        if given is None and (kind in chosen or not wanted):
            continue
        prices = [columns[name] for name in (side, f"call_{side}", f"put_{side}") if name in columns]
        if len(prices) == 1:
            size = given if given is not None else _size_beside(header, prices[0], side)
            if size is not None:
                sizes[kind] = size
            continue
        of_call, of_put = (_headed_alike(header, price) for price in prices)
        if of_call is not None and of_put is not None and given in (None, of_call, of_put):
            sizes[kind] = of_call
            put_columns[of_call] = of_put
    return sizes, put_columns


def marks_empty_sides(header: Sequence[str], columns: Mapping[str, int], sample: Sample) -> bool:
    """Whether empty prices have a size of 0, which says that the side is absent and not merely unchanged."""
    sizes = []
    for side in ("bid", "ask"):
        size = _size_beside(header, columns[side], side) if side in columns else None
        if size is not None and size in sample.cells:
            rows = zip(sample.cells[columns[side]], sample.cells[size], strict=True)
            sizes += [text for price, text in rows if not price]
    return bool(sizes) and set(sizes) <= {"0", "0.0"}


def _size_beside(header: Sequence[str], price: int, side: str) -> int | None:
    """The size whose heading matches the price's. Failing that, the only size, if there is no other price."""
    alike = _headed_alike(header, price)
    if alike is not None:
        return alike
    kinds = [kind_of(heading) or "" for heading in header]
    rivals = [i for i, kind in enumerate(kinds) if kind.endswith(side) and not kind.startswith("underlying")]
    sizes = [index for index, kind in enumerate(kinds) if kind == f"{side}_size"]
    if len(sizes) != 1 or set(rivals) - {price}:
        return None
    is_same_snapshot = read_heading(header[sizes[0]]).snapshot in ("", read_heading(header[price]).snapshot)
    return sizes[0] if is_same_snapshot else None


def _headed_alike(header: Sequence[str], price: int) -> int | None:
    """The size that is headed as the price is: `bid_sz_00` for `bid_px_00`, the second for a second `Bid`."""
    names = [_bare(heading) for heading in header]
    prices = [index for index, name in enumerate(names) if name == names[price]]
    sizes = [
        i for i, name in enumerate(names) if i not in prices and _SIZE_WORD.sub("", name) == names[price]
    ]
    return sizes[prices.index(price)] if len(sizes) == len(prices) else None


def _bare(heading: str) -> str:
    """A heading without the word price, or the `.1` that pandas adds to a repeated one."""
    return _PRICE_WORD.sub("", plain(heading[:100].removesuffix(".1"))).replace("offer", "ask")
