"""Choosing a column for each kind: by the user's word, else by heading and by the shape of values."""

from collections.abc import Sequence

from widthdesk.quotes.cells.symbols import is_symbol
from widthdesk.quotes.cells.words import FLAG, PHASE, TYPE
from widthdesk.quotes.layout.kinds import LABELS, NAMES, kind_of, read_heading
from widthdesk.quotes.layout.sample import Sample, has_time, is_number, is_series, is_time_alone
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.names import plain
from widthdesk.values.text import quoted, whole_number_or_none

Candidates = dict[str, list[int]]

# These headings have other meanings too, so their columns count only if they hold the right words.
_VAGUE = {"type", "kind", "side", "right", "session", "tradingsession", "longterm"}
_WORDS = {"phase": PHASE, "type": TYPE, "leaps": FLAG}
# DataShop has two pairs of prices, and its 15:45 one is the truer.
_SNAPSHOTS = ("1545", "eod")


def find_column(header: Sequence[str], name: str) -> int:
    """Finds a column by heading, or by position as `#3`."""
    if name.startswith("#") and (position := whole_number_or_none(name[1:], most=len(header))):
        return position - 1
    found = [index for index, heading in enumerate(header) if heading == name]
    found = found or [index for index, heading in enumerate(header) if plain(heading) == plain(name) != ""]
    if len(found) == 1:
        return found[0]
    if found:
        choices = " or ".join(f"#{index + 1}" for index in found)
        raise TableError(f"Several columns are named {quoted(name)}. Give one by position: {choices}.")
    raise TableError(f"No column is named {quoted(name)}. The columns are: {listed(header)}.")


def listed(header: Sequence[str]) -> str:
    return ", ".join(quoted(heading) for heading in header[:40]) + (", ..." if len(header) > 40 else "")


def candidates(header: Sequence[str], taken: Sequence[int]) -> Candidates:
    """The columns that could be each kind, the most telling heading first."""
    found: Candidates = {}
    for index in sorted(range(len(header)), key=lambda i: NAMES.rank_of(read_heading(header[i]).stem)):
        if (kind := kind_of(header[index])) and index not in taken:
            found.setdefault(kind, []).append(index)
    return found


def choose(header: Sequence[str], above: Sequence[str], found: Candidates, sample: Sample) -> Candidates:
    """One column for each kind of LABELS that the file has, or several where it can't be told."""
    found = {kind: list(columns) for kind, columns in found.items()}
    for kind, words in _WORDS.items():
        found[kind] = [
            index
            for index in found.get(kind, [])
            if plain(header[index]) not in _VAGUE or sample.has(index, words.knows)
        ]
    for kind in ("bid", "ask"):
        found[kind] = found.get(kind) or found.get(f"national_{kind}", [])
    _split_sides(found, header, above, sample)
    _choose_symbols(found, header, sample)
    _choose_times(found, header, sample)
    chosen = {}
    for kind in LABELS:
        if columns := found.get(kind):
            is_price = kind.endswith(("bid", "ask"))
            rivals = (
                columns if is_price else [i for i in columns if plain(header[i]) == plain(header[columns[0]])]
            )
            snapshots = {read_heading(header[index]).snapshot: index for index in rivals}
            chosen[kind] = [snapshots[_SNAPSHOTS[0]]] if sorted(snapshots) == sorted(_SNAPSHOTS) else rivals
    return chosen


def _split_sides(found: Candidates, header: Sequence[str], above: Sequence[str], sample: Sample) -> None:
    """A call and a put on each row, under the same headings, with `Calls` and `Puts` beside or above."""
    starts = {side: found.get(f"{side}_symbol", [])[:1] for side in ("call", "put")}
    if not all(starts.values()):
        starts = {s: [i for i, cell in enumerate(above) if kind_of(cell) == f"{s}_symbol"] for s in starts}
    if all(starts.values()) and len(found["bid"]) == len(found["ask"]) == 2:
        sides = sorted(starts, key=starts.__getitem__)
        for kind, name in (("bid", "bid"), ("ask", "ask"), ("series", "symbol"), ("symbol", "symbol")):
            if len(found.get(kind, [])) == 2:
                for side, index in zip(sides, sorted(found.pop(kind)), strict=True):
                    found[f"{side}_{name}"] = [index]
        for kind in ("strike", "expiration"):
            found[kind] = found.get(kind, [])[:1]
    for kind in ("call_symbol", "put_symbol"):
        found[kind] = [index for index in found.get(kind, []) if sample.has(index, is_series)]


def _choose_symbols(found: Candidates, header: Sequence[str], sample: Sample) -> None:
    """Chooses the columns of symbols. `symbol` is the series in one file and the underlying in the next."""
    prices = [index for index in found.get("underlying", []) if sample.mostly(index, is_number)]
    found["underlying_last"] = found.get("underlying_last") or prices
    named = [index for kind in ("series", "symbol", "root", "underlying") for index in found.get(kind, [])]
    readable = [index for index in named if index not in prices and sample.has(index, is_symbol)]
    series = [index for index in readable if sample.has(index, is_series)]
    classes = [
        index
        for kind in ("root", "symbol", "underlying")
        for index in found.get(kind, [])
        if index in readable and index not in series
    ]
    # A column in which nothing reads as a symbol still serves if it is all there is: each row says why.
    usable = series[:1] + classes or readable or [index for index in named if index not in prices]
    two_sided = bool(found.get("call_symbol") or found.get("put_symbol"))
    found["symbol"] = [] if two_sided else usable[:1]
    rest = [index for index in classes if index not in found["symbol"]]
    if found["symbol"]:
        # `class` can also mean Equity or Index.
        rest = [i for i in rest if plain(header[i]) != "class" or sample.start_alike(i, usable[0])]
    found["underlying"] = [index for index in rest if index in found.get("underlying", [])][:1] or rest[-1:]


def _choose_times(found: Candidates, header: Sequence[str], sample: Sample) -> None:
    """Chooses the columns of times.

    `time` and `timestamp` may each hold a whole moment or only its time of day.
    """
    named = [*found.get("date", []), *found.get("time", [])]
    stems = {index: read_heading(header[index]).stem for index in named}
    if "tradedate" not in stems.values():  # Anywhere else, a trade time is that of the last sale.
        named = [index for index in named if stems[index] != "tradetime"]
    clocks = [index for index in named if sample.mostly(index, is_time_alone)]
    dates = [index for index in named if index not in clocks and sample.values(index)]
    stamps = [index for index in dates if sample.mostly(index, has_time)]
    clocks += [index for index in found.get("time", []) if index in dates[1:] and index not in stamps]
    found["date"] = stamps or dates or [index for index in found.get("date", []) if index not in clocks]
    found["time"] = [] if stamps else clocks
