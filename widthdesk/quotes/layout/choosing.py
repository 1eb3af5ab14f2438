"""Choosing a column for each kind: as the user says, or else by heading and by the shape of values."""

import re
from collections.abc import Sequence

from widthdesk.quotes.cells.symbols import is_symbol
from widthdesk.quotes.cells.words import FLAG, PHASE, Words
from widthdesk.quotes.kinds import LABELS, NAMES, kind_of, read_heading
from widthdesk.quotes.layout.sample import Sample, is_date, is_number, is_series
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.names import plain
from widthdesk.values.text import quoted, whole_number_or_none

Candidates = dict[str, list[int]]  # By kind, the indexes of the columns that could hold it.

# These headings have other meanings too, so their columns count only if they hold the right words.
_VAGUE = {"type", "kind", "side", "right", "session", "tradingsession", "longterm"}
# A broker's link to an instrument, or its id.
_LINK_OR_ID = re.compile(r"https?://.*|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|\d+", re.IGNORECASE)
# Of several pairs of prices, the first of these wins over the second: DataShop's 15:45 pair is truer than
# its closing one, and level 00 of a book is its best.
_SNAPSHOTS = (("1545", "eod"), ("00", "01"))


def find_column(header: Sequence[str], name: str) -> int:
    """Finds a column by heading, or by position as `#3`."""
    if name.startswith("#"):
        position = whole_number_or_none(name[1:], most=len(header))
        if position:
            return position - 1
    found = [index for index, heading in enumerate(header) if heading == name]
    if not found and plain(name):
        found = [index for index, heading in enumerate(header) if plain(heading) == plain(name)]
    if len(found) == 1:
        return found[0]
    if found:
        choices = " or ".join(f"#{index + 1}" for index in found)
        raise TableError(f"Several columns are named {quoted(name)}. Give one by position: {choices}.")
    raise TableError(f"No column is named {quoted(name)}. The columns are: {list_headings(header)}.")


def list_headings(header: Sequence[str]) -> str:
    return ", ".join(quoted(heading) for heading in header[:40]) + (", ..." if len(header) > 40 else "")


def name_columns(header: Sequence[str], columns: Sequence[int]) -> str:
    """Columns as a message names them, by heading and position."""
    return " and ".join(f"{quoted(header[index])} (#{index + 1})" for index in sorted(columns))


def column_flags(**columns: int) -> str:
    """The command's flags that choose these columns, in the brackets that a page leaves out."""
    return "(" + " ".join(f"--column {kind}=#{index + 1}" for kind, index in columns.items()) + ")"


def candidates(header: Sequence[str]) -> Candidates:
    """The columns that could be each kind, the most specific heading first."""
    found: Candidates = {}
    for index in sorted(range(len(header)), key=lambda i: NAMES.rank_of(read_heading(header[i]).stem)):
        kind = kind_of(header[index])
        if kind:
            found.setdefault(kind, []).append(index)
    return found


def columns_of(found: Candidates, *kinds: str) -> list[int]:
    """The candidates for all of these kinds, in that order."""
    return [index for kind in kinds for index in found.get(kind, [])]


def choose(
    header: Sequence[str], found: Candidates, sample: Sample, bid: Sequence[int], types: Words
) -> Candidates:
    """Chooses one column for each kind of LABELS that the file has, or several where it can't be told.

    If the user chose a `bid`, the other prices are those of its snapshot.
    """
    found = {kind: list(columns) for kind, columns in found.items()}
    for kind, words in (("phase", PHASE), ("type", types), ("leaps", FLAG)):
        found[kind] = [
            index
            for index in found.get(kind, [])
            if plain(header[index]) not in _VAGUE or sample.has(index, words.knows)
        ]
    for kind in ("bid", "ask"):
        found[kind] = found.get(kind) or found.get(f"national_{kind}", [])
    for kind in ("call_symbol", "put_symbol"):
        found[kind] = [index for index in found.get(kind, []) if sample.has(index, is_series)]
    _choose_symbols(found, header, sample)
    found.get("expiration", []).sort(key=lambda index: not sample.has(index, is_date))
    return {kind: _best_columns(kind, found[kind], header, bid) for kind in LABELS if found.get(kind)}


def _best_columns(kind: str, columns: list[int], header: Sequence[str], bid: Sequence[int]) -> list[int]:
    """The best of a kind's columns, or all that tie. Of prices, only a snapshot's name can break a tie."""
    if not kind.endswith(("bid", "ask")):
        columns = [index for index in columns if plain(header[index]) == plain(header[columns[0]])]
    snapshots = {read_heading(header[index]).snapshot: index for index in columns}
    if "" in snapshots:
        return columns
    wanted = [read_heading(header[index]).snapshot for index in bid]
    wanted += [first for first, second in _SNAPSHOTS if second in snapshots]
    for name in wanted:
        if name in snapshots:
            return [snapshots[name]]
    return columns


def _choose_symbols(found: Candidates, header: Sequence[str], sample: Sample) -> None:
    """Chooses the columns of symbols. `symbol` is the series in one file and the underlying in the next."""
    prices = [index for index in found.get("underlying", []) if sample.mostly(index, is_number)]
    found["underlying_last"] = found.get("underlying_last") or prices
    named = [
        index for index in columns_of(found, "series", "symbol", "root", "underlying") if index not in prices
    ]
    readable = [index for index in named if sample.has(index, is_symbol)]
    series = [index for index in readable if sample.has(index, is_series)]
    classes = [
        index
        for index in columns_of(found, "root", "symbol", "underlying")
        if index in readable and index not in series
    ]
    # A column in which nothing reads as a symbol still serves if it is all there is: each row says why.
    unknown = [index for index in named if not sample.mostly(index, _LINK_OR_ID.fullmatch)]
    usable = series[:1] + classes or readable or unknown
    two_sided = bool(found.get("call_symbol") or found.get("put_symbol"))
    found["symbol"] = [] if two_sided else usable[:1]
    rest = [index for index in classes if index not in found["symbol"]]
    if found["symbol"]:
        # `class` can also mean Equity or Index.
        rest = [i for i in rest if plain(header[i]) != "class" or sample.start_alike(i, usable[0])]
    headed_underlying = [index for index in rest if index in found.get("underlying", [])]
    found["underlying"] = headed_underlying[:1] or rest[-1:]
