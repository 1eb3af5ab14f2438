"""Reads a symbol directory: Cboe's, Nasdaq's, or our own download."""

import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from widthdesk.deprecation import moved_names
from widthdesk.documents.yaml_format import load_yaml
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.importing.tickers import NO_OPTIONS, has_no_options
from widthdesk.tablefiles import Names, Record
from widthdesk.tablefiles.lists import read_each, read_list, reading_notes
from widthdesk.tablefiles.opening import Source
from widthdesk.values.listings import ETF, INDEX, KIND_WORDS
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import one_of, parse_text, quoted, some_of

NAMES = Names(
    {
        "symbol": [
            "stock symbol",
            "symbol",
            "underlying symbol",
            "ticker",
            "act symbol",
            "class",
            "underlying",
        ],
        "name": ["company name", "name", "security name", "company", "description"],
        "dpm": ["dpm name", "dpm", "dpm/lmm", "primary market maker"],
        "types": ["product types", "product type"],
        "etf": ["etf"],
        "test": ["test issue"],
        "kind": ["kind"],
        "group": ["column group"],
        "trigger": ["trigger time", "triggered at"],
    }
)
# The product types of an exchange-traded fund and of an exchange-traded note.
ETF_MARK = "E"
NOTE_MARK = "N"
LONGEST_NAME = 200
_YES = {"y", "yes", "true", "1"}


class DirectoryEntry(NamedTuple):
    """A row of a directory. An empty field is one that the file doesn't give."""

    symbol: str
    name: str
    dpm: str
    kind: str
    group: str
    is_fund: bool


class Directory(NamedTuple):
    """A directory's rows, with notes for the clerk on how it was read."""

    entries: list[DirectoryEntry]
    notes: list[str]


def read_directory(source: Source, groups: dict[str, str]) -> Directory:
    """Reads a symbol directory.

    `groups` has the groups that circulars name, by their spelling in lower case.
    """
    table = read_list(source, NAMES, ["symbol", "name"], spill="types")
    if "trigger" in table.columns:
        raise BadInput({"file": ["It has trigger times, like a short sale list. Import it as breakers."]})
    # In the last column, a list of product types may run on into further cells.
    types_spill = table.columns.get("types") == len(table.header) - 1
    left_out: dict[str, list[str]] = {}

    def read(record: Record) -> DirectoryEntry | None:
        why = _why_left_out(record)
        if why:
            left_out.setdefault(why, []).append(record["symbol"])
            return None
        types = " ".join(record.spill) if types_spill else record["types"]
        return _read_entry(record, types, groups)

    entries: dict[str, DirectoryEntry] = {}
    notes = reading_notes(table)
    for entry in read_each(table, read):
        if entry is None:
            continue
        if entry.symbol in entries:
            entry = _merge(entries[entry.symbol], entry, notes)
        entries[entry.symbol] = entry
    notes += [f"Left out, since {why}: {some_of(symbols)}." for why, symbols in left_out.items()]
    return Directory(list(entries.values()), notes)


def _read_entry(record: Record, product_types: str, groups: dict[str, str]) -> DirectoryEntry:
    """Reads one row. Raises BadValue."""
    marks = re.findall(r"\w+", product_types.upper())
    is_etf = ETF_MARK in marks or record["etf"].lower() in _YES
    name = " ".join(record["name"].replace("''", "'").split())
    if len(name) > LONGEST_NAME:
        name = name[: LONGEST_NAME - 1] + "…"
    kind = ETF if is_etf else ""
    if record["kind"]:
        kind = one_of(*KIND_WORDS)(record["kind"])
    return DirectoryEntry(
        symbol=parse_symbol(record["symbol"]),
        name=parse_text(name),
        dpm=parse_text(" ".join(record["dpm"].split())),
        kind=kind,
        group=parse_group(record["group"], groups),
        is_fund=is_etf or NOTE_MARK in marks,
    )


def _merge(first: DirectoryEntry, second: DirectoryEntry, notes: list[str]) -> DirectoryEntry:
    """Fills the gaps in a symbol's first row from a second, and notes the first field where they differ."""
    fields = list(zip(first, second, strict=True))
    for kept, other in fields:
        if kept and other and kept != other:
            notes.append(f"{first.symbol} is listed with both “{kept}” and “{other}”. The first is used.")
            break
    return DirectoryEntry._make(kept or other for kept, other in fields)


def _why_left_out(record: Record) -> str:
    """The reason to leave a row out, or "" to keep it."""
    if record["test"].lower() in _YES:
        return "test issues are not traded"
    return NO_OPTIONS if has_no_options(record["symbol"], record["name"]) else ""


@cache
def _hints() -> Any:
    return load_yaml(Path(__file__).with_name("name_hints.yaml").read_text(encoding="utf-8"))


def hinted(name: str, is_fund: bool) -> tuple[str, str] | None:
    """The kind and group that a class's name suggests, or None if it looks like an ordinary class."""
    name = name.upper()
    for hint in _hints():
        if is_fund and hint["kind"] == INDEX:
            continue
        if "none" in hint and re.search(hint["none"], name):
            continue
        if all(re.search(pattern, name) for pattern in hint["all"]):
            return hint["kind"], hint.get("group", "")
    return None


def parse_group(value: str, groups: dict[str, str]) -> str:
    """A group's name as the circulars spell it. Raises BadValue."""
    try:
        return groups[value.casefold()] if value else ""
    except KeyError:
        names = ", ".join(groups.values())
        raise BadValue(f"No circular names a group {quoted(value)}. Use one of: {names}.") from None


__getattr__ = moved_names(__name__, {"Entry": f"{__name__}.DirectoryEntry"})
