"""Lists of classes, to and from the text that is typed in a box."""

import re
from typing import Any

from widthdesk.documents.write import Data

# The comma in "Feb 19, 2013" ends nothing.
_BETWEEN_ENTRIES = re.compile(r"[;\n]|,(?! ?\d{4}\b)")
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
    """A line is `KYAK | name | DPM`, with bars or tabs, or else any number of symbols."""
    classes: list[Data] = []
    for line in text.splitlines():
        if re.search(r"[|\t]", line):
            cells = map(str.strip, re.split(r"[|\t]", line, maxsplit=2))
            classes.append({"name": ""} | dict(zip(("symbol", "name", "dpm"), cells, strict=False)))
        else:
            classes += ({"symbol": symbol} for symbol in re.split(r"[,;\s]+", line) if symbol)
    return classes


def write_relieved(classes: list[Data]) -> str:
    return "\n".join(
        f"{each['symbol']} | {each.get('name', '')}" + (f" | {each['dpm']}" if each.get("dpm") else "")
        for each in classes
    )
