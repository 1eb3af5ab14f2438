"""Fills in what the clerk gave and the source doesn't state. What the source states is never overruled."""

from contextlib import suppress
from typing import Any

from widthdesk.documents.read import DRAFT_FORMAT, read_document, tidy_number
from widthdesk.documents.write import document_to_data
from widthdesk.exceptions import BadValue
from widthdesk.importing.result import Data, Given, Reading, Unread, refusal
from widthdesk.values.dates import parse_date
from widthdesk.values.exchanges import CBOE
from widthdesk.values.trading_days import Through, latest_day, parse_through

NO_NUMBER = "No circular number was found. Enter it."
NO_DATE = "No issue date was found. Enter it."


def read_yaml_data(data: Any, source: str, given: Given) -> Reading:
    """Raises BadInput."""
    reading = Reading(data, source)
    if isinstance(data, dict):
        fill_heading(reading, given)
        fill_ends(reading, given)
        fill_exchanges(data, _yaml_exchanges(data, given))
    reading.data = document_to_data(read_document(data))
    return reading


def _yaml_exchanges(data: Data, given: Given) -> tuple[str, ...]:
    """Format 1 is older than exchanges, so it is the bundled one's."""
    stated = str(data.get("exchange") or "").strip().upper()
    if stated and given.exchanges and stated != given.exchanges[0]:
        raise refusal(
            f"The file is {stated[:40]}'s, but {given.exchanges[0]} was given. "
            "Give its own exchange, or correct the file."
        )
    unstated = CBOE if str(data.get("format")).strip() == "1" else given.default_exchange
    return given.exchanges or (stated or unstated,)


def fill_heading(reading: Reading, given: Given) -> None:
    data = reading.data
    for name, value in (("number", given.number), ("issued", given.issued)):
        if value and data.get(name) in (None, ""):
            data[name] = str(value)
    if given.number and tidy_number(data["number"]) != tidy_number(given.number):
        _disagree(reading, "number", data["number"], given.number)
    with suppress(BadValue):  # The data's own errors are told when it is read.
        if given.issued and parse_date(data["issued"]) != given.issued:
            _disagree(reading, "date", data["issued"], given.issued)


def fill_ends(reading: Reading, given: Given) -> None:
    """An end that is there but empty is “until withdrawn”."""
    if given.through is None:
        return
    for entry in _entries(reading.data):
        stated = entry.setdefault("through", reading.data.get("through") or str(given.through))
        with suppress(BadValue):
            settle_through(reading, parse_through(stated) if stated else None, given)
    if not _entries(reading.data):
        reading.remarks.append(
            f"It grants no relief, so the end that was given, {given.through}, is not used."
        )


def settle_through(reading: Reading, stated: Through, given: Given) -> None:
    if given.through and latest_day(stated) != latest_day(given.through):
        _disagree(reading, "relief's end", stated or "“until further notice”", given.through)


def fill_exchanges(data: Data, exchanges: tuple[str, ...]) -> None:
    """The first owns the document, and its relief covers them all. What fits format 1 stays in it."""
    is_format_1 = str(data.get("format")).strip() == "1"
    if is_format_1 and exchanges == (CBOE,):
        return
    data["exchange"] = data.get("exchange") or exchanges[0]
    if is_format_1:
        data["format"] = DRAFT_FORMAT
    for entry in _entries(data) if len(exchanges) > 1 else ():
        entry.setdefault("exchanges", list(exchanges))


def _entries(data: Data) -> list[Data]:
    relief = data.get("relief")
    return [entry for entry in relief if isinstance(entry, dict)] if isinstance(relief, list) else []


def _disagree(reading: Reading, what: str, stated: object, given: object) -> None:
    unread = Unread("", f"The source gives its {what} as {stated}, which was kept, but {given} was given.")
    if unread not in reading.unread:
        reading.unread.append(unread)
