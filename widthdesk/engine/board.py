"""Some classes' limits on several exchanges at one moment, and what changes by the next open."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from widthdesk.documents.parts import WIDTH
from widthdesk.engine.change_points import circular_points, class_points
from widthdesk.engine.facts import OptionClass
from widthdesk.engine.gaps import LIST_LAPSED, RELIEF_NOT_ON_FILE, Missing, gaps_in
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import OLD_CIRCULAR, Caution, circular_warnings
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import CENTRAL, INSTANT, NEVER, OPEN, market_moment
from widthdesk.values.exchanges import Exchange
from widthdesk.values.terms import ELECTRONIC
from widthdesk.values.tiers import TierTable, line_up
from widthdesk.values.trading_days import TradingCalendar

# The codes of the warnings which mean that the true limit may differ from the one on file.
DOUBTFUL = (RELIEF_NOT_ON_FILE, LIST_LAPSED, "missing_circular", OLD_CIRCULAR)


class BoardQuestion(NamedTuple):
    """What a board shows. With no `bid`, each limit is a whole table."""

    symbols: tuple[str, ...]
    exchanges: tuple[str, ...]
    phase: str = ELECTRONIC
    leaps: bool = False
    bid: Decimal | None = None
    known_at: datetime = NEVER


class Running(NamedTuple):
    """Relief or a breaker that runs for a class."""

    ends_at: datetime
    is_breaker: bool = False
    # What the relief covers, if that is not the board's phase and series.
    elsewhere: str = ""


@dataclass(frozen=True, eq=False)
class Limit:
    """A limit on one exchange. Classes that are alike share one, and it hashes by identity.

    For one bid, `table` is flat. It is None if no circular covers the class, and a warning says why.
    """

    exchange: Exchange
    table: TierTable | None
    warnings: tuple[Caution, ...]
    # As in `width/`, for any of the table's bids: table, breaker or relief.
    set_by: str = ""
    running: tuple[Running, ...] = ()
    missing: tuple[Missing, ...] = ()

    @property
    def doubts(self) -> list[str]:
        codes = {each["code"] for each in self.warnings} | {each.code for each in self.missing}
        return [code for code in DOUBTFUL if code in codes]


class Change(NamedTuple):
    at: datetime
    before: Limit
    after: Limit


class Tightest(NamedTuple):
    """The least limit at each bid, among the exchanges that have a circular."""

    table: TierTable | None
    # The exchanges whose limit is the least at every bid. There may be none.
    set_by: list[str]
    doubts: list[str]
    left_out: list[str]


class Row(NamedTuple):
    symbol: str
    option_class: OptionClass
    limits: tuple[Limit, ...]
    tightest: Tightest
    changes: tuple[Change, ...]


class Board:
    """A row for each symbol. It holds from `at` until `valid_until`, unless a new fact is recorded."""

    def __init__(self, book: Rulebook, question: BoardQuestion, at: datetime) -> None:
        self.question = question
        self.at = at
        self.next_open = next_open(book.edition(question.known_at).calendar, at)
        columns = [_Column(book.on(code), question, at, self.next_open) for code in question.exchanges]
        day = book.clock.day_of(at)
        shared_tightest = cache(tightest)
        self.rows: list[Row] = []
        for symbol in question.symbols:
            limits = tuple(column.limit(symbol, at) for column in columns)
            changes: list[Change] = []
            for column, limit in zip(columns, limits, strict=True):
                changes += column.changes(symbol, limit)
            row = Row(
                symbol=symbol,
                option_class=book.find_class(symbol, day, question.known_at).option_class,
                limits=limits,
                tightest=shared_tightest(limits),
                changes=tuple(changes),
            )
            self.rows.append(row)
        self.valid_until = min(column.valid_until for column in columns)


def next_open(calendar: TradingCalendar, at: datetime) -> datetime:
    """The market's first opening after a moment."""
    day = CENTRAL.day_of(at)
    if not calendar.is_open(day) or market_moment(day, OPEN) <= at:
        day = calendar.next_trading_day(day)
    return market_moment(day, OPEN)


def tightest(limits: Sequence[Limit]) -> Tightest:
    """Of equal limits, the one in least doubt speaks for all."""
    left_out = [limit.exchange.code for limit in limits if not limit.table]
    tables = {limit: limit.table for limit in limits if limit.table}
    if not tables:
        return Tightest(table=None, set_by=[], doubts=[], left_out=left_out)

    def least_at(bid: Decimal) -> tuple[Decimal, list[Limit]]:
        widths = {limit: table.tier_for(bid).width for limit, table in tables.items()}
        least = min(widths.values())
        return least, [limit for limit, width in widths.items() if width == least]

    tiers = []
    setters = []
    doubts: set[str] = set()
    for bids, (width, tied) in line_up(list(tables.values()), least_at, join=True):
        tiers.append(replace(bids, width=width))
        setters.append(tied)
        surest = min(tied, key=lambda limit: len(limit.doubts))
        doubts.update(surest.doubts)
    at_every_bid = [limit for limit in tables if all(limit in tied for tied in setters)]
    return Tightest(
        table=TierTable(tuple(tiers)),
        set_by=[limit.exchange.code for limit in at_every_bid],
        doubts=[code for code in DOUBTFUL if code in doubts],
        left_out=left_out,
    )


class _Column:
    """Works out one exchange's limits. `valid_until` is the first moment at which any so far may change."""

    def __init__(self, book: Rulebook, question: BoardQuestion, at: datetime, opens_at: datetime) -> None:
        self.book = book
        self.question = question
        self.at = at
        self.opens_at = opens_at
        self.midnight = book.clock.end_of(book.clock.day_of(at))
        # Warnings go by the day.
        self.valid_until = min(self.midnight, opens_at)
        self.gaps = gaps_in(book, question.known_at)
        points = circular_points(book.edition(question.known_at))
        self.circular_points = {point for point in points if at < point <= opens_at}
        self.limits: dict[Hashable, Limit] = {}

    def limit(self, symbol: str, at: datetime) -> Limit:
        question = self.question
        try:
            case = resolve(self.book, symbol, at, question.known_at, question.phase, question.leaps)
        except NoCircular as error:
            why = Caution(code=error.code, message=str(error))
            return self.limits.setdefault(why["message"], Limit(self.book.exchange, None, (why,)))
        missing = self.gaps.missing_at(case.found.option_class.symbol, WIDTH, at, case.day)
        key = (case.table_key, case.day, _running(case), missing)
        if key not in self.limits:
            self.limits[key] = _limit_of(case, question.bid, missing)
        return self.limits[key]

    def changes(self, symbol: str, limit: Limit) -> list[Change]:
        """Each change that comes later on the same day, and all others as they stand at the next open."""
        known_at = self.question.known_at
        end = self.opens_at + INSTANT
        points = class_points(self.book, symbol, self.at, end, known_at) | self.circular_points
        for name in self.book.possible_classes(symbol, known_at):
            points |= self.gaps.change_points(name, self.at, end)
        coming = [point for point in points if self.at < point < end]
        if not coming:
            return []
        self.valid_until = min(self.valid_until, *coming)
        changes = []
        for moment in sorted({point if point < self.midnight else self.opens_at for point in coming}):
            after = self.limit(symbol, moment)
            if _is_worth_telling(limit, after):
                changes.append(Change(moment, limit, after))
            limit = after
        return changes


def _running(case: Resolution) -> tuple[Running, ...]:
    """A class's relief, with that of other phases and series, and its breaker if that counts."""
    running = []
    for grant, ends_at in case.grants:
        if any(relief.grant is grant for relief in case.reliefs):
            running.append(Running(ends_at))
        else:
            running.append(Running(ends_at, elsewhere="; ".join(term.coverage for term in grant.terms)))
    if case.base_limit.breaker:
        running.append(Running(max(ends_at for _, ends_at in case.recorded_breakers), is_breaker=True))
    return tuple(running)


def _limit_of(case: Resolution, bid: Decimal | None, missing: tuple[Missing, ...]) -> Limit:
    if bid is None:
        rows = line_up([case.table()], join=True)
        table = TierTable(tuple(replace(bids, width=width) for bids, (width,) in rows))
        relieved = any(each.relief for each in case.tiers())
    else:
        width, relief = case.limit(bid)
        table = TierTable.flat(width)
        relieved = relief is not None
    set_by = "breaker" if case.base_limit.breaker else "table"
    return Limit(
        exchange=case.book.exchange,
        table=table,
        warnings=tuple(each for each in circular_warnings(case) if each["code"] != "unknown_class"),
        set_by="relief" if relieved else set_by,
        running=_running(case),
        missing=missing,
    )


def _is_worth_telling(before: Limit, after: Limit) -> bool:
    """Whether a change matters to a trader. A renewal on the same terms doesn't, nor a doubt that ends."""
    if before.table != after.table or set(after.missing) - set(before.missing):
        return True
    return {each.elsewhere for each in before.running} != {each.elsewhere for each in after.running}
