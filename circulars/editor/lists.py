"""Lists of classes, days and sentences, to and from the text that is typed in a box."""

import re
from collections.abc import Iterator
from typing import Any

from widthdesk.documents.write import Data

# The comma in "Feb 19, 2013" ends nothing.
_BETWEEN_ENTRIES = re.compile(r"[;\n]|,(?! ?\d{4}(?![\w/-]))")
_PERIOD_WORD = re.compile(r"\s\(?(from|through)\s", re.IGNORECASE)


def read_members(text: str) -> list[Any]:
    """Reads a column's classes, such as `NDX, RUT SPX, SPXPM from 2013-02-19`.

    Dates go with the symbol before them.
    """
    members: list[Any] = []
    for entry in _BETWEEN_ENTRIES.split(text):
        names, *period = _PERIOD_WORD.split(entry)
        symbols: list[Any] = [word for word in names.split() if word not in ("and", "&")]
        if period:
            fields = ["starts" if word.lower() == "from" else "through" for word in period[::2]]
            dates = {field: day.strip(" )") or "?" for field, day in zip(fields, period[1::2], strict=True)}
            symbols[-1:] = [{"symbol": symbols[-1] if symbols else "", **dates}]
        members += symbols
    return members


def write_members(members: list[Any]) -> str:
    def written(member: Any) -> str:
        if isinstance(member, str):
            return member
        words = {"symbol": "", "starts": "from ", "through": "through "}
        return " ".join(word + member[field] for field, word in words.items() if member.get(field))

    return ", ".join(map(written, members))


def read_relieved(text: str) -> list[Data]:
    """Reads the classes of relief. A line is `KYAK | name | DPM`, with bars or tabs, or else symbols."""
    classes: list[Data] = []
    for line in text.splitlines():
        if re.search(r"[|\t]", line):
            cells = map(str.strip, re.split(r"[|\t]", line, maxsplit=2))
            classes.append({"name": ""} | dict(zip(("symbol", "name", "dpm"), cells, strict=False)))
        else:
            classes += ({"symbol": symbol} for symbol in read_symbols(line))
    return classes


def write_relieved(classes: list[Any]) -> str:
    lines = []
    for entry in classes:
        named = {"symbol": entry} if isinstance(entry, str) else entry
        line = f"{named['symbol']} | {named.get('name', '')}"
        if named.get("dpm"):
            line += f" | {named['dpm']}"
        lines.append(line)
    return "\n".join(lines)


def read_symbols(text: str) -> list[str]:
    return re.findall(r"[^,;\s]+", text)


def read_days(text: str) -> list[str]:
    return _filled(_BETWEEN_ENTRIES.split(text.replace("\t", "\n")))


def read_lines(text: str) -> list[str]:
    return _filled(text.split("\n"))


def read_groups(text: str) -> list[str]:
    return _filled(text.split(","))


def _filled(entries: list[str]) -> list[str]:
    return [entry.strip() for entry in entries if entry.strip()]


def boxed_lists(data: Data) -> Iterator[tuple[str, str, list[Any]]]:
    """Each list of free text in the data: its field's name, the text in its box, and the list.

    An entry can hold the very character that parts the entries in the box.
    """
    notes = data.get("notes", [])
    yield "notes", "\n".join(notes), notes
    for table in data.get("tables", {}).values():
        caveats = table.get("caveats", [])
        yield "caveats", "\n".join(caveats), caveats
        for column in table.get("columns", []):
            groups = column.get("groups", [])
            yield "groups", ", ".join(groups), groups
    for relief in data.get("relief", []):
        classes = relief.get("classes", [])
        yield "classes", write_relieved(classes), classes
