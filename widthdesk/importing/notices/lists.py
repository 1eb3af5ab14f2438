"""Reads a notice's lists of classes: their headings and rows, and what a row under each heading means."""

import re

from widthdesk.documents.parts import CHANGE
from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import AND, one_line, phrase, symbols_in
from widthdesk.importing.names import NAME, SHARE_KIND, TWO_NAMES, has_ruling_word, is_two_names
from widthdesk.importing.notices.notice import (
    REMOVES,
    VENUES_FOLLOW,
    Facts,
    Notice,
    Passage,
    StatedClasses,
    Statement,
)
from widthdesk.importing.notices.parts import read_amount, read_previous, read_venues
from widthdesk.importing.wording import (
    AMOUNT,
    CLASS_SYMBOL,
    CLASSES,
    DOCUMENT,
    PREVIOUS,
    THE,
    VENUE_ENDING,
    VENUES,
    WIDTHS,
)
from widthdesk.values.series import parse_symbol

GRANTS, REMOVED, CHANGED = "grants", "removed", "changed"

# The facts in which a row may differ from the sentence that introduces its list.
_LEFT_TO_ROWS = ("classes", "venues")
# The facts of that sentence that also hold for the classes that are removed.
_FOR_REMOVALS = ("starts", "agents", "venues")
_THE_LIST = rf"{THE}(?:(?:prior|previous|current) ){{0,2}}(?:{WIDTHS}(?: list| {DOCUMENT})?|list|{DOCUMENT})"
_ALONE = r"(?=:|\n)"
_REMOVED = rf"(?:{CLASSES} )?(?:removed|removals|deleted|deletions)"
_HEADINGS = {
    GRANTS: phrase(
        rf"(?:{CLASSES} )?(?:add(?:ed|itions?)?|modified|modifications?)"
        rf"(?: (?:to|in|on) {_THE_LIST}|{_ALONE})"
        rf"(?:(?: -)? (?P<previous>{PREVIOUS}))?:?"
    ),
    REMOVED: phrase(
        rf"(?:{_REMOVED}(?: from {_THE_LIST}|(?=:))"
        # With no more than that, it needs its own line, unlike in the title “Quote widths: AAA removed”.
        rf"|(?<![^\n]){_REMOVED}(?=\n))"
        rf"(?:(?: -)? {PREVIOUS})?:?"
    ),
    CHANGED: phrase(
        rf"{CLASSES} (?:updated|changed) from (?P<previous>{AMOUNT}) to (?P<amount>{AMOUNT})"
        rf"(?: (?:from|since) {_THE_LIST})?:?"
    ),
}
_EARLIER_NOTICE = phrase(rf"(?:prior|previous) (?:current )?(?:{WIDTHS} )?{DOCUMENT}")
COLUMNS = phrase(rf"{CLASSES} {WIDTHS}(?=\s(?-i:[A-Z]))")


def _lower_case_start(group: str) -> str:
    """Looks ahead for a name in lower case, like “acmex SE (ACMX)”, which begins as its symbol does."""
    again = f"(?P={group})"
    return rf"(?=(?P<{group}>(?-i:[a-z]{{2}}))(?-i:[a-z]{{3,}}+)\s(?!{again})[^$()]{{1,40}}+\({again})"


_ITEM = rf'"?{CLASS_SYMBOL}"?'
_FIGURE = rf"(?:\s?[-:,=]\s?|\s)(?P<amount>{AMOUNT})"
_WAS = rf"(?:(?: -)? (?P<previous>{PREVIOUS}))?"
# Words that go on from a row may qualify it.
_END = (
    r"(?![\w$%*(\[]|[.,]\d|,?\s(?:[$(\[]|\*(?![a-z])"
    rf"|(?!and\s|{_lower_case_start('next')})(?-i:[a-z]++)\b(?![.:]\S)))(?:,?\sand\b)?"
)
_NAMED = phrase(
    rf"(?>(?P<name>{_lower_case_start('own')}(?:(?-i:[a-z]++)\b ){{1,2}}+{NAME}|{NAME}),?\s?"
    rf"\(\s?(?P<symbols>{_ITEM}(?:{AND}{_ITEM}){{0,5}})"
    rf"(?:\s?\)(?: {SHARE_KIND})?|(?P<unclosed>)(?=\s-\s))(?:{_FIGURE})?{_WAS}){_END}"
)
_PRICED = phrase(rf"(?>(?P<symbols>{_ITEM}(?:{AND}{_ITEM}){{0,50}}){_FIGURE}{_WAS}){_END}")
# In capitals, a sentence can begin with what is also a symbol.
_PROSE = rf"(?:for|an?|any|all|see|on|as|at|by)[^\S\n](?!{CLASS_SYMBOL})(?-i:[A-Z]{{2}})"
_BARE = phrase(
    rf"(?!{_PROSE})(?>(?P<symbols>{_ITEM}(?:{AND}{_ITEM})*+){_WAS})"
    rf"(?!(?:[^\S\n](?-i:[A-Z][a-z]+))?[^\S\n]{VENUE_ENDING}\b){_END}"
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
        return None if has_ruling_word(named["name"]) or is_two_lines else named
    return _PRICED.match(text, place)


class Lists:
    """Keeps track of the list that is being read."""

    def __init__(self, notice: Notice) -> None:
        self.notice = notice
        self.kind = GRANTS
        # The sentence that introduces the list, whose facts hold for each row.
        self._introduction: Statement | None = None
        # What the list's heading says of each row.
        self._heading: Facts = {}
        self._rows = 0
        self._has_names = False
        self._has_removed = False
        # Whether a row may lack a figure here.
        self._is_open = False

    def start_at_sentence(self, facts: Facts, passage: Passage) -> None:
        """Starts a list of grants, or of removals, after the sentence that introduces it."""
        self.finish()
        self._introduction = Statement(facts, passage, grants_before=len(self.notice.grants))
        self._begin(REMOVED if facts.get("verb") == REMOVES else GRANTS)

    def start_at_heading(self, kind: str, heading: re.Match[str]) -> None:
        """Starts a list of the kind that its heading gives. Raises BadValue."""
        self._begin(kind)
        if kind == GRANTS:
            self._heading = {"list": CHANGE, **read_previous(heading["previous"])}
        elif kind == CHANGED:
            self._heading = {"amount": read_amount(heading["amount"])}
            previous = read_previous(heading["previous"]).get("previous")
            self.notice.changes_of_figure.append((self._heading["amount"], previous))
        if kind != GRANTS and _EARLIER_NOTICE.search(heading[0]):
            self.notice.follows_notice = True

    @property
    def is_granting(self) -> bool:
        return self.kind == GRANTS

    @property
    def _is_removing(self) -> bool:
        """Whether the sentence that introduces the list removes its classes."""
        return self._introduction is not None and self._introduction.facts.get("verb") == REMOVES

    def check_columns(self, headings: Passage) -> None:
        """Flags a table's column headings if the table is in a list that grants nothing."""
        if not self.is_granting:
            self.notice.flag(headings, "This table stands under a heading that grants nothing. Check it.")

    def _begin(self, kind: str) -> None:
        self.kind = kind
        self._heading = {}
        self._is_open = True
        self._has_removed = False
        self._has_names = False

    def interrupt(self) -> None:
        """Ends a list at a sentence. One of changed classes may go on, in a page's second column."""
        if (self.is_granting and self._rows) or self._has_removed:
            self._is_open = False

    def close(self) -> None:
        """Ends a list of any kind, so that no word in capitals is taken for one of its rows."""
        self._is_open = False

    def finish(self) -> None:
        """Ends the list. If it had no row, its introduction is a statement about the whole notice."""
        if self._introduction and not self._rows:
            if self._is_removing:
                self.notice.flag(self._introduction.passage, "This removes classes, but doesn't name them.")
            else:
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
        facts |= read_previous(row["previous"])
        if found.get("unclosed") is not None:
            self.notice.remark(
                f"The bracket before {row['symbols']} is never closed. It was read as a symbol."
            )
        self.add(facts, passage)

    def add(self, facts: Facts, passage: Passage) -> None:
        """Adds a row. Raises BadValue."""
        introduced = self._introduction.facts if self._introduction else {}
        if self.kind == CHANGED:
            self.notice.changed.append(Statement({"classes": facts["classes"], **self._heading}, passage))
        elif self.kind == REMOVED:
            self._add_removal(facts, introduced, passage)
        else:
            self._add_grant(facts, {} if self._is_removing else introduced, passage)

    def _add_removal(self, facts: Facts, introduced: Facts, passage: Passage) -> None:
        if self._is_removing:
            self._rows += 1
        if not self._is_open:
            raise BadValue("It is not clear whether this class is removed or has this figure. Check it.")
        if facts["classes"].every:
            raise BadValue("Relief for all classes is outside the list. Withdraw it instead.")
        self._has_removed = True
        shared = {name: introduced[name] for name in _FOR_REMOVALS if name in introduced}
        self.notice.removed.append(Statement({"classes": facts["classes"], **shared}, passage))

    def _add_grant(self, facts: Facts, introduced: Facts, passage: Passage) -> None:
        self._rows += 1
        above = introduced | self._heading
        for name, value in facts.items():
            if name in above and name not in _LEFT_TO_ROWS and above[name] != value:
                raise BadValue(
                    "This row differs from the sentence that leads to its list. Check which is right."
                )
        if above.get("list") != CHANGE:
            self.notice.has_plain_rows = True
        self.notice.grants.append(Statement(above | facts, passage))
