"""Reads the head of a circular: its number, date, sender and subject."""

import re
from collections.abc import Callable

from widthdesk.exceptions import BadValue
from widthdesk.importing.given import NO_DATE, NO_NUMBER, fill_heading
from widthdesk.importing.grammar import NUMBER, one_line, pattern, read_date, sentence_pattern
from widthdesk.importing.names import is_name
from widthdesk.importing.phrases import BANDS, CIRCULAR, RELIEF, WIDTHS
from widthdesk.importing.result import Given
from widthdesk.importing.scan import Scan
from widthdesk.importing.slips import mend
from widthdesk.importing.wording import MEMBERS

_TITLE = pattern(rf"^\t*(?:(?:cboe|c2) )?{CIRCULAR}(?P<number>{NUMBER})(?=[^\S\n]*$| (?:date|to|from):)")
_BARE_TITLE = pattern(rf"\A\s*+(?P<number>{NUMBER})$")
_LABEL = r"(?:date|to|from|re|subject|effective(?:\s+date)?)\s?:"
_FIELD = pattern(rf"(?<!\S)(?P<label>{_LABEL})\s*+(?!{_LABEL})(?P<value>[^\n]{{1,300}}?)(?=\t*$|\s+{_LABEL})")
_NAMES = {"date": "issued", "from": "issuer", "re": "subject", "subject": "subject", "effective": "effective"}
_TOPIC = rf"(?:{WIDTHS}(?: and relief)?|{RELIEF}|{BANDS}|(?:operational )?(?:systems? )?settings)"
_SUBJECT = sentence_pattern(rf"(?:updated |(?:changes?|updates?) to )?{_TOPIC}(?: update)?")
_IS_VALID: dict[str, Callable[[str], object]] = {
    "to": sentence_pattern(MEMBERS).fullmatch,
    "from": lambda value: is_name(value.removeprefix("the ")),
    "re": _SUBJECT.fullmatch,
    "subject": _SUBJECT.fullmatch,
}
HEAD_LENGTH = 1500


def read_header(scan: Scan, given: Given) -> None:
    scan.issued = given.reference_day
    _read_number(scan)
    seen = set()
    for field in list(_FIELD.finditer(scan.text[: scan.line_end(HEAD_LENGTH)])):
        label = re.split(r"\W", field["label"].lower())[0]
        line_start = scan.text.rfind("\n", 0, field.start()) + 1
        before = scan.text[line_start : field.start()]
        if label not in seen and not re.search(r"\w", before):
            seen.add(label)
            scan.mark_read(*field.span())
            _read_field(scan, label, field)
    fill_heading(scan.reading, given)
    if "number" not in scan.data:
        scan.flag_document(NO_NUMBER)
    if "date" not in seen and not given.reference_day:
        scan.flag_document(NO_DATE)


def _read_number(scan: Scan) -> None:
    title = _TITLE.search(scan.text[:HEAD_LENGTH]) or _BARE_TITLE.search(scan.text)
    if title is None:
        return
    scan.data["number"] = "".join(title["number"].split())
    scan.mark_read(*title.span())
    # The title comes again at the top of later pages, even in the middle of a sentence.
    scan.text = _TITLE.sub(
        lambda again: " " * len(again[0]) if again["number"] == title["number"] else again[0], scan.text
    )


def _read_field(scan: Scan, label: str, field: re.Match[str]) -> None:
    name = _NAMES.get(label)
    value = one_line(field["value"])
    if name in ("issued", "effective"):
        try:
            day = read_date(value, scan.issued)
        except BadValue as error:
            scan.flag(*field.span(), str(error))
            return
        if ":" in value:
            scan.flag(*field.span(), "A circular holds from the start of its day. The time was not applied.")
        if name == "issued":
            scan.issued = day
        value = str(day)
    elif not _IS_VALID[label](mend(value, scan.remark)):
        scan.flag(*field.span(), "This line of the heading was not understood, and may bear on a width.")
    if name:
        scan.data[name] = value
