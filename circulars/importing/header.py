"""The head of a circular: its number, date, sender and subject."""

import re

from circulars.importing.grammar import CIRCULAR, DATE, NUMBER, one_line, pattern, read_date
from circulars.importing.scan import Scan
from core.values import BadValue

_TITLE = pattern(rf"^\t*(?:(?:cboe|c2) )?{CIRCULAR}(?P<number>{NUMBER})(?=[^\S\n]*$| (?:date|to|from):)")
_BARE_TITLE = pattern(rf"\A\s*+(?P<number>{NUMBER})$")
_LABEL = r"(?:date|to|from|re|subject|effective(?:\s+date)?)\s?:"
_FIELD = pattern(rf"(?<!\S)(?P<label>{_LABEL})\s*+(?!{_LABEL})(?P<value>[^\n]{{1,300}}?)(?=\t*$|\s+{_LABEL})")
_NAMES = {"date": "issued", "from": "issuer", "re": "subject", "subject": "subject", "effective": "effective"}
_DATE = pattern(DATE)
HEAD_LENGTH = 1500


def read_header(scan: Scan) -> None:
    _read_number(scan)
    seen = set()
    for field in list(_FIELD.finditer(scan.text[: scan.line_end(HEAD_LENGTH)])):
        label = re.split(r"\W", field["label"].lower())[0]
        before = scan.text[scan.text.rfind("\n", 0, field.start()) + 1 : field.start()]
        if label not in seen and not re.search(r"\w", before):
            seen.add(label)
            scan.take(*field.span())
            _read_field(scan, _NAMES.get(label), field)
    if "date" not in seen:
        scan.miss("No issue date was found. Enter it.")


def _read_number(scan: Scan) -> None:
    title = _TITLE.search(scan.text[:HEAD_LENGTH]) or _BARE_TITLE.search(scan.text)
    if title is None:
        scan.miss("No circular number was found. Enter it.")
        return
    scan.data["number"] = "".join(title["number"].split())
    scan.take(*title.span())
    # The title comes again at the top of later pages, even in the middle of a sentence.
    scan.text = _TITLE.sub(
        lambda again: " " * len(again[0]) if again["number"] == title["number"] else again[0], scan.text
    )


def _read_field(scan: Scan, name: str | None, field: re.Match[str]) -> None:
    value = one_line(field["value"])
    if name in ("issued", "effective"):
        try:
            day = read_date(value, scan.issued)
        except BadValue as error:
            scan.flag(*field.span(), str(error))
            return
        scan.issued = day if name == "issued" else scan.issued
        value = str(day)
    elif _DATE.search(value) or "$" in value:
        scan.flag(*field.span(), "This line of the heading holds a date or a figure, which was not applied.")
    if name:
        scan.data[name] = value
