"""What an import is given, and what it yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from widthdesk.documents.parts import LIST_ACTIONS
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import CBOE
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import Cycle

Data = dict[str, Any]
MAX_UNREAD = 300
NOT_UNDERSTOOD = "This was not understood, and may bear on a width."
LONGEST_QUOTE = 1500
# What a clerk can say that a notice does. In the format, one that adds relief has no `list`.
ADD = "add"
LIST_CHOICES = (ADD, *LIST_ACTIONS)


@dataclass(frozen=True)
class Given:
    """What the clerk says of a source. It fills in only what the source doesn't state."""

    # The codes that the clerk named. The first owns the document.
    exchanges: tuple[str, ...] = ()
    number: str = ""
    issued: date | None = None
    # The end of its relief.
    through: Cycle | date | None = None
    default_exchange: str = CBOE
    # Every exchange's name, by its code.
    on_file: Mapping[str, str] = field(default_factory=dict)
    # One of LIST_CHOICES, or empty.
    list_action: str = ""
    # A notice's first day.
    starts: date | None = None
    # The days on which the market is closed, which can end a cycle early.
    closures: Mapping[date, str] = field(default_factory=dict)
    # The day on which it was mailed. It stands in for a date that nobody states, and unlike the clerk's
    # is not compared with the source's own.
    sent: date | None = None

    @property
    def reference_day(self) -> date | None:
        """The day that dates are read by, until the source gives its own."""
        return self.issued or self.sent


NOTHING_GIVEN = Given()


@dataclass(frozen=True)
class Unread:
    """A passage that may bear on a width and is not in the result. Line 0 is the source as a whole."""

    text: str
    reason: str
    line: int = 0
    last_line: int = 0
    # Whether it is prose that no pattern matched. Only then can the desk teach that it changes nothing.
    teachable: bool = False


@dataclass
class Reading:
    """The result of an import.

    `data` is in the circular format, but may have errors. `remarks` tell how a doubt was settled.
    """

    data: Data
    source: str
    unread: list[Unread] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    # Whether the source is the exchange's own document, and not our YAML or PDF.
    is_original: bool = False


def shorten_quote(text: str) -> str:
    """Cuts a passage to the length that a reviewer is shown."""
    return text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…"


def check_reviewable(reading: Reading) -> None:
    """Raises BadInput if more passages are unread than a person can review."""
    if len(reading.unread) > MAX_UNREAD:
        first = next((each for each in reading.unread if each.line), reading.unread[0])
        raise refusal(
            f"More than {MAX_UNREAD} passages were not understood, which is too many to review. "
            "Give one circular or notice at a time, with nothing else in the file. "
            f"The first is on line {first.line}, {quoted(first.text)}: {first.reason}"
        )


def refusal(message: str) -> BadInput:
    """The error that refuses a whole file."""
    return BadInput({"file": [message]})
