"""Our own numbers, for notices that have none. Each says so itself, wherever it is cited."""

import itertools
from contextlib import suppress
from datetime import date

from circulars.models import Circular, Draft
from widthdesk.exceptions import BadValue
from widthdesk.importing.given import NO_NUMBER
from widthdesk.importing.result import Reading
from widthdesk.values.dates import parse_date

UNNUMBERED = "UNNUMBERED"


def give_our_number(reading: Reading, today: date) -> None:
    """Numbers a reading by its day of issue, like UNNUMBERED-20260223-1. Call it inside `changing`."""
    day = today
    with suppress(BadValue):
        day = parse_date(reading.data.get("issued"))
    start = f"{UNNUMBERED}-{day:%Y%m%d}-"
    taken = {
        *Draft.objects.filter(number__startswith=start).values_list("number", flat=True),
        *Circular.objects.filter(number__startswith=start).values_list("number", flat=True),
    }
    count = next(count for count in itertools.count(1) if f"{start}{count}" not in taken)
    number = f"{start}{count}"
    reading.data["number"] = number
    reading.unread = [each for each in reading.unread if each.reason != NO_NUMBER]


def is_exchanges_number(number: str) -> bool:
    return bool(number) and not number.startswith(UNNUMBERED)
