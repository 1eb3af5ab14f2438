"""A file's layout: which column is taken for what, and the defaults for those that it lacks."""

from dataclasses import dataclass, field
from datetime import date, time, tzinfo
from typing import Any

from widthdesk.quotes.kinds import SIDES
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.names import plain


class LayoutError(TableError):
    """The columns can't be worked out. It carries the header, so that a page can offer them."""

    def __init__(self, message: str, header: list[str], columns: dict[str, int]) -> None:
        super().__init__(message)
        self.choices = describe_columns(header, columns)


def describe_columns(header: list[str], columns: dict[str, int]) -> dict[str, Any]:
    """The chosen columns, as the summary shows them."""
    headings = [heading[:100] for heading in header]
    taken = [{"kind": k, "position": index + 1, "heading": headings[index]} for k, index in columns.items()]
    return {"header": headings, "columns": taken}


@dataclass(frozen=True)
class Layout:
    header: list[str]
    header_line: int
    columns: dict[str, int]  # By kind, the index of its column.
    put_columns: dict[int, int]  # For a column of the call's, such as its strike, the put's own.
    above: dict[str, str]  # By kind: what the rows above the header give, and no column does.
    defaults: dict[str, str]  # By kind: from the options, or from the rows above the header.
    # The columns that say whose quote a row is and which it cancels: `member`, and those of a FIX log.
    identities: dict[str, int]
    updates: bool  # Whether a row holds only what changed.
    follows_series: bool  # Whether a quote bears on the next of its series, as in updates or quoting time.
    kept: list[int]  # The columns to carry into the result.
    zone: tzinfo | None  # The zone of times that name none, if it is not the exchange's.
    zone_note: str  # What to say if there are such times.
    snapshot: time | None  # The time of day that the prices' headings name.
    whole_days: dict[str, str]  # The date for each text, where all times are midnights.
    ask_time: int | None  # The column of the ask's time, where `date` is the bid's.
    in_milliseconds: bool  # Whether the `time` column holds milliseconds since midnight.
    first_day: date | None  # Of the first quotes, if it can be read.
    day_first: bool | None
    decimal_comma: bool | None
    call_code: str | None  # Which of 0 and 1 is a call.
    # What the file writes for one dollar.
    price_scale: int
    underlying_scale: int
    strike_scale: int
    notes: list[str] = field(default_factory=list)
    unused_prices: list[str] = field(default_factory=list)  # A warning for each pair of a bid and an ask.
    unused: dict[str, str] = field(default_factory=dict)  # By kind, the warning to give if quotes lack it.
    # Columns that are read only to warn: `venue`, and `other_date` with a number.
    watched: dict[str, int] = field(default_factory=dict)
    may_be_updates: bool = False  # Whether it may be a log of updates, although it isn't read as one.

    @property
    def title_column(self) -> int | None:
        """The column of the sections' titles, if they have one."""
        for index, heading in enumerate(self.header):
            if plain(heading).endswith("expirygroup"):
                return index
        return None

    @property
    def columns_to_read(self) -> list[int]:
        """The columns in use, and the first, which holds the words of a footer or of a title."""
        return sorted(
            {
                0,
                *self.columns.values(),
                *self.identities.values(),
                *self.watched.values(),
                *self.put_columns.values(),
                self.ask_time or 0,
                self.title_column or 0,
            }
        )

    @property
    def sides(self) -> list[str]:
        """The prefixes of the kinds that make up each quote of a row."""
        return [side for side in SIDES if side + "bid" in self.columns] or [""]
