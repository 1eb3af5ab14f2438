"""What is gathered from a notice, passage by passage, before its relief is worked out."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from widthdesk.importing.result import Given, Reading, Unread, check_reviewable, shorten_quote
from widthdesk.values.tiers import TierTable

# What a passage says, by name: classes, amount, phases, series, table, starts, through, stacks, one_day,
# previous, venues (the exchanges where the relief holds), agents (the exchanges that grant it), verb (one of
# those below) and list (what it says outright that the notice does to the list). A spreadsheet's row can
# also have own_start and layer. A grant with no figure is later marked unstated.
Facts = dict[str, Any]
# The value of `through` in a notice that holds until further notice.
OPEN_ENDED = date.max
# The values of `verb`. To set is to say what a width will be, whatever it was.
GRANTS, ESTABLISHES, SETS, REMOVES = "grants", "establishes", "sets", "removes"


class Passage(NamedTuple):
    """A stretch of the notice, with the lines that it is on. The default is the notice as a whole."""

    text: str = ""
    line: int = 0
    last_line: int = 0


class StatedAmount(NamedTuple):
    """An amount of relief, as the name and value of a term's field, such as ("multiple", "2")."""

    field: str
    value: str | bool | TierTable


class StatedClasses(NamedTuple):
    """The classes that a passage is about.

    `named` pairs each symbol with its name. With `every`, it is about all classes except those.
    With neither, it doesn't name them, as in “certain classes”.
    """

    named: tuple[tuple[str, str], ...] = ()
    every: bool = False

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(symbol for symbol, _ in self.named)


UNNAMED = StatedClasses()
# The value of `venues` in a sentence that leaves them to the rows below it.
VENUES_FOLLOW = ()


class Statement(NamedTuple):
    """What one sentence, title or row says."""

    facts: Facts
    passage: Passage
    is_title: bool = False
    grants_before: int = 0


def symbols_of(statements: list[Statement]) -> set[str]:
    """The symbols that the statements name, other than as exceptions."""
    symbols: set[str] = set()
    for statement in statements:
        classes = statement.facts["classes"]
        if not classes.every:
            symbols |= classes.symbols
    return symbols


@dataclass
class Notice:
    """A notice while it is being read."""

    given: Given
    reading: Reading
    # Its own date, or else the given one. A date without a year takes its year from this.
    issued: date | None = None
    # The statements that give relief to classes, and those about the notice as a whole.
    grants: list[Statement] = field(default_factory=list)
    general: list[Statement] = field(default_factory=list)
    # The statements that remove classes, and the rows of its closing lists of changed ones.
    removed: list[Statement] = field(default_factory=list)
    changed: list[Statement] = field(default_factory=list)
    # The new amount and the previous width, if it is one, in the heading of each of those closing lists.
    changes_of_figure: list[tuple[StatedAmount, Decimal | None]] = field(default_factory=list)
    # Each name of an exchange, with the first passage that has it.
    venues: dict[str, Passage] = field(default_factory=dict)
    # The same for markets in other things than options, which its letterhead names.
    other_markets: dict[str, Passage] = field(default_factory=dict)
    # Exchanges' full names, by the short names in brackets after them.
    full_names: dict[str, str] = field(default_factory=dict)
    speaks_of_widths: bool = False
    # Whether it says that another document has more.
    points_elsewhere: bool = False
    # Whether it has rows that stand under no heading such as “Added”, and so may be the whole list.
    has_plain_rows: bool = False
    # Whether a closing list tells how it differs from the notice before.
    follows_notice: bool = False
    # Whether it promises that wider relief runs out its period.
    keeps_wider: bool = False
    # Its sentence that the list has no changes.
    unchanged: Passage | None = None
    # Its sentence that a full list is attached.
    attached_list: Passage | None = None

    def set_field(self, name: str, value: str, passage: Passage) -> None:
        """Sets a field of the heading. If it has another value already, flags the passage instead."""
        first = self.reading.data.setdefault(name, value)
        if first != value:
            self.flag(passage, f"The notice gives both {first} and {value}. Check which is its own.")

    def add_general(self, facts: Facts, passage: Passage, is_title: bool = False) -> None:
        """Adds a statement about the notice as a whole."""
        self.general.append(Statement(facts, passage, is_title, grants_before=len(self.grants)))

    def flag(self, passage: Passage, reason: str, teachable: bool = False) -> None:
        """Lists a passage for the reviewer, once. Raises BadInput if there are too many to review."""
        unread = Unread(shorten_quote(passage.text), reason, passage.line, passage.last_line, teachable)
        if unread not in self.reading.unread:
            self.reading.unread.append(unread)
            check_reviewable(self.reading)

    def flag_document(self, reason: str) -> None:
        """Lists for the reviewer a problem of the whole notice, such as a missing date."""
        self.flag(Passage(), reason)

    def remark(self, text: str) -> None:
        """Tells the reviewer, once, how a doubt was settled."""
        if text not in self.reading.remarks:
            self.reading.remarks.append(text)
