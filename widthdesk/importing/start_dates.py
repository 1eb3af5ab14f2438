"""Reads later effective dates: of the whole circular, of a column, or of a class's place in a column."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from widthdesk.documents.parts import APR, OEPW, WIDTH
from widthdesk.importing.band_tables import TABLE_WORDS
from widthdesk.importing.grammar import AND, NUMBER, phrase, read_date, sentence_pattern
from widthdesk.importing.headings import COLUMN_MEMBER, LEAPS, plain_name
from widthdesk.importing.names import NAME_WORD, has_ruling_word
from widthdesk.importing.phrases import BANDS, DAY, SET_OUT, TABLE, THIS_CIRCULAR, WIDTHS
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.importing.wording import BAND, CLASSES, THE
from widthdesk.values.text import first_full_match

_FIGURES = rf"(?:{WIDTHS}|{BANDS})"
_MEMBER = rf"(?!{BAND}\b){COLUMN_MEMBER}"
_WHO = rf"(?:all (?:other )?{CLASSES}|columns? \d+(?:{AND}\d+)*|{_MEMBER}(?:{AND}{_MEMBER})*(?: {CLASSES})?)"
_SUBJECT = (
    rf"(?:as (?:indicated|noted) above |the only change from {NUMBER} is that )?(?P<subject>"
    rf"(?P<circular>{THIS_CIRCULAR})|(?P<table>{TABLE})|(?:the|this|these) changes?"
    rf"|(?P<figures>{_FIGURES}(?: (?:for|in) {THE}{_WHO})?|{THE}{_WHO} {_FIGURES})|{THE}{_WHO})"
)
_BE = r"(?:is|are|will be|(?:is|are) (?:planned|scheduled|expected) to be(?:come)?|(?:will )?becomes?)"
_MOVES = (
    rf"(?:(?:will )?(?:moves?|joins?)|{_BE} (?:being )?(?:added|included|moved))"
    r"(?: from column (?P<origin>\d+))?(?: to| in| into)? column (?P<target>\d+)"
)
_DOES = (
    rf"(?:{_MOVES}|(?P<changes>{_BE} (?:(?:being )?(?:revised|changed|changing)|{SET_OUT})"
    r"|(?:will )?(?:changes?|apply|applies)))"
)
_SINCE = rf"(?:effective immediately|(?:effective|beginning|starting|as of|from)(?: on| as of| from)? {DAY})"
_IF = (
    rf"(?: (?P<condition>upon {THE}completion of (?:the |its )?(?:move|migration)"
    rf"(?: from {NAME_WORD})?(?: to {NAME_WORD})?))?"
)
_STARTS = [
    sentence_pattern(rf"{_SUBJECT} (?:{_DOES}|{_BE}) {_SINCE}{_IF}"),
    sentence_pattern(
        rf"{_SUBJECT} (?:{_MOVES}|(?:will )?(?:takes? effect|starts?|begins?))(?: on| as of| from)? "
        rf"{DAY}{_IF}"
    ),
    sentence_pattern(rf"{_SINCE} {_SUBJECT} {_DOES}{_IF}"),
    sentence_pattern(rf"{_SINCE}{_IF}"),
]
_UNCHANGED = sentence_pattern(
    rf"(?:all (?:other )?{BANDS}|{BANDS} for all other {CLASSES}) (?:will )?remains? (?:unchanged|the same)"
    r"(?: and (?:is|are) (?:provided|shown|repeated)(?: again)? for convenience)?"
)
# In capitals, these words would look like symbols.
_NO_MEMBERS = phrase(rf"\b(?:{_FIGURES}(?: for)?|{THIS_CIRCULAR}|{TABLE}|(?:the|this|these) changes?)")
_EACH_MEMBER = re.compile(rf"(?<![\w(]){_MEMBER}", re.IGNORECASE)


@dataclass
class StartDate:
    """A sentence's start date, with the kinds of table, the classes and the columns that it names."""

    sentence: Sentence
    day: str
    kinds: list[str]
    symbols: list[str]
    columns: list[int]
    # Groups of funds and LEAPS, which have no dates of their own, but only their column's.
    groups: list[str]
    # The column that the classes leave.
    origin: int | None
    of_default: bool
    # Whether the classes' figures change on the day, and not their column.
    of_figures: bool

    @property
    def names_classes(self) -> bool:
        return bool(self.symbols or self.groups or self.of_default)


@dataclass
class StartDates:
    """Collects the statements of start dates and then applies them, since one can qualify another."""

    starts: list[StartDate] = field(default_factory=list)
    others_unchanged: bool = False

    def read(self, scan: Scan, sentence: Sentence) -> bool:
        """Reads a sentence that gives a start date, and returns whether it was understood."""
        if _UNCHANGED.fullmatch(sentence.text):
            self.others_unchanged |= "all other" in sentence.text.lower()
            return True
        match = first_full_match(_STARTS, sentence.text)
        if not match or has_ruling_word(match["condition"] or ""):
            return False
        # Not every pattern has every group.
        found = defaultdict(str, match.groupdict(""))
        subject = found["subject"]
        names = [plain_name(name) for name in _EACH_MEMBER.findall(_NO_MEMBERS.sub("", subject))]
        day = read_date(found["day"], scan.issued) if found["day"] else scan.issued
        start = StartDate(
            sentence,
            day=str(day or ""),
            kinds=[kind for kind, name in TABLE_WORDS.items() if name.search(subject)],
            symbols=[name for name in names if name.isupper() and name != LEAPS],
            columns=[int(number) for number in re.findall(r"\b\d+\b", f"{subject} {found['target']}")],
            groups=[name for name in names if not name.isupper() or name == LEAPS],
            origin=int(found["origin"]) if found["origin"] else None,
            of_default="all other" in subject.lower(),
            of_figures=bool(found["figures"] or found["changes"]),
        )
        if sentence.mark and not (start.names_classes or start.columns):
            # A footnote that names nothing is about whatever bears its mark.
            start.symbols = scan.marked.get(sentence.mark, []) if sentence.start > scan.first_marked else []
            if found["circular"] or not start.symbols:
                return False
        elif not subject or (found["table"] and not scan.columns(WIDTH)):
            # It doesn't say what starts, or which of two tables.
            return False
        self.starts.append(start)
        condition = found["condition"].rstrip(".")
        if condition:
            note = f"The date for {', '.join(start.symbols) or 'this change'} is a planned one: {condition}."
            scan.data.setdefault("notes", []).append(note)
        return True

    def apply(self, scan: Scan) -> None:
        for start in self.starts:
            if not self._apply(scan, start):
                reason = "This date could not be tied to the circular, a column or its classes. Enter it."
                scan.flag(start.sentence.start, start.sentence.end, reason)

    def _apply(self, scan: Scan, start: StartDate) -> bool:
        """Sets the date on what it is about. Returns False if that isn't found, or has another date."""
        columns: list[Data] = []
        for kind in start.kinds or (WIDTH, APR, OEPW):
            columns += scan.columns(kind)
        # Until its date a class is in the default column, so that is the only one it can be said to leave.
        defaults = [column["number"] for column in columns if column.get("default")]
        if start.origin is not None and not (start.symbols and start.origin in defaults):
            return False
        if start.columns:
            columns = [column for column in columns if column["number"] in start.columns]
            if {column["number"] for column in columns} != set(start.columns):
                return False
        if start.groups or start.of_default:
            columns = [column for column in columns if _is_wholly_named(column, start)]
            return _start_columns(columns, start.day)
        if start.symbols:
            return _start_classes(scan, start, columns)
        if not (start.kinds or start.columns):
            return scan.data.setdefault("effective", start.day) == start.day
        # A table "for all classes" from a date, where only some classes change: the rest hold already.
        same_day = [other for other in self.starts if (other.day, other.kinds) == (start.day, start.kinds)]
        if self.others_unchanged and not start.columns and any(other.names_classes for other in same_day):
            return True
        return _start_columns(columns, start.day)


def _is_wholly_named(column: Data, start: StartDate) -> bool:
    """Whether the sentence names exactly the column's members."""
    names = set(column.get("groups", []))
    names.update(member["symbol"] for member in _members(column))
    if column.get("leaps"):
        names.add(LEAPS)
    return names == {*start.symbols, *start.groups} and column.get("default", False) == start.of_default


def _members(column: Data) -> list[Data]:
    """The column's classes, each as a mapping. The format also allows a bare symbol."""
    return [
        member if isinstance(member, dict) else {"symbol": member} for member in column.get("classes", [])
    ]


def _start_columns(columns: list[Data], day: str) -> bool:
    """Dates the columns. Returns False if there are none, or one has another date."""
    return bool(columns) and all(_set_start(column, day) for column in columns)


def _set_start(part: Data, day: str) -> bool:
    """Dates a column or a class in it. Returns False if it has another date already."""
    return part.setdefault("starts", day) == day


def _start_classes(scan: Scan, start: StartDate, columns: list[Data]) -> bool:
    """Dates the named classes, or their whole column if all of its figures change.

    Returns False if a class is in none of the columns, or has another date.
    """
    found = set()
    agreed = True
    for column in columns:
        members = _members(column)
        named = [member for member in members if member["symbol"] in start.symbols]
        found |= {member["symbol"] for member in named}
        # A root, such as a weekly's, is its class and one more letter.
        entire = all(member in named or member["symbol"][:-1] in start.symbols for member in members)
        if named and start.of_figures and entire and not (column.get("leaps") or column.get("groups")):
            agreed &= _set_start(column, start.day)
        elif named:
            for member in named:
                agreed &= _set_start(member, start.day)
            column["classes"] = [member if len(member) > 1 else member["symbol"] for member in members]
            if start.of_figures:
                reason = (
                    "Only some classes of a column change. Until then they would be in the default column."
                )
                scan.flag(start.sentence.start, start.sentence.end, reason)
    return agreed and found == set(start.symbols)
