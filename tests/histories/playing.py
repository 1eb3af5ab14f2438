"""Plays histories of relief on two exchanges whose tables give $5, and shrinks one that goes wrong."""

from contextlib import contextmanager, suppress
from datetime import date, timedelta
from decimal import Decimal
from itertools import product

import time_machine
from django.db import transaction

from core.rulebooks import current_rulebook
from tests.exchanges import flat_circular
from tests.histories.days import DAY, DAYS, NEW_YORK, Calendar
from tests.histories.desk import Desk, Refused
from tests.histories.random_desk import LIST_ENDS, RandomDesk
from widthdesk.engine.resolve import resolve
from widthdesk.values.clock import NEVER

EXCHANGES = ["HOME", "SISTER"]
PLACES = list(product(EXCHANGES, ["width", "oepw"]))
SYMBOLS = [*RandomDesk.classes, "NEVR"]
TABLES_WIDTH = Decimal(5)
CALENDAR = Calendar(NEW_YORK)
START = CALENDAR.midnight(DAYS[1]) + timedelta(hours=11)
# After DAYS, relief can only end with these.
LATER_ENDS = [date(2040, 4, 20), LIST_ENDS[-1], date(2040, 5, 18), date(2040, 6, 15)]
MIDNIGHTS = [CALENDAR.midnight(day) for day in DAYS] + [CALENDAR.end(day) for day in [DAYS[-1], *LATER_ENDS]]


def set_up(exchange_desk):
    oepw = {"columns": [{"default": True, "rows": {"all": {"width": TABLES_WIDTH}}}]}
    band = {"number": "BAND-1", "chain": "bands", "issued": "2026-01-02", "tables": {"oepw": oepw}}
    with time_machine.travel(START - 9 * DAY):
        for code in EXCHANGES:
            exchange_desk.add(code)
            exchange_desk.publish(flat_circular(code, TABLES_WIDTH))
            exchange_desk.publish(band | {"exchange": code})


@contextmanager
def fresh_desk(staff):
    """Gives a desk and its clock. Whatever it does is rolled back after the block."""
    with transaction.atomic(), time_machine.travel(START.timestamp(), tick=False) as clock:
        yield Desk("HOME", CALENDAR, staff), clock
        transaction.set_rollback(True)


def play(desk, clock, steps):
    """Makes each step at its time, and returns those that were not refused."""
    made = []
    for step in steps:
        clock.move_to(step.at.timestamp())
        with suppress(Refused):
            getattr(desk, step.action)(*step.arguments)
            made.append(step)
    return made


def moments_of(steps):
    """A moment in each span of time in which no width can change."""
    morning = timedelta(minutes=615)
    return sorted({*MIDNIGHTS, *(at + morning for at in MIDNIGHTS), *(step.at for step in steps)})


def products_widths(moments):
    widths = {}
    for (exchange, table), symbol, at in product(PLACES, SYMBOLS, moments):
        phase = "electronic" if table == "width" else table
        resolution = resolve(current_rulebook(exchange), symbol, at, NEVER, phase)
        widths[exchange, table, symbol, at] = resolution.limit(Decimal(1))[0]
    return widths


def models_widths(desk, moments):
    relief, widths = desk.relief_model(), {}
    for place, symbol, at in product(PLACES, SYMBOLS, moments):
        given = [Decimal(term["width"]) for each in relief.running(place, symbol, at) for term in each.terms]
        widths[*place, symbol, at] = max([TABLES_WIDTH, *given])
    return widths


def first_difference(widths, expected):
    """In words, or an empty string."""
    for question, width in widths.items():
        if width != expected[question]:
            *where, at = question
            return f"{' '.join(where)} at {at.astimezone(NEW_YORK)} has {width}, not {expected[question]}."
    return ""


def shrunk(steps, goes_wrong):
    """The steps, less each one without which they still go wrong."""
    for step in reversed(steps):
        fewer = [each for each in steps if each is not step]
        if goes_wrong(fewer):
            steps = fewer
    return steps
