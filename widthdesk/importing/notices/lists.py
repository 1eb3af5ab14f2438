"""Reads a notice's lists of classes: their headings and rows, and what a row under each heading means."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import AND, one_line, symbols_in
from widthdesk.importing.notices.notice import VENUES_FOLLOW, Facts, Notice, Passage, StatedClasses, Statement
from widthdesk.importing.notices.parts import read_amount, read_venues
from widthdesk.importing.notices.wording import (
    AMOUNT,
    CLASS_SYMBOL,
    CLASSES,
    DOCUMENT,
    NAME,
    PREVIOUS,
    TWO_NAMES,
    VENUE_ENDING,
    VENUES,
    WIDTHS,
    is_name,
    is_two_names,
    phrase,
)
from widthdesk.importing.phrases import THE
from widthdesk.values.series import parse_symbol

GRANTS, REMOVED, CHANGED = "grants", "removed", "changed"
PREVIOUS_FIGURE = (
    "A previous figure grants nothing. Earlier relief that is wider goes on until it is withdrawn."
)

# The facts in which a row may differ from the sentence that introduces its list.
_LEFT_TO_ROWS = ("classes", "venues")
_THE_LIST = rf"{THE}(?:(?:prior|previous|current) ){{0,2}}(?:{WIDTHS}(?: list| {DOCUMENT})?|list|{DOCUMENT})"
_ALONE = r"(?=:|\n)"
_HEADINGS = {
    GRANTS: phrase(
        rf"(?:{CLASSES} )?(?:added|additions|modified|modifications)(?: (?:to|in|on) {_THE_LIST}|{_ALONE})"
        rf"(?:(?: -)? (?P<previous>{PREVIOUS}))?:?"
    ),
    REMOVED: phrase(
        rf"(?:{CLASSES} )?(?:removed|removals|deleted|deletions)(?: from {_THE_LIST}|{_ALONE})"
        rf"(?:(?: -)? {PREVIOUS})?:?"
    ),
    CHANGED: phrase(
        rf"{CLASSES} (?:updated|changed) from {AMOUNT} to (?P<amount>{AMOUNT})"
        rf"(?: (?:from|since) {_THE_LIST})?:?"
    ),
}
COLUMNS = phrase(rf"{CLASSES} {WIDTHS}(?=\s(?-i:[A-Z]))")

_ITEM = rf'"?{CLASS_SYMBOL}"?'
_FIGURE = rf"(?:\s?[-:,=]\s?|\s)(?P<amount>{AMOUNT})"
_WAS = rf"(?:(?: -)? (?P<previous>{PREVIOUS}))?"
# Words that go on from a row may qualify it.
_END = r"(?![\w$%*(\[]|[.,]\d|,?\s(?:[$(\[]|\*(?![a-z])|(?!and\s)(?-i:[a-z]++)\b(?![.:]\S)))(?:,?\sand\b)?"
_NAMED = phrase(
    rf"(?>(?P<name>{NAME})\s?\(\s?(?P<symbols>{CLASS_SYMBOL}(?:{AND}{CLASS_SYMBOL}){{0,5}})"
    rf"(?:\s?\)|(?P<unclosed>)(?=\s-\s))(?:{_FIGURE})?{_WAS}){_END}"
)
_PRICED = phrase(rf"(?>(?P<symbols>{_ITEM}(?:{AND}{_ITEM}){{0,50}}){_FIGURE}{_WAS}){_END}")
_BARE = phrase(
    rf"(?>(?P<symbols>{_ITEM}(?:{AND}{_ITEM})*+){_WAS})(?!(?:[^\S\n](?-i:[A-Z][a-z]+))?[^\S\n]{VENUE_ENDING}\b){_END}"
)
_AT_VENUE = phrase(rf"(?P<venues>{VENUES})(?: -|:) all {CLASSES}{_END}")


def heading_at(text: str, place: int) -> tuple[str, re.Match[str]] | None:
    """The list heading that starts at the place, with its kind."""
    for kind, pattern in _HEADINGS.items():
        match = pattern.match(text, place)
        if match:
            return kind, match
    return None


def row_at(text: str, place: int) -> re.Match[str] | None:
    """The row with a name or a figure that starts at the place."""
    named = _NAMED.match(text, place)
    if named:
        # A line of its own above a name is no part of it.
        is_two_lines = "\n" in named["name"] and text[place - 1 : place] in "\n"
        return named if is_name(named["name"]) and not is_two_lines else None
    return _PRICED.match(text, place)


class Lists:
    """Keeps track of the list that is being read."""

    def __init__(self, notice: Notice) -> None:
        self.notice = notice
        self.kind = GRANTS
        # The sentence that introduces the list, whose facts hold for each row.
        self._introduction: Statement | None = None
        self._new_amount: Facts = {}
        self._rows = 0
        self._has_names = False
        # Whether a row may lack a figure here.
        self._is_open = False

    def start_at_sentence(self, facts: Facts, passage: Passage) -> None:
        """Starts a list of grants after the sentence that introduces it."""
        self.finish()
        self._introduction = Statement(facts, passage, grants_before=len(self.notice.grants))
        self._begin(GRANTS)

    def start_at_heading(self, kind: str, heading: re.Match[str]) -> None:
        """Starts a list of the kind that its heading gives. Raises BadValue."""
        self._begin(kind)
        self._new_amount = {"amount": read_amount(heading["amount"])} if kind == CHANGED else {}
        if kind == GRANTS and heading["previous"]:
            self.notice.remark(PREVIOUS_FIGURE)

    @property
    def is_granting(self) -> bool:
        return self.kind == GRANTS

    def check_columns(self, headings: Passage) -> None:
        """Flags a table's column headings if the table is in a list that grants nothing."""
        if not self.is_granting:
            self.notice.flag(headings, "This table stands under a heading that grants nothing. Check it.")

    def _begin(self, kind: str) -> None:
        self.kind = kind
        self._is_open = True
        self._has_names = False

    def interrupt(self) -> None:
        """Ends a list of grants at a sentence. Other lists may go on after one, in a page's second column."""
        if self.is_granting and self._rows:
            self._is_open = False

    def finish(self) -> None:
        """Ends the list. If it had no row, its introduction is a statement about the whole notice."""
        if self._introduction and not self._rows:
            self.notice.general.append(self._introduction)
        self._introduction = None
        self._rows = 0

    def row_at(self, text: str, place: int) -> re.Match[str] | None:
        """The row that starts at the place, if the current list can have such a row."""
        if self._introduction and self._introduction.facts.get("venues") == VENUES_FOLLOW and self._is_open:
            return _AT_VENUE.match(text, place)
        row = row_at(text, place)
        if row:
            return row if row["amount"] or self._is_open else None
        return _BARE.match(text, place) if self._is_open and not self._has_names else None

    def read_row(self, row: re.Match[str], passage: Passage) -> None:
        """Reads a row that `row_at` has matched, and adds it. Raises BadValue."""
        found = row.groupdict()
        if "venues" in found:
            venues = read_venues(row["venues"], self.notice)
            self.add({"classes": StatedClasses(every=True), "venues": venues}, passage)
            return
        name = one_line(found.get("name") or "").rstrip(" -")
        self._has_names = bool(name)
        if is_two_names(name):
            self.notice.flag(passage, TWO_NAMES)
        named = tuple((parse_symbol(symbol), name) for symbol in symbols_in(row["symbols"]))
        facts: Facts = {"classes": StatedClasses(named)}
        if found.get("amount"):
            facts["amount"] = read_amount(row["amount"])
        if row["previous"]:
            self.notice.remark(PREVIOUS_FIGURE)
        if found.get("unclosed") is not None:
            self.notice.remark(
                f"The bracket before {row['symbols']} is never closed. It was read as a symbol."
            )
        self.add(facts, passage)

    def add(self, facts: Facts, passage: Passage) -> None:
        """Adds a row. Raises BadValue."""
        if not self.is_granting:
            rows = self.notice.removed if self.kind == REMOVED else self.notice.changed
            rows.append(Statement({"classes": facts["classes"], **self._new_amount}, passage))
            return
        introduced = self._introduction.facts if self._introduction else {}
        self._rows += 1
        for name, value in facts.items():
            if name in introduced and name not in _LEFT_TO_ROWS and introduced[name] != value:
                raise BadValue(
                    "This row differs from the sentence that leads to its list. Check which is right."
                )
        self.notice.grants.append(Statement(introduced | facts, passage))
