"""Reads a symbol directory: Cboe's, Nasdaq's, or our own download."""

import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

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
ETF_MARK, NOTE_MARK = "E", "N"
LONGEST_NAME = 200
_YES = {"y", "yes", "true", "1"}


class Entry(NamedTuple):
    """A row of a directory. An empty field is one that the file doesn't give."""

    symbol: str
    name: str
    dpm: str
    kind: str
    group: str
    is_fund: bool


class Directory(NamedTuple):
    entries: list[Entry]
    notes: list[str]


def read_directory(source: Source, groups: dict[str, str]) -> Directory:
    """Reads a symbol directory.

    `groups` has the groups that circulars name, by their spelling in lower case.
    """
    table = read_list(source, NAMES, ["symbol", "name"], spill="types")
    if "trigger" in table.columns:
        raise BadInput({"file": ["It has trigger times, like a short sale list. Import it as breakers."]})
    spills = table.columns.get("types") == len(table.header) - 1

    left_out: dict[str, list[str]] = {}

    def read(record: Record) -> Entry | None:
        if why := _why_left_out(record):
            left_out.setdefault(why, []).append(record["symbol"])
            return None
        types = " ".join(record.spill) if spills else record["types"]
        marks = re.findall(r"\w+", types.upper()) + [ETF_MARK] * (record["etf"].lower() in _YES)
        name = " ".join(record["name"].replace("''", "'").split())
        kind = one_of(*KIND_WORDS)(record["kind"]) if record["kind"] else ""
        return Entry(
            parse_symbol(record["symbol"]),
            parse_text(name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"),
            parse_text(" ".join(record["dpm"].split())),
            kind or (ETF if ETF_MARK in marks else ""),
            parse_group(record["group"], groups),
            ETF_MARK in marks or NOTE_MARK in marks,
        )

    entries: dict[str, Entry] = {}
    notes = reading_notes(table)
    for entry in filter(None, read_each(table, read)):
        first = entries.get(entry.symbol, entry)
        if clash := next(((a, b) for a, b in zip(first, entry, strict=True) if a and b and a != b), None):
            notes.append(
                f"{entry.symbol} is listed with both “{clash[0]}” and “{clash[1]}”. The first is used."
            )
        entries[entry.symbol] = Entry._make(a or b for a, b in zip(first, entry, strict=True))
    notes += [f"Left out, since {why}: {some_of(symbols)}." for why, symbols in left_out.items()]
    return Directory(list(entries.values()), notes)


def _why_left_out(record: Record) -> str:
    if record["test"].lower() in _YES:
        return "test issues are not traded"
    return NO_OPTIONS if has_no_options(record["symbol"], record["name"]) else ""


@cache
def _hints() -> Any:
    return load_yaml(Path(__file__).with_name("name_hints.yaml").read_text(encoding="utf-8"))


def hinted(name: str, is_fund: bool) -> tuple[str, str] | None:
    """The kind and group that a name suggests, if any but an ordinary class's."""
    name = name.upper()
    for hint in _hints():
        ruled_out = (is_fund and hint["kind"] == INDEX) or re.search(hint.get("none", "(?!)"), name)
        if not ruled_out and all(re.search(pattern, name) for pattern in hint["all"]):
            return hint["kind"], hint.get("group", "")
    return None


def parse_group(value: str, groups: dict[str, str]) -> str:
    try:
        return groups[value.casefold()] if value else ""
    except KeyError:
        names = ", ".join(groups.values())
        raise BadValue(f"No circular names a group {quoted(value)}. Use one of: {names}.") from None
