"""Lists of classes, days and sentences, to and from the text that is typed in a box."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from core.rulebooks import current_rulebook
from core.typed_classes import parse_classes
from widthdesk.documents.write import Data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.class_lists import read_classes, refuse_several

# The comma in "Feb 19, 2013" ends nothing.
_BETWEEN_ENTRIES = re.compile(r"[;\n]|,(?! ?\d{4}(?![\w/-]))")
_PERIOD_WORD = re.compile(r"\s\(?(from|through)\s", re.IGNORECASE)


def read_members(text: str) -> list[Any]:
    """Reads a column's classes, such as `NDX, RUT SPX, SPXPM from 2013-02-19`. Raises BadValue.

    Dates go with the symbol before them.
    """
    if not _PERIOD_WORD.search(text):
        return parse_classes(text)
    members: list[Any] = []
    for entry in _BETWEEN_ENTRIES.split(text):
        names, *period = _PERIOD_WORD.split(entry)
        symbols: list[Any] = parse_classes(names)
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
    """Reads the classes of relief. Raises BadValue.

    A line is `KYAK | name | DPM`, with bars or tabs, or else symbols.
    """
    classes: list[Data] = []
    directory = current_rulebook()
    for is_described, lines in groupby(text.splitlines(), lambda line: _describes_a_class(line, directory)):
        if not is_described:
            classes += ({"symbol": symbol} for symbol in read_classes("\n".join(lines), directory))
            continue
        for line in lines:
            symbol, name, *dpm = map(str.strip, re.split(r"[|\t]", line, maxsplit=2))
            refuse_several(symbol, directory)
            classes.append({"symbol": symbol, "name": name, "dpm": "".join(dpm)})
    return classes


def _describes_a_class(line: str, directory: Rulebook) -> bool:
    """Whether a line has a name after its symbol. A spreadsheet's row of symbols has tabs too."""
    _, *others = line.split("\t")
    return "|" in line or (bool(others) and others[0].strip() not in directory.classes)


def write_relieved(classes: list[Any]) -> str:
    lines = []
    for entry in classes:
        if isinstance(entry, str):
            lines.append(entry)
            continue
        line = f"{entry['symbol']} | {entry.get('name', '')}"
        if entry.get("dpm"):
            line += f" | {entry['dpm']}"
        lines.append(line)
    return "\n".join(lines)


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
