"""The parts of a circular, as printed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from widthdesk.values.dates import long_date
from widthdesk.values.money import plain
from widthdesk.values.terms import ELECTRONIC, OPEN_OUTCRY, OPENING, Term
from widthdesk.values.tiers import TierTable
from widthdesk.values.trading_days import Cycle, Through

WIDTHS, BANDS = "widths", "bands"
CHAIN_NAMES = {WIDTHS: "Bid-ask differentials", BANDS: "APR and OEPW"}
WIDTH, APR, OEPW = "width", "apr", "oepw"
TABLE_NAMES = {
    WIDTH: "Bid-ask differentials",
    APR: "Acceptable price range",
    OEPW: "Opening prescribed width",
}
CHAIN_TABLES = {WIDTHS: (WIDTH,), BANDS: (APR, OEPW)}
ONLY_ROW = "all"
TABLE_ROWS = {WIDTH: ("A", "B"), APR: (ONLY_ROW,), OEPW: (ONLY_ROW,)}
ROW_NAMES = {"A": "Opening rotation and open outcry", "B": "Intraday electronic"}
ROW_OF_PHASE = {OPENING: "A", OPEN_OUTCRY: "A", ELECTRONIC: "B"}


@dataclass(frozen=True)
class Cell:
    """Tiers, a flat width, or a multiple of column `of`. A breaker's multiple has no `of`."""

    tiers: TierTable | None = None
    width: Decimal | None = None
    multiple: Decimal | None = None
    of: int | None = None

    @property
    def multiple_words(self) -> str:
        assert self.multiple is not None
        return f"{plain(self.multiple)}x " + (f"column {self.of}" if self.of else "the column that applies")


@dataclass(frozen=True)
class Member:
    """A class or root that a column names, perhaps for only part of the circular's life."""

    symbol: str
    starts: date | None = None
    through: date | None = None

    def holds_on(self, day: date) -> bool:
        return (self.starts or date.min) <= day <= (self.through or date.max)

    def __str__(self) -> str:
        period = [
            f"{word} {long_date(day)}"
            for word, day in [("from", self.starts), ("through", self.through)]
            if day
        ]
        return f"{self.symbol} ({' '.join(period)})" if period else self.symbol


@dataclass(frozen=True)
class Column:
    number: int
    rows: dict[str, Cell]
    default: bool = False
    leaps: bool = False
    breaker: bool = False
    classes: tuple[Member, ...] = ()
    groups: tuple[str, ...] = ()
    starts: date | None = None

    @property
    def heading(self) -> str:
        if self.breaker:
            return "Short sale circuit breaker in effect"
        named = [
            *(["LEAPS"] if self.leaps else []),
            *map(str, self.classes),
            *(f"{g} funds" for g in self.groups),
        ]
        return (
            ", ".join([*named, "all other classes"] if self.default and named else named)
            or "All other classes"
        )


@dataclass(frozen=True)
class Table:
    """A circular's table. `caveats` go with every answer from the table."""

    columns: tuple[Column, ...]
    caveats: tuple[str, ...] = ()

    def column(self, number: int) -> Column:
        return next(column for column in self.columns if column.number == number)

    def tiers_of(self, column: Column, row: str) -> TierTable:
        """A column's own figures, with any multiple of another column worked out."""
        cell = column.rows[row]
        if cell.of is not None and cell.multiple is not None:
            return self.tiers_of(self.column(cell.of), row).times(cell.multiple)
        if cell.width is not None:
            return TierTable.flat(cell.width)
        assert cell.tiers is not None, "a breaker column has no figures of its own"
        return cell.tiers


@dataclass(frozen=True)
class ReliefClass:
    symbol: str
    name: str = ""
    dpm: str = ""


@dataclass(frozen=True)
class PrintedRelief:
    """Relief as a circular prints it.

    With `grant`, the circular only announces that grant of the desk's, and makes no new one.
    """

    classes: tuple[ReliefClass, ...]
    terms: tuple[Term, ...]
    starts: date
    through: Through = None
    all_classes: bool = False
    grant: int | None = None


@dataclass(frozen=True)
class Document:
    number: str
    chain: str
    issued: date
    effective: date
    tables: dict[str, Table]
    issuer: str = ""
    subject: str = ""
    replaces: str = ""
    relief_requests_to: str = ""
    relief_rule: str = ""
    unlisted_relief_through: Cycle | date | None = None
    leaps_months: int = 9
    index_leaps_months: int = 12
    relief: tuple[PrintedRelief, ...] = ()
    relief_assumption: str = ""
    notes: tuple[str, ...] = ()

    @property
    def announced_grants(self) -> set[int]:
        return {relief.grant for relief in self.relief if relief.grant is not None}
