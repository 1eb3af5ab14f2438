"""A circular in force: which of its columns name a series, and what they give before any relief."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from widthdesk.deprecation import RenamedAttribute
from widthdesk.documents.parts import CircularTable, Column, Document, Member
from widthdesk.engine.facts import ClassMatch
from widthdesk.exceptions import NoCircular
from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.combining import times, widest_of
from widthdesk.values.clock import CENTRAL, ONE_DAY, Clock
from widthdesk.values.dates import long_date
from widthdesk.values.money import multiplied
from widthdesk.values.terms import PHASE_WORDS
from widthdesk.values.text import listed
from widthdesk.values.tiers import Tier, TierTable, line_up


class InForce:
    """A circular in its chain, with the one that it replaced and the one that follows it."""

    standards = RenamedAttribute("base_limits")

    def __init__(self, document: Document, replaced: "InForce | None", clock: Clock = CENTRAL) -> None:
        self.document = document
        self.number = document.number
        self.starts_at = clock.start_of(document.effective)
        self.through = document.through or date.max
        self.replaced = replaced
        self.successor: Document | None = None
        self.base_limits: dict[tuple[object, ...], BaseLimit] = {}
        columns = [column for table in document.tables.values() for column in table.columns]
        members = [member for column in columns for member in column.classes]
        self.named: set[str] = {member.symbol for member in members}
        days = {column.starts for column in columns if column.starts}
        for member in members:
            days.update(member.when.edges)
        if replaced and any(column.starts for column in columns):
            self.named |= replaced.named
            days |= {*replaced.change_days, *replaced.document.when.edges}
        # The days on which a class can get another column while this circular holds.
        self.change_days: list[date] = sorted(days)

    @property
    def last_day(self) -> date:
        """The last day on which it holds: its own end, or the day before it is replaced."""
        return min(self.through, self.successor.effective - ONE_DAY if self.successor else date.max)

    @property
    def missing_link(self) -> str:
        """The circular, not on file, that stands between this one and the next."""
        replaces = self.successor.replaces if self.successor else ""
        return "" if replaces == self.number else replaces


@dataclass(frozen=True, slots=True)
class Match:
    """A column that applies, and why: by a `member`, by a `group`, as `leaps`, or else as the default."""

    column: Column
    scale: Scale
    member: Member | None = None
    group: str = ""
    leaps: bool = False

    @property
    def tiers(self) -> TierTable:
        return self.scale.require_table()


@dataclass(frozen=True, slots=True)
class BreakerColumn:
    """The column that multiplies widths while a short sale breaker is in effect."""

    circular: str
    number: int
    multiple: Decimal


@dataclass(frozen=True, slots=True, eq=False)
class BaseLimit:
    """A class's widths before relief. It hashes by identity, so it makes a quick key.

    `waiting` is the circular in force and the day its column starts, when the one before it answers.
    """

    circular: InForce
    table: CircularTable
    row: str
    matches: tuple[Match, ...]
    breaker: BreakerColumn | None
    waiting: tuple[str, date] | None = None

    def widest_match(self, bid: Decimal, ask: Decimal | None = None) -> Match:
        """The column that gives the widest width. Of equals, it is the first."""
        if len(self.matches) == 1:
            return self.matches[0]
        return max(self.matches, key=lambda match: match.scale.width_for(bid, ask))

    def widest(self, bid: Decimal) -> tuple[Match, Tier]:
        """That column, with its tier for the bid."""
        match = self.widest_match(bid)
        return match, match.tiers.tier_for(bid)

    def width(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        matches = self.matches
        match = matches[0] if len(matches) == 1 else self.widest_match(bid, ask)
        width = match.scale.width_for(bid, ask)
        return multiplied(width, self.breaker.multiple) if self.breaker else width

    def scale(self) -> Scale:
        """`width` for every quote, as one amount."""
        widest = widest_of(match.scale for match in self.matches)
        return times(widest, self.breaker.multiple) if self.breaker else widest

    def tiers(self) -> TierTable:
        """`width` for every bid, in the tiers as printed."""
        rows = line_up([match.tiers for match in self.matches], self.width)
        return TierTable(tuple(replace(bids, width=width) for bids, width in rows))


def base_limit_for(
    circular: InForce,
    kind: str,
    row: str,
    found: ClassMatch,
    day: date,
    leaps: bool = False,
    breaker: bool = False,
) -> BaseLimit:
    """What a circular gives a class on a day, before relief. Results are kept on the circular.

    `row` is a phase, or a row's name. Raises NoCircular if no row and column serve it.
    """
    option_class = found.option_class
    symbol = option_class.symbol
    # Classes that the circular doesn't name all share their columns.
    names: object = symbol if symbol in circular.named else None
    if found.typed != symbol:
        names = frozenset(circular.named & {symbol, found.root, found.typed})
    period = bisect_right(circular.change_days, day) if circular.change_days else 0
    key = (kind, row, names, option_class.group, leaps, breaker, period)
    base_limit = circular.base_limits.get(key)
    if base_limit is None:
        # Of two threads that both work it out, the first one's stays.
        worked_out = _work_out(circular, kind, row, found=found, day=day, leaps=leaps, breaker=breaker)
        base_limit = circular.base_limits.setdefault(key, worked_out)
    return base_limit


def _work_out(
    circular: InForce, kind: str, phase: str, *, found: ClassMatch, day: date, leaps: bool, breaker: bool
) -> BaseLimit:
    """Finds a class's columns. While they haven't started, it goes back to the circular before."""
    breaker_column = _breaker_column(circular, kind, phase, day) if breaker else None
    symbol = found.option_class.symbol
    waiting = None
    while True:
        table = circular.document.tables.get(kind)
        if table is None:
            raise NoCircular(f"{circular.number}, which holds on {long_date(day)}, has no {kind.upper()}.")
        row = table.row_for(phase)
        if row is None:
            served = listed([PHASE_WORDS[each] for phases in table.phases.values() for each in phases])
            raise NoCircular(f"{circular.number} sets no width {PHASE_WORDS[phase]}, only {served}.")
        matches = _matches(table, row, found, day, leaps)
        if not matches:
            raise NoCircular(f"No circular on file covers {symbol} on {long_date(day)}.")
        starts = max(_first_day(table, match.column, row) for match in matches)
        if starts <= day:
            return BaseLimit(circular, table, row, matches, breaker=breaker_column, waiting=waiting)
        waiting = waiting or (circular.number, starts)
        if circular.replaced is None or not circular.replaced.document.when.holds_on(day):
            earlier = circular.document.replaces or "the circular before it"
            raise NoCircular(
                f"No circular on file covers {symbol} on {long_date(day)}: its column of {circular.number} "
                f"starts on {long_date(starts)}, and {earlier} "
                f"{'no longer holds' if circular.replaced else 'is not on file'}."
            )
        circular = circular.replaced


def _matches(table: CircularTable, row: str, found: ClassMatch, day: date, leaps: bool) -> tuple[Match, ...]:
    """The columns that take a class: those that name it, its group or LEAPS, or else the default."""
    symbols = (found.option_class.symbol, found.root, found.typed)
    group = found.option_class.group.casefold()
    matches = []
    for column in table.columns:
        member = next((m for m in column.classes if m.symbol in symbols and m.holds_on(day)), None)
        named_group = next((g for g in column.groups if g.casefold() == group), "")
        as_leaps = leaps and column.leaps
        if member or named_group or as_leaps:
            scale = table.scale_of(column, row)
            matches.append(Match(column, scale, member=member, group=named_group, leaps=as_leaps))
    if not matches:
        matches = [Match(column, table.scale_of(column, row)) for column in table.columns if column.default]
    return tuple(matches)


def _first_day(table: CircularTable, column: Column, row: str) -> date:
    """The day from which a cell holds. A multiple of another column can't start before that column does."""
    of = column.rows[row].of
    return max(column.starts or date.min, _first_day(table, table.column(of), row) if of else date.min)


def _breaker_column(circular: InForce, kind: str, phase: str, day: date) -> BreakerColumn | None:
    """The breaker column on a day: the circular's own or, until that starts, the replaced one's."""
    table = circular.document.tables.get(kind)
    if table is None:
        return None
    row = table.row_for(phase)
    column = next((column for column in table.columns if column.breaker), None)
    if row is None or column is None:
        return None
    if column.starts and day < column.starts:
        return _breaker_column(circular.replaced, kind, phase, day) if circular.replaced else None
    multiple = column.rows[row].multiple
    assert multiple is not None
    return BreakerColumn(circular.number, column.number, multiple)
