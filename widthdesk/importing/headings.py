"""Reads a table's column headings, which say what classes belong to each column."""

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
DEFAULT_COLUMN = "The default column"
BREAKER_COLUMN = "The breaker column"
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
class ColumnHeading:
    """One column's heading. `marks` pairs each footnote mark with the name that bears it."""

    column: Data = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    excluded: list[str] = field(default_factory=list)
    marks: list[tuple[str, str]] = field(default_factory=list)


def read_headings(scan: Scan, start: int, end: int, *, count: int, text: str) -> list[Data]:
    """Reads `text` as the headings of `count` columns. One that isn't understood gives an empty column.

    `start` and `end` are the span that problems are flagged at.
    """
    splits = [pieces for pieces in _ways_to_split(text) if len(pieces) == count]
    if not splits:
        scan.flag(start, end, f"These could not be told apart as the headings of {count} columns.")
        return [{} for _ in range(count)]
    understood = (pieces for pieces in splits if all(_HEADING.fullmatch(piece) for piece in pieces))
    headings = []
    for number, piece in enumerate(next(understood, splits[0]), 1):
        match = _HEADING.fullmatch(piece)
        if match is None:
            scan.flag(start, end, f"The heading of column {number} was not understood.", piece)
            headings.append(ColumnHeading())
            continue
        heading = _heading(match)
        headings.append(heading)
        if match["starts"]:
            problem = _date_column(scan, heading, match["starts"])
            if problem:
                scan.flag(start, end, problem, piece)
        for mark, name in heading.marks:
            marked_names = scan.marked.setdefault(mark, [])
            if name not in marked_names:
                marked_names.append(name)
            scan.first_marked = min(scan.first_marked, start)
        for name in heading.names:
            if name[-1].isdigit():
                scan.flag(start, end, f"The digit of {name} may be a footnote's number. Check it.", piece)
    ends_in_lists = count > 1 and all(heading.names for heading in headings[-2:])
    if ends_in_lists and not headings[0].excluded and "\t" not in text and ",\n" in text:
        scan.flag(start, end, "A line of these headings may go on with several lists. Check each column.")
    _check_exclusions(scan, start, end, headings)
    return [heading.column for heading in headings]


def _ways_to_split(text: str) -> list[list[str]]:
    """Each way in which the text might divide into headings, the most likely first."""
    lines = [line.split("\t") for line in text.split("\n") if line.strip()]
    ways = [text.split("\t")] if "\t" in text else []
    # Headings that go on in the lines below, each under its own start.
    if all(not line[0] for line in lines[1:]):
        ways.append([" ".join(parts) for parts in zip_longest(*lines, fillvalue="")])
    ways.append(_split_by_grammar(one_line(text)))
    # A list that goes on in a second line, after the heading to its right.
    around = pattern(rf"(.+(?:,|\band|&)) ({OTHERS}) (.+)").fullmatch(one_line(text))
    if around:
        ways.append([f"{around[1]} {around[3]}", around[2]])
    return [[one_line(piece) for piece in pieces if piece.strip()] for pieces in ways]


def _split_by_grammar(text: str) -> list[str]:
    """Splits headings that have no tabs: a list of names ends where no comma or “and” follows a name."""
    pieces = []
    place = 0
    while match := _HEADING.match(text, place):
        pieces.append(match[0])
        place = match.end()
    return pieces if place == len(text) else []


def _heading(match: re.Match[str]) -> ColumnHeading:
    heading = ColumnHeading({flag: True for flag in ("default", "breaker") if match[flag]})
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
            key = "classes" if name.isupper() else "groups"
            heading.column.setdefault(key, []).append(name)
    return heading


def _date_column(scan: Scan, heading: ColumnHeading, day: str) -> str:
    """Gives the column the date in its heading, or says why not."""
    if len(heading.names) != 1:
        return "This date may be the whole column's, or only that of its last name. Enter it."
    try:
        heading.column["starts"] = str(read_date(day, scan.issued))
    except BadValue as error:
        return str(error)
    return ""


def plain_name(text: str) -> str:
    """The standard spelling of a column's member: LEAPS, a group of funds, or a symbol."""
    if re.match(r"(?i)leaps?\b", text):
        return LEAPS
    group = re.match(r"(?i)ultra[-\s]?([a-z]+?)s?\b", text)
    if group:
        return "Ultra" + group[1].capitalize()
    return symbols_in(text)[0]


def _check_exclusions(scan: Scan, start: int, end: int, headings: list[ColumnHeading]) -> None:
    """Checks that the names which the default column excludes are those that the other columns have."""
    excluded = [name for heading in headings for name in heading.excluded]
    named = {name: number for number, heading in enumerate(headings, 1) for name in heading.names}
    lost = [name for name in excluded if name not in named]
    if lost:
        reason = f"{', '.join(lost)}: excluded from one column and named by no other. Say where it belongs."
        scan.flag(start, end, reason)
    for name, number in named.items():
        if excluded and name not in excluded:
            scan.remark(f"{name} is put in column {number}, although the default column doesn't exclude it.")
