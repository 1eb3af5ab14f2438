"""Chains: rows with a call and a put side by side, under the same headings."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from widthdesk.quotes.cells.symbols import read_series
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.layout.choosing import Candidates
from widthdesk.quotes.layout.kinds import kind_of, read_heading
from widthdesk.quotes.layout.sample import Sample, is_series, passes
from widthdesk.values.series import CALL, PUT

Twins = dict[int, int]  # For a column of the call's, such as its strike, the put's own.


def split_sides(
    found: Candidates, given: Candidates, header: Sequence[str], above: Sequence[str], sample: Sample
) -> Twins:
    """Where the headings of a quote repeat, gives each column in `found` to its side.

    If the user chose one of the bids, only the columns of its side stay.
    """
    bids = sorted(found.get("bid", []))
    repeated = _repeated(found, header, len(bids))
    if len(bids) < 2 or not {"bid", "ask"} <= {kind for kind, _ in repeated}:
        return {}
    if chosen := given.get("bid"):
        for kind, columns in repeated if chosen[0] in bids else ():
            own = columns[bids.index(chosen[0])]
            found[kind] = [index for index in found[kind] if index == own or index not in columns]
        return {}
    call = _call_side(found, given, repeated, above, sample) if len(bids) == 2 else None
    if call is None:
        return {}
    twins = {}
    for kind, columns in repeated:
        of_call, of_put = columns[call], columns[1 - call]
        if kind in ("bid", "ask") or (kind in ("series", "symbol") and sample.has(of_call, is_series)):
            name = kind.replace("series", "symbol")
            found[f"call_{name}"], found[f"put_{name}"] = [of_call], [of_put]
            found[kind].remove(of_call)
        else:
            twins[of_call] = of_put
        found[kind].remove(of_put)
    return twins


def _repeated(found: Candidates, header: Sequence[str], times: int) -> list[tuple[str, list[int]]]:
    """The columns whose heading stands that many times. pandas writes the second as `Bid.1`."""
    groups: dict[tuple[str, str], list[int]] = {}
    for kind, columns in found.items():
        for index in sorted(columns):
            stem, snapshot, _ = read_heading(header[index])
            name = stem if header[index].endswith(f".{snapshot}") else stem + snapshot
            groups.setdefault((kind, name), []).append(index)
    return [(kind, columns) for (kind, _), columns in groups.items() if len(columns) == times]


def _call_side(
    found: Candidates,
    given: Candidates,
    repeated: list[tuple[str, list[int]]],
    above: Sequence[str],
    sample: Sample,
) -> int | None:
    """0 if the calls are on the left, 1 if on the right, and None if nothing shows that this is a chain."""
    bids = sorted(found["bid"])
    if chosen := set(given.get("call_bid", [])) & set(bids):
        return bids.index(chosen.pop())
    for labels in (
        [found.get(f"{side}_symbol", []) for side in (CALL, PUT)],
        [[i for i, cell in enumerate(above) if kind_of(cell) == f"{side}_symbol"] for side in (CALL, PUT)],
    ):
        if all(labels):
            return int(labels[0][0] > labels[1][0])
    for kind, columns in repeated:
        types = [_types(kind, sample.values(index)) for index in columns]
        # Series symbols serve even with calls on both sides, since each names its own type.
        if all(types) and (kind != "type" or types in ([{CALL}, {PUT}], [{PUT}, {CALL}])):
            return int(types == [{PUT}, {CALL}])
    # One type or series for the whole row means that the other pair is something else.
    own = [(kind, index) for kind in ("type", "series", "symbol") for index in found.get(kind, [])]
    if not found.get("strike") or any(_types(kind, sample.values(index)) for kind, index in own):
        return None
    strike = found["strike"][0]
    left, right = (_trend(sample.figures(strike), sample.figures(index)) for index in sorted(found["ask"]))
    if left * right < 0:
        return int(left > 0)
    return 0 if bids[0] < strike < bids[1] else None


def _types(kind: str, values: Iterable[str]) -> set[str | None]:
    if kind == "type":
        return {TYPE.meanings[TYPE.parse(value)[0] or 0] for value in values if TYPE.knows(value)}
    if kind in ("series", "symbol"):
        return {read_series(value).type for value in values if passes(read_series, value)} - {None}
    return set()


def _trend(strikes: list[float | None], prices: list[float | None]) -> int:
    """Above 0 if prices mostly rise with the strike, as puts' do; below 0 if they fall, as calls' do."""
    known = [(strike, price) for strike, price in zip(strikes, prices, strict=True) if strike and price]
    moves = [(second[0] - first[0]) * (second[1] - first[1]) for first, second in pairwise(known)]
    return sum(move > 0 for move in moves) - sum(move < 0 for move in moves)
