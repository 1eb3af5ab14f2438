"""A made-up history: ten exchanges that keep lists, and the breakers that they share.

The first exchange's notices are replayed and stored as approval does it. To save a quarter of an hour, the
others get copies of its rows, each for other classes.
"""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import islice, product
from string import ascii_uppercase
from typing import Any

from django.core.management.color import no_style
from django.db import connection
from django.db.models import Max, Model
from django.utils import timezone

from benchmarks.lists.desk import TABLE, notice
from circulars.models import Circular, ClassRecord
from circulars.publishing import record_circular
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.changes import ROWS_AT_ONCE, changing
from core.rulebooks import current_calendar, current_rulebook, forget_rulebook
from relief.models import Breaker, Grant, ReliefChange, ReliefRequest, Withdrawal
from relief.models.change_log import change_log
from widthdesk.documents.parts import CHANGE, NOTICES, REPLACE, ROLL_OVER
from widthdesk.documents.read import read_document
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import ALWAYS, CLOSE, ONE_DAY, OPEN, market_moment

EXCHANGES = [f"EXCH{number}" for number in range(10)]
SYMBOLS = ["Z" + "".join(letters) for letters in islice(product(ascii_uppercase, repeat=3), 5_000)]
QUARTER = timedelta(weeks=13)
CHANGES_A_QUARTER, BREAKERS_A_QUARTER = 25, 2_500
WIDTHS = [10, 15, 20, 25, 30, 40, 50, 100]
# How far each exchange's classes are from those of the one before, in SYMBOLS.
SHIFT = 100

Data = dict[str, Any]


def record_history(quarters: int, classes: int) -> None:
    """Records so many quarters, with lists of so many classes. Today is in the middle of the last."""
    first_day = timezone.localdate() - timedelta(weeks=6) - QUARTER * (quarters - 1)
    for code in EXCHANGES:
        add_exchange(Machine.OPERATOR, {"code": code, "name": code, "time_zone": "ET"})
        table = {"chain": "widths", "number": "T", "issued": str(first_day), "tables": {"width": TABLE}}
        _publish(code, table)
    with changing(Machine.SYSTEM) as change, change.backdated(ALWAYS):
        listings = (ClassRecord(symbol=each, name=_name_of(each), **change.stamp()) for each in SYMBOLS)
        ClassRecord.objects.bulk_create(listings, ROWS_AT_ONCE)
    for number, data in enumerate(_notices(first_day, quarters, classes), 1):
        _publish(EXCHANGES[0], {"number": f"N-{number}", **data})
    with changing(Machine.SYSTEM) as change:
        _copy_to_other_exchanges()
        triggers = some_triggers(quarters * BREAKERS_A_QUARTER, first_day, seed=2)
        revision = change.stamp()["revision"]
        breakers = (
            Breaker(symbol=symbol, triggered_at=at, recorded_at=at, revision=revision)
            for at, symbol in triggers
        )
        Breaker.objects.bulk_create(breakers, ROWS_AT_ONCE)
    # The copies are in revisions that this process has loaded already.
    forget_rulebook()


def is_on_file() -> bool:
    return Circular.objects.filter(exchange=EXCHANGES[-1], chain=NOTICES).exists()


def size_in_words() -> str:
    notices = Circular.objects.filter(chain=NOTICES).count()
    return f"{notices:,} notices, {Grant.objects.count():,} grants and {Breaker.objects.count():,} breakers"


def some_triggers(count: int, first_day: date, seed: int) -> list[tuple[datetime, str]]:
    """Random triggers in market hours, from a day until a week ago, in order."""
    chance = random.Random(seed)
    calendar = current_calendar()
    span = (timezone.localdate() - first_day).days - 7
    days = [day for day in (first_day + ONE_DAY * gap for gap in range(span)) if calendar.is_open(day)]
    triggers = []
    for _ in range(count):
        day = chance.choice(days)
        opens_at = market_moment(day, OPEN)
        seconds = chance.randrange((market_moment(day, CLOSE) - opens_at).seconds)
        triggers.append((opens_at + timedelta(seconds=seconds), chance.choice(SYMBOLS)))
    return sorted(triggers)


def _notices(first_day: date, quarters: int, classes: int) -> Iterator[Data]:
    """Each quarter has a full list or, once a year, a rollover; and then changes to a few classes."""
    chance = random.Random(1)
    widths = {symbol: chance.choice(WIDTHS) for symbol in chance.sample(SYMBOLS[: 2 * classes], classes)}
    for quarter in range(quarters):
        starts = first_day + QUARTER * quarter
        through = starts + QUARTER - ONE_DAY
        if quarter % 4 == 3:
            yield notice(ROLL_OVER, {}, starts, through)
        else:
            for symbol in chance.sample(sorted(widths), classes // 5):
                widths[symbol] = chance.choice(WIDTHS)
            yield _with_names(notice(REPLACE, widths, starts, through))
        for gap in sorted(chance.sample(range(1, 40), CHANGES_A_QUARTER)):
            leaving = chance.sample(sorted(widths), chance.randrange(2))
            others = [symbol for symbol in SYMBOLS[: 2 * classes] if symbol not in leaving]
            changed = {
                symbol: chance.choice(WIDTHS) for symbol in chance.sample(others, chance.randint(1, 4))
            }
            widths |= changed
            for symbol in leaving:
                del widths[symbol]
            yield _with_names(notice(CHANGE, changed, starts + ONE_DAY * gap)) | {"removed": leaving}


def _with_names(data: Data) -> Data:
    for entry in data["relief"]:
        entry["classes"] = [{"symbol": each, "name": _name_of(each)} for each in entry["classes"]]
    return data


def _name_of(symbol: str) -> str:
    return f"{symbol} Holdings Inc."


def _publish(exchange: str, data: Data) -> None:
    """Stores a document as recorded on its day, without the draft and the review."""
    document = read_document({"format": 3, "exchange": exchange, **data})
    book = current_rulebook(exchange)
    at = book.clock.start_of(document.issued)
    with changing(Machine.SYSTEM) as change, change.backdated(at):
        record_circular(change, book, circular_facts(book, change_log(book), document, at))


def _copy_to_other_exchanges() -> None:
    """Copies the first exchange's notices and all that they gave. Each copy has its original's revision."""
    first = EXCHANGES[0]
    originals: dict[type[Model], list[Any]] = {
        Circular: list(Circular.objects.filter(exchange=first, chain=NOTICES).values()),
        ReliefRequest: list(ReliefRequest.objects.filter(grant__circular_exchange=first).values()),
        Grant: list(Grant.objects.filter(circular_exchange=first).values()),
        Withdrawal: list(Withdrawal.objects.filter(grant__circular_exchange=first).values()),
        ReliefChange: list(
            ReliefChange.objects.filter(data__exchange=first).exclude(data__number="T").values()
        ),
    }
    step = max(model._default_manager.aggregate(last=Max("pk"))["last"] for model in originals)
    for index, code in enumerate(EXCHANGES[1:], 1):
        shifted = SYMBOLS[index * SHIFT :] + SYMBOLS[: index * SHIFT]
        names = {first: code, **dict(zip(SYMBOLS, shifted, strict=True))}
        for model, rows in originals.items():
            copies = (model(**_copy_of(row, names, index * step)) for row in rows)
            model._default_manager.bulk_create(copies, 100)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(originals)):
            cursor.execute(statement)


def _copy_of(row: Data, names: dict[str, str], offset: int) -> Data:
    copy = _renamed(row, names)
    for key in ("id", "request_id", "grant_id", "part_of_id", "origin_id"):
        if row.get(key):
            copy[key] = row[key] + offset
    return copy


def _renamed(value: Any, names: dict[str, str]) -> Any:
    """The value with another exchange's code and symbols wherever a text starts with one."""
    if isinstance(value, dict):
        return {key: _renamed(each, names) for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, names) for each in value]
    if isinstance(value, str):
        word, space, rest = value.partition(" ")
        return names.get(word, word) + space + rest
    return value
