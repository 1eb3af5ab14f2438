"""A row's other dates. One that is later than the quote's own shows that the quote was dated wrongly."""

import re
from collections.abc import Collection, Sequence
from datetime import date, timedelta

from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.choosing import name_columns
from widthdesk.quotes.layout.sample import FEW_ROWS, Sample, day_in
from widthdesk.tablefiles.names import plain

# Headings of days that are still to come when a quote is made.
_AHEAD = re.compile(
    "exp|matur|settle|deliver|div|exdate|earn|next|until|valid|good|end|pay|sellout|lasttrading|event(date|day)"
)
# Headings of the day on which a record was stored or copied, which may be long after its quote.
OF_THE_COPY = re.compile(
    "creat|updat|modif|pull|load|export|import|insert|ingest|fetch|retriev|run|report|file"
)
_MOST_WATCHED = 4


def other_dates(header: Sequence[str], used: Collection[int], sample: Sample) -> list[int]:
    """The unused columns of dates that can't be later than a quote's own."""
    columns = []
    for index in sample.cells:
        name = plain(header[index])
        if index in used or kind_of(header[index]) == "expiration":
            continue
        if _AHEAD.search(name.replace("send", "")) or OF_THE_COPY.search(name):
            continue
        # A number alone may be an id or a volume.
        is_headed = re.search("date|day|time|stamp|asof|^ts|at$", name)
        if sample.mostly(index, day_in if is_headed else _written_day, FEW_ROWS):
            columns.append(index)
    return columns[:_MOST_WATCHED]


def _written_day(text: str) -> date | None:
    return None if text.replace(".", "").isdigit() else day_in(text)


def later_day(text: str, day: date, expiration: date, day_first: bool | None) -> bool:
    """Whether a text names a day after the quote's, by more than a time zone could explain.

    A day at or near the expiration is the series' own last one, whatever its heading.
    """
    other = day_in(text, day_first)
    return other is not None and day + timedelta(days=1) < other < expiration - timedelta(days=3)


def stale_stamp_note(header: Sequence[str], stamp: int, sample: Sample, expirations: Sequence[int]) -> str:
    """Why a record's own stamp can't date its quote, or nothing if it can."""
    for column in other_dates(header, [stamp], sample):
        for row, text in enumerate(sample.cells[column][:200]):
            day = day_in(sample.cells[stamp][row])
            expiration = day_in(sample.cells[expirations[0]][row]) if expirations else None
            if day and later_day(text, day, expiration or date.max, None):
                own, other = (name_columns(header, [index]) for index in (stamp, column))
                return f"Column {own} says {day}, but {other} tells of a later day, so it dates no quote."
    return ""
