"""Reads a symbol directory: Cboe's, in either layout, or our own download."""

import re
from typing import NamedTuple

from circulars.models import Kind
from circulars.reference.actions import known_groups, parse_group
from circulars.series import parse_symbol
from core.imports import read_each, read_list, reading_notes
from core.shapes import parse_text
from core.tablefiles import Names, Record
from core.tablefiles.opening import Source
from core.values import BadInput, parse_choice

NAMES = Names(
    {
        "symbol": ["stock symbol", "symbol", "underlying symbol", "ticker", "class", "underlying"],
        "name": ["company name", "name", "security name", "company", "description"],
        "dpm": ["dpm name", "dpm", "dpm/lmm", "primary market maker"],
        "types": ["product types", "product type"],
        "kind": ["kind"],
        "group": ["column group"],
        "trigger": ["trigger time", "triggered at"],
    }
)
KINDS = {kind: kind for kind in Kind.values}
ETF_MARK, NOTE_MARK = "E", "N"


class Entry(NamedTuple):
    """Whatever is empty, the file doesn't say."""

    symbol: str
    name: str
    dpm: str
    kind: str
    group: str
    is_fund: bool


class Directory(NamedTuple):
    entries: list[Entry]
    notes: list[str]


def read_directory(source: Source) -> Directory:
    table = read_list(source, NAMES, ["symbol", "name"], spill="types")
    if "trigger" in table.columns:
        raise BadInput({"file": ["It has trigger times, like a short sale list. Import it as breakers."]})
    groups, spills = known_groups(), table.columns.get("types") == len(table.header) - 1

    def read(record: Record) -> Entry:
        types = " ".join(record.spill) if spills else record["types"]
        marks = re.findall(r"\w+", types.upper())
        kind = parse_choice(record["kind"], KINDS) if record["kind"] else ""
        return Entry(
            parse_symbol(record["symbol"]),
            parse_text(" ".join(record["name"].replace("''", "'").split())),
            parse_text(" ".join(record["dpm"].split())),
            kind or (Kind.ETF.value if ETF_MARK in marks else ""),
            parse_group(record["group"], groups),
            ETF_MARK in marks or NOTE_MARK in marks,
        )

    entries: dict[str, Entry] = {}
    notes = reading_notes(table)
    for entry in read_each(table, read):
        first = entries.get(entry.symbol, entry)
        if clash := next(((a, b) for a, b in zip(first, entry, strict=True) if a and b and a != b), None):
            notes.append(
                f"{entry.symbol} is listed with both “{clash[0]}” and “{clash[1]}”. The first is used."
            )
        entries[entry.symbol] = Entry._make(a or b for a, b in zip(first, entry, strict=True))
    return Directory(list(entries.values()), notes)
