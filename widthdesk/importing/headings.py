"""Column headings: who belongs to each column."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import (
    AND,
    DATE,
    MARK,
    SYMBOL,
    WORD_FOR_CLASSES,
    one_line,
    pattern,
    read_date,
    symbols_in,
)
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan

LEAPS = "LEAPS"
DEFAULT_COLUMN, BREAKER_COLUMN = "The default column", "The breaker column"
OTHERS = r"all (?:other )?(?:options? )?classes"
GROUP = r"ultra[-\s]?(?:short|long)s?\b(?: funds| etfs)?|(?-i:Ultra[A-Z]\w+)"
COLUMN_MEMBER = rf"(?:leaps?\b(?: options| series)?|{GROUP}|(?!(?:{WORD_FOR_CLASSES})\b){SYMBOL})"
_MARKED_NAME = rf"{COLUMN_MEMBER}(?:\s?{MARK})?"
_NAMES = rf"{_MARKED_NAME}(?:{AND}{_MARKED_NAME})*+(?: (?:options? )?classes)?"
_HEADING = pattern(
    r"\s*+(?:(?:column )?[0-9]{1,2}[.:]? )?(?:"
    rf"(?P<default>{OTHERS})(?:,? \(?(?:excluding|except(?: for)?|other than) "
    rf"(?P<excluded>{_NAMES})\)?)?(?:\s?(?P<default_mark>{MARK}))?"
    # Copied out of a PDF, a footnote's number is an ordinary digit.
    rf"|(?P<breaker>(?:short[-\s]+sale )?circuit breaker(?: in effect)?)"
    rf"(?:\s*+(?:(?P<breaker_mark>{MARK})|[0-9](?![0-9])))?"
    rf"|(?P<names>{_NAMES}))"
    rf"(?:,? \(?(?:effective|beginning|starting|from) (?P<starts>{DATE})\)?)?"
)
_EACH_NAME = pattern(rf"(?<![\w'])(?P<name>{COLUMN_MEMBER})\s?(?P<mark>{MARK})?")


@dataclass
class Heading:
    column: Data = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    excluded: list[str] = field(default_factory=list)
    marks: list[tuple[str, str]] = field(default_factory=list)


def read_headings(scan: Scan, start: int, end: int, count: int, text: str) -> list[Data]:
    """The columns that `text`, from that part of the source, heads. An unread one names nobody."""
    splits = [pieces for pieces in _ways_to_split(text) if len(pieces) == count]
    if not splits:
        scan.flag(start, end, f"These could not be told apart as the headings of {count} columns.")
        return [{} for _ in range(count)]
    pieces = next((p for p in splits if all(map(_HEADING.fullmatch, p))), splits[0])
    headings = []
    for number, piece in enumerate(pieces, 1):
        match = _HEADING.fullmatch(piece)
        headings.append(_heading(match) if match else Heading())
        if match is None:
            scan.flag(start, end, f"The heading of column {number} was not understood.", piece)
        elif match["starts"] and (problem := _date_column(scan, headings[-1], match["starts"])):
            scan.flag(start, end, problem, piece)
        for mark, name in headings[-1].marks:
            scan.marked[mark] = list(dict.fromkeys([*scan.marked.get(mark, []), name]))
            scan.first_marked = min(scan.first_marked, start)
        for name in headings[-1].names:
            if name[-1].isdigit():
                scan.flag(start, end, f"The digit of {name} may be a footnote's number. Check it.", piece)
    ends_in_lists = count > 1 and all(heading.names for heading in headings[-2:])
    if ends_in_lists and not headings[0].excluded and "\t" not in text and ",\n" in text:
        scan.flag(start, end, "A line of these headings may go on with several lists. Check each column.")
    _check_exclusions(scan, start, end, headings)
    return [heading.column for heading in headings]


def _ways_to_split(text: str) -> list[list[str]]:
    lines = [line.split("\t") for line in text.split("\n") if line.strip()]
    ways = [text.split("\t")] if "\t" in text else []
    # Headings that go on in the lines below, each under its own start.
    if all(not line[0] for line in lines[1:]):
        ways.append([" ".join(parts) for parts in zip_longest(*lines, fillvalue="")])
    ways.append(_split_by_grammar(one_line(text)))
    # A list that goes on in a second line, after the heading to its right.
    if around := pattern(rf"(.+(?:,|\band|&)) ({OTHERS}) (.+)").fullmatch(one_line(text)):
        ways.append([f"{around[1]} {around[3]}", around[2]])
    return [[one_line(piece) for piece in pieces if piece.strip()] for pieces in ways]


def _split_by_grammar(text: str) -> list[str]:
    """A list of names ends where two names meet with nothing between them."""
    pieces, place = [], 0
    while match := _HEADING.match(text, place):
        pieces.append(match[0])
        place = match.end()
    return pieces if place == len(text) else []


def _heading(match: re.Match[str]) -> Heading:
    heading = Heading({flag: True for flag in ("default", "breaker") if match[flag]})
    marks = [(match["default_mark"], DEFAULT_COLUMN), (match["breaker_mark"], BREAKER_COLUMN)]
    for group, names in [("excluded", heading.excluded), ("names", heading.names)]:
        for each in _EACH_NAME.finditer(match[group] or ""):
            names.append(plain_name(each["name"]))
            marks.append((each["mark"], names[-1]))
    heading.marks = [(mark, name) for mark, name in marks if mark]
    for name in heading.names:
        if name == LEAPS:
            heading.column["leaps"] = True
        else:
            heading.column.setdefault("classes" if name.isupper() else "groups", []).append(name)
    return heading


def _date_column(scan: Scan, heading: Heading, day: str) -> str:
    """Gives the column the date in its heading, or says why not."""
    if len(heading.names) != 1:
        return "This date may be the whole column's, or only that of its last name. Enter it."
    try:
        heading.column["starts"] = str(read_date(day, scan.issued))
    except BadValue as error:
        return str(error)
    return ""


def plain_name(text: str) -> str:
    if re.match(r"(?i)leaps?\b", text):
        return LEAPS
    if group := re.match(r"(?i)ultra[-\s]?([a-z]+?)s?\b", text):
        return "Ultra" + group[1].capitalize()
    return symbols_in(text)[0]


def _check_exclusions(scan: Scan, start: int, end: int, headings: list[Heading]) -> None:
    excluded = [name for heading in headings for name in heading.excluded]
    named = {name: number for number, heading in enumerate(headings, 1) for name in heading.names}
    if lost := [name for name in excluded if name not in named]:
        reason = f"{', '.join(lost)}: excluded from one column and named by no other. Say where it belongs."
        scan.flag(start, end, reason)
    for name, number in named.items():
        if excluded and name not in excluded:
            scan.remark(f"{name} is put in column {number}, although the default column doesn't exclude it.")
