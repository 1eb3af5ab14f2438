"""Chains: rows with a call and a put side by side, under the same headings."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from widthdesk.quotes.cells.symbols import read_series
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.kinds import kind_of, read_heading
from widthdesk.quotes.layout.choosing import Candidates
from widthdesk.quotes.layout.sample import Sample, accepts, is_series
from widthdesk.values.series import CALL, PUT

PutColumns = dict[int, int]  # For a column of the call's, such as its strike, the put's own.
_Repeats = list[tuple[str, list[int]]]  # Each repeated heading's kind, and its columns from left to right.
_LEFT, _RIGHT = 0, 1


def split_sides(
    found: Candidates, header: Sequence[str], sample: Sample, *, given: Candidates, above: Sequence[str]
) -> PutColumns:
    """Where the headings of a quote repeat, gives each column in `found` to the call or to the put.

    `given` has the user's choices, and `above` the row above the header. If the user chose one of the
    bids, only the columns of its side stay.
    """
    bids = sorted(found.get("bid", []))
    repeated = _repeated(found, header, len(bids))
    if len(bids) < 2 or not {"bid", "ask"} <= {kind for kind, _ in repeated}:
        return {}
    if given.get("bid"):
        if given["bid"][0] in bids:
            _keep_one_side(found, repeated, side=bids.index(given["bid"][0]))
        return {}
    if len(bids) > 2:
        return {}
    call = _call_side(found, repeated, sample, given=given, above=above)
    if call is None:
        return {}
    prices: Candidates = {}
    put_columns = {}
    for kind, columns in repeated:
        of_call, of_put = columns[call], columns[1 - call]
        if kind in ("bid", "ask"):
            # With both `Ask` and `Offer` on a side, both stay, and the user is asked to choose.
            prices.setdefault(f"call_{kind}", []).append(of_call)
            prices.setdefault(f"put_{kind}", []).append(of_put)
            found[kind].remove(of_call)
        elif kind in ("series", "symbol") and sample.has(of_call, is_series):
            found["call_symbol"] = [of_call]
            found["put_symbol"] = [of_put]
            found[kind].remove(of_call)
        else:
            put_columns[of_call] = of_put
        found[kind].remove(of_put)
    found.update(prices)
    return put_columns


def _keep_one_side(found: Candidates, repeated: _Repeats, side: int) -> None:
    for kind, columns in repeated:
        found[kind] = [index for index in found[kind] if index == columns[side] or index not in columns]


def _repeated(found: Candidates, header: Sequence[str], times: int) -> _Repeats:
    """The columns whose heading appears that many times. pandas writes the second as `Bid.1`."""
    groups: dict[tuple[str, str], list[int]] = {}
    for kind, columns in found.items():
        for index in sorted(columns):
            stem, snapshot, _ = read_heading(header[index])
            name = stem if header[index].endswith(f".{snapshot}") else stem + snapshot
            groups.setdefault((kind, name), []).append(index)
    return [(kind, columns) for (kind, _), columns in groups.items() if len(columns) == times]


def _call_side(
    found: Candidates, repeated: _Repeats, sample: Sample, *, given: Candidates, above: Sequence[str]
) -> int | None:
    """The side that has the calls, _LEFT or _RIGHT. None if nothing shows that the file is a chain."""
    bids = sorted(found["bid"])
    for side, bid in enumerate(bids):
        if bid in given.get("call_bid", []):
            return side

    # Labels such as Calls and Puts, in the header or above it.
    labels_above = [kind_of(cell) for cell in above]
    if found.get("call_symbol") and found.get("put_symbol"):
        return _RIGHT if found["call_symbol"][0] > found["put_symbol"][0] else _LEFT
    if "call_symbol" in labels_above and "put_symbol" in labels_above:
        return _RIGHT if labels_above.index("call_symbol") > labels_above.index("put_symbol") else _LEFT

    for kind, columns in repeated:
        types = [_types(kind, sample.values(index)) for index in columns]
        if types == [{PUT}, {CALL}]:
            return _RIGHT
        # Series symbols serve even with calls on both sides, since each names its own type.
        if types == [{CALL}, {PUT}] or (kind != "type" and all(types)):
            return _LEFT

    # One type or series for the whole row means that the other pair is something else.
    for kind in ("type", "series", "symbol"):
        if any(_types(kind, sample.values(index)) for index in found.get(kind, [])):
            return None
    if not found.get("strike") or len(found["ask"]) != 2:
        return None
    strike = found["strike"][0]
    left, right = (_trend(sample.numbers(strike), sample.numbers(index)) for index in sorted(found["ask"]))
    if left > 0 > right:
        return _RIGHT
    if left < 0 < right or bids[0] < strike < bids[1]:
        return _LEFT
    return None


def _types(kind: str, values: Iterable[str]) -> set[str | None]:
    """The option types, call or put, that the values of a column of this kind name."""
    if kind == "type":
        return {TYPE.meanings[TYPE.parse(value)[0] or 0] for value in values if TYPE.knows(value)}
    if kind in ("series", "symbol"):
        return {read_series(value).type for value in values if accepts(read_series, value)} - {None}
    return set()


def _trend(strikes: list[float | None], prices: list[float | None]) -> int:
    """How prices move as the strike rises: above 0 if mostly up, as puts' do; below 0 if mostly down."""
    known = [(strike, price) for strike, price in zip(strikes, prices, strict=True) if strike and price]
    moves = [(second[0] - first[0]) * (second[1] - first[1]) for first, second in pairwise(known)]
    return sum(move > 0 for move in moves) - sum(move < 0 for move in moves)
