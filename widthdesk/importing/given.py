"""Fills in what the clerk gave and the source doesn't state. What the source states is never overruled."""

from contextlib import suppress
from datetime import date
from typing import Any

from widthdesk.documents.parts import FULL_LISTS, NOTICES
from widthdesk.documents.read import DRAFT_FORMAT, read_document, tidy_number
from widthdesk.documents.write import document_to_data
from widthdesk.exceptions import BadValue
from widthdesk.importing.result import ADD, Data, Given, Reading, Unread, refusal
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.exchanges import CBOE
from widthdesk.values.trading_days import Cycle, Through, TradingCalendar, latest_day, parse_through

NO_NUMBER = "No circular number was found. Enter it."
NO_DATE = "No issue date was found. Enter it."


def read_yaml_data(data: Any, source: str, given: Given) -> Reading:
    """Checks loaded YAML as a circular, after filling in what the clerk gave. Raises BadInput."""
    reading = Reading(data, source)
    if isinstance(data, dict):
        fill_heading(reading, given)
        fill_list(reading, given)
        fill_ends(reading, given)
        fill_exchanges(data, _yaml_exchanges(data, given))
    reading.data = document_to_data(read_document(data))
    return reading


def _yaml_exchanges(data: Data, given: Given) -> tuple[str, ...]:
    """The exchanges that a YAML file is for. Raises BadInput if the clerk gave another than it states."""
    stated = str(data.get("exchange") or "").strip().upper()
    if stated and given.exchanges and stated != given.exchanges[0]:
        raise refusal(
            f"The file is {stated[:40]}'s, but {given.exchanges[0]} was given. "
            "Give its own exchange, or correct the file."
        )
    if given.exchanges:
        return given.exchanges
    if stated:
        return (stated,)
    # Format 1 has no field for an exchange, and is always the bundled one's.
    return (CBOE,) if _is_format_1(data) else (given.default_exchange,)


def _is_format_1(data: Data) -> bool:
    return str(data.get("format")).strip() == "1"


def fill_heading(reading: Reading, given: Given) -> None:
    """Fills in a missing number or issue date, and flags one that differs from the clerk's."""
    data = reading.data
    for name, value in (("number", given.number), ("issued", given.issued)):
        if value and data.get(name) in (None, ""):
            data[name] = str(value)
    if given.sent and not data.get("issued"):
        data["issued"] = str(given.sent)
        reading.remarks.append(f"It has no date of its own. It was sent on {long_date(given.sent)}.")
    if given.number and tidy_number(data["number"]) != tidy_number(given.number):
        _flag_difference(reading, "number", data["number"], given.number)
    with suppress(BadValue):  # The data's own errors are reported when it is read.
        if given.issued and parse_date(data["issued"]) != given.issued:
            _flag_difference(reading, "date", data["issued"], given.issued)


def fill_list(reading: Reading, given: Given) -> None:
    """Fills in what a notice does to the list, and its first day. A circular can take neither."""
    data = reading.data
    if data.get("chain") != NOTICES:
        if given.starts or given.list_action not in ("", ADD):
            reason = "It is a circular, so it took no --list or --starts. Check its first day in the editor."
            reading.unread.append(Unread("", reason))
        return
    if data.get("list"):
        check_action(reading, str(data["list"]), given)
    elif given.list_action not in ("", ADD):
        data["list"] = given.list_action
    if given.starts:
        data["effective"] = data.get("effective") or str(given.starts)
        for stated in [data["effective"], *(entry.get("starts") for entry in _relief_entries(data))]:
            with suppress(BadValue):
                check_start(reading, parse_date(stated), given)


def check_action(reading: Reading, stated: str, given: Given) -> None:
    """Flags what a notice says that it does to the list, if the clerk said otherwise."""
    if given.list_action and stated != given.list_action:
        _flag_difference(reading, "effect on the list", f"“{stated}”", f"“{given.list_action}”")


def check_start(reading: Reading, stated: date, given: Given) -> None:
    """Flags a stated first day that differs from the one that the clerk gave."""
    if given.starts and stated != given.starts:
        _flag_difference(reading, "first day", stated, given.starts)


def last_day(through: Cycle | date, given: Given) -> date:
    """A period's last day. A full list has to end on a day, and not with a cycle."""
    return TradingCalendar(dict(given.closures)).last_day(through)


def fill_ends(reading: Reading, given: Given) -> None:
    """Gives the clerk's end to each relief entry that has none. An empty end means “until withdrawn”."""
    if given.through is None:
        return
    if reading.data.get("list") in FULL_LISTS:
        reading.data["through"] = reading.data.get("through") or str(last_day(given.through, given))
        with suppress(BadValue):
            check_end(reading, parse_date(reading.data["through"]), given)
        return
    for entry in _relief_entries(reading.data):
        stated = entry.setdefault("through", reading.data.get("through") or str(given.through))
        with suppress(BadValue):
            check_end(reading, parse_through(stated) if stated else None, given)
    if not _relief_entries(reading.data):
        reading.remarks.append(
            f"It grants no relief, so the end that was given, {given.through}, is not used."
        )


def check_end(reading: Reading, stated: Through, given: Given) -> None:
    """Flags a stated end of relief that differs from the one that the clerk gave."""
    if not given.through or latest_day(stated) == latest_day(given.through):
        return
    if not stated or last_day(stated, given) != last_day(given.through, given):
        _flag_difference(reading, "relief's end", stated or "“until further notice”", given.through)


def fill_exchanges(data: Data, exchanges: tuple[str, ...]) -> None:
    """Makes the first exchange the document's owner, and has its relief cover them all.

    A document in format 1 stays in it if it is for the bundled exchange alone.
    """
    if _is_format_1(data) and exchanges == (CBOE,):
        return
    data["exchange"] = data.get("exchange") or exchanges[0]
    if _is_format_1(data):
        data["format"] = DRAFT_FORMAT
    if len(exchanges) == 1 or data.get("exchanges"):
        return
    if data.get("list") or (data.get("chain") == NOTICES and data.get("unlisted_relief_through")):
        data["exchanges"] = list(exchanges)
    else:
        for entry in _relief_entries(data):
            entry.setdefault("exchanges", list(exchanges))


def _relief_entries(data: Data) -> list[Data]:
    """The relief entries that are well formed enough to fill in."""
    relief = data.get("relief")
    if not isinstance(relief, list):
        return []
    return [entry for entry in relief if isinstance(entry, dict)]


def _flag_difference(reading: Reading, what: str, stated: object, given: object) -> None:
    unread = Unread("", f"The source gives its {what} as {stated}, which was kept, but {given} was given.")
    if unread not in reading.unread:
        reading.unread.append(unread)
