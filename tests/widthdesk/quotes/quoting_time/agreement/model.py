"""Quoting time as a plain count: at each tick of a clock, find the standing quote and look up its limit.

It knows the rules of quoting time and the single lookup, and nothing of how the report works.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

import widthdesk
from widthdesk.engine.facts import Facts
from widthdesk.exceptions import NoCircular

NEW_YORK = ZoneInfo("America/New_York")
HALF_DAYS = [date(2013, 7, 3), date(2013, 11, 29)]
CLOSED_DAYS = [date(2013, 3, 9), date(2013, 7, 4), date(2013, 11, 28)]
CLASS_OF_ROOT = {"IBM": "IBM", "IBM1": "IBM", "AAPL": "AAPL", "SPX": "SPX", "SPXW": "SPX"}
SIDES = ("bid", "ask", "bid_size", "ask_size")


class Series(NamedTuple):
    root: str
    expiration: date
    type: str
    strike: int

    @property
    def option_class(self):
        return CLASS_OF_ROOT[self.root]


class Quote(NamedTuple):
    """A row of a log. What it leaves empty is None."""

    exchange: str
    member: str
    at: datetime
    series: Series
    quote_id: str
    bid: Decimal | None
    ask: Decimal | None
    bid_size: int | None
    ask_size: int | None


class Cancel(NamedTuple):
    """A FIX cancel of one series, class or QuoteID, or with none of them, of everything."""

    exchange: str
    member: str
    at: datetime
    series: Series | None = None
    option_class: str | None = None
    quote_id: str | None = None

    def ends(self, quote):
        return (
            self.series in (None, quote.series)
            and self.option_class in (None, quote.series.option_class)
            and self.quote_id in (None, quote.quote_id)
        )


@dataclass
class Log:
    """Rows in the order in which they are written, the rules, and what the user says of them.

    Every time in it is a whole number of `tick` seconds from the open, so nothing changes between ticks.
    """

    rows: list[Quote | Cancel]
    facts: Facts
    tick: Decimal
    phase: str = "electronic"
    close: time = time(16)
    updates: bool = False
    all_series: bool = False
    assigned: list[tuple[str, str, Series]] | None = None  # Each has its exchange and member.


class Breach(NamedTuple):
    exchange: str
    member: str
    series: Series
    start: datetime
    end: datetime
    worst_width: Decimal


@dataclass
class Count:
    """`classes` has the series and the seconds by exchange, day, member and class."""

    classes: dict = field(default_factory=lambda: defaultdict(Counter))
    breaches: list = field(default_factory=list)
    needed_seconds: Counter = field(default_factory=Counter)


def book_with(facts, grants):
    """The bundled rules and these facts, with only these of their grants."""
    kept = {grant.id for grant in grants}
    withdrawals = [each for each in facts.withdrawals if each.grant_id in kept]
    bundled = widthdesk.bundled()
    chosen = Facts(**vars(facts) | {"grants": grants, "withdrawals": withdrawals})
    return widthdesk.Book(bundled._snapshot, bundled._rulebook.extended(chosen))


def day_of(moment):
    return moment.astimezone(NEW_YORK).date()


def is_leaps(series, day):
    months = 12 if series.option_class == "SPX" else 9
    expiration = series.expiration
    months_away = (expiration.year - day.year) * 12 + expiration.month - day.month
    return (months_away, expiration.day) >= (months, day.day)


def series_that_count(log):
    """Each exchange, day, member and series that counts."""
    quoted = {(q.exchange, day_of(q.at), q.member, q.series) for q in log.rows if isinstance(q, Quote)}
    if log.assigned is None:
        candidates = quoted
    else:
        days = {(exchange, day) for exchange, day, _, _ in quoted}
        candidates = {
            (exchange, day, member, series)
            for exchange, member, series in log.assigned
            for quoted_on, day in days
            if quoted_on == exchange and day <= series.expiration
        }
    for exchange, day, member, series in sorted(candidates):
        is_left_out = is_leaps(series, day) or series.root[-1].isdigit()
        if day not in CLOSED_DAYS and (log.all_series or not is_left_out):
            yield exchange, day, member, series


def open_moments(log, day):
    moment = datetime.combine(day, time(9, 30), NEW_YORK)
    close = datetime.combine(day, log.close, NEW_YORK)
    if day in HALF_DAYS:
        close -= timedelta(hours=3)
    while moment < close:
        yield moment
        moment += timedelta(seconds=float(log.tick))


def standing_quotes(log, exchange, day, member, series):
    """Each moment at which the series is open, with the quote that stands then, or None."""
    rows = [row for row in log.rows if (row.exchange, row.member, day_of(row.at)) == (exchange, member, day)]
    rows.sort(key=lambda row: row.at)  # At equal times, the later row stays later.
    quote = None
    for moment in open_moments(log, day):
        while rows and rows[0].at <= moment:
            row = rows.pop(0)
            if isinstance(row, Cancel):
                if quote and row.ends(quote):
                    quote = None
            elif row.series == series:
                if log.updates and quote:
                    kept = {side: getattr(quote, side) for side in SIDES if getattr(row, side) is None}
                    row = row._replace(**kept)
                elif not log.updates and row.bid is None:
                    row = row._replace(bid=Decimal(0))
                quote = row
        yield moment, quote


def is_two_sided(quote):
    if quote is None or quote.bid is None or not quote.ask or quote.ask < quote.bid:
        return False
    return quote.ask_size != 0 and (quote.bid_size != 0 or quote.bid == 0)


def limit(book, log, quote, moment):
    series = quote.series
    return book.width(
        series.root,
        quote.bid,
        at=moment,
        phase=log.phase,
        expiration=series.expiration,
        exchange=quote.exchange,
    ).max_width


def verdict_of(book, log, quote, moment):
    if not is_two_sided(quote):
        return "unquoted"
    try:
        return "within" if quote.ask - quote.bid <= limit(book, log, quote, moment) else "too_wide"
    except NoCircular:
        return "uncovered"


class Need:
    """Tells which grants a quote needs: it is too wide with no relief, and within that grant's width."""

    def __init__(self, log):
        self.log = log
        self.no_relief = book_with(log.facts, [])
        plain = [grant for grant in log.facts.grants if not grant.terms[0].stacks]
        self.without_and_with = {}
        for grant in log.facts.grants:
            under = [] if grant in plain else plain
            self.without_and_with[grant.id] = (
                book_with(log.facts, under),
                book_with(log.facts, [*under, grant]),
            )

    def grants(self, quote, moment):
        if verdict_of(self.no_relief, self.log, quote, moment) != "too_wide":
            return
        for number, books in self.without_and_with.items():
            without_it, with_it = (limit(book, self.log, quote, moment) for book in books)
            if with_it > without_it and quote.ask - quote.bid <= with_it:
                yield number


def count(log):
    book, need, result = book_with(log.facts, log.facts.grants), Need(log), Count()
    for exchange, day, member, series in series_that_count(log):
        totals = result.classes[exchange, day.isoformat(), member, series.option_class]
        totals["series"] += 1
        judged = []
        for moment, quote in standing_quotes(log, exchange, day, member, series):
            verdict = verdict_of(book, log, quote, moment)
            totals["open_seconds"] += log.tick
            totals[f"{verdict}_seconds"] += log.tick
            if verdict == "within":
                for number in need.grants(quote, moment):
                    result.needed_seconds[number] += log.tick
            judged.append((verdict, moment, quote))
        for verdict, run in groupby(judged, key=lambda each: each[0]):
            if verdict == "too_wide":
                _, moments, quotes = zip(*run, strict=True)
                end = moments[-1] + timedelta(seconds=float(log.tick))
                worst = max(quote.ask - quote.bid for quote in quotes)
                result.breaches.append(Breach(exchange, member, series, moments[0], end, worst))
    return result
