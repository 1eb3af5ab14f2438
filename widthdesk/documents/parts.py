"""The parts of a circular, as printed."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.combining import times
from widthdesk.values.amounts.holder import HasAmount, amount_from
from widthdesk.values.amounts.kinds import MISSING, AnyAmount
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.exchanges import CBOE
from widthdesk.values.terms import (
    ALL_PHASES,
    APR,
    BAND_TABLES,
    ELECTRONIC,
    OEPW,
    OPEN_OUTCRY,
    OPENING,
    REOPENING,
    WIDTH,
    Term,
)
from widthdesk.values.text import classes_in_words, listed
from widthdesk.values.tiers import TierTable
from widthdesk.values.trading_days import Cycle, Through
from widthdesk.values.when import When

WIDTHS, BANDS, NOTICES = "widths", "bands", "notices"
CHAIN_NAMES = {WIDTHS: "Bid-ask differentials", BANDS: "APR and OEPW", NOTICES: "Notices of relief"}
TABLE_NAMES = {
    WIDTH: "Bid-ask differentials",
    APR: "Acceptable price range",
    OEPW: "Opening prescribed width",
}
CHAIN_TABLES = {WIDTHS: (WIDTH,), BANDS: BAND_TABLES, NOTICES: ()}

# What a notice can do to an exchange's list. One that says none of these adds relief beside the rest.
CHANGE, REPLACE, ROLL_OVER = "change", "replace", "roll_over"
LIST_ACTIONS = (CHANGE, REPLACE, ROLL_OVER)
# These give the list a new last day.
FULL_LISTS = (REPLACE, ROLL_OVER)

# The row of a band's table.
ONLY_ROW = "all"
# The rows of a width table that doesn't define its own.
DEFAULT_ROWS: dict[str, tuple[str, ...]] = {"A": (OPENING, OPEN_OUTCRY), "B": (ELECTRONIC,)}
_ROW_WORDS = {
    OPENING: "opening rotation",
    REOPENING: "reopening",
    OPEN_OUTCRY: "open outcry",
    ELECTRONIC: "intraday electronic",
}


def row_name(phases: Collection[str]) -> str:
    """What a row that serves these phases is called."""
    return listed([words for phase, words in _ROW_WORDS.items() if phase in phases]).capitalize()


def in_row_order(phases: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """Rows in the order of the trading day. JSON, as a database holds it, has no order of its own."""
    day_order = list(_ROW_WORDS)

    def first_phase(row: str) -> int:
        return min((day_order.index(phase) for phase in phases[row]), default=0)

    return {row: phases[row] for row in sorted(phases, key=first_phase)}


@dataclass(frozen=True, init=False)
class Cell(HasAmount):
    """A table's cell. A multiple is one of column `of` or, in a breaker column, of the one that applies."""

    value: AnyAmount
    of: int | None = None

    def __init__(
        self,
        tiers: TierTable | None = None,
        width: Decimal | None = None,
        multiple: Decimal | None = None,
        of: int | None = None,
        *,
        value: AnyAmount = MISSING,
    ) -> None:
        amount = amount_from(tiers=tiers, width=width, multiple=multiple, value=value)
        object.__setattr__(self, "value", amount)
        object.__setattr__(self, "of", of)

    @property
    def multiple_words(self) -> str:
        """A multiple in words, like “2x column 1”."""
        multiplied = f"column {self.of}" if self.of else "the column that applies"
        return f"{self.value} {multiplied}"

    @property
    def description(self) -> str:
        """How a comparison of circulars words it."""
        return self.multiple_words if isinstance(self.value, Multiple) else self.value.description

    @property
    def caption(self) -> str:
        """How a page words it."""
        return self.multiple_words if isinstance(self.value, Multiple) else self.value.caption


@dataclass(frozen=True)
class Member:
    """A class or root that a column names, perhaps for only part of the circular's life."""

    symbol: str
    starts: date | None = None
    through: date | None = None

    @property
    def when(self) -> When:
        return When(self.starts, self.through)

    def holds_on(self, day: date) -> bool:
        return self.when.holds_on(day)

    def __str__(self) -> str:
        return f"{self.symbol} ({self.when})" if self.when.edges else self.symbol


@dataclass(frozen=True)
class Column:
    """A table's column: whom it is for, and its cell in each row."""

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
        named = ["LEAPS"] if self.leaps else []
        named += [str(member) for member in self.classes]
        named += [f"{group} funds" for group in self.groups]
        if not named:
            return "All other classes"
        if self.default:
            named.append("all other classes")
        return ", ".join(named)


@dataclass(frozen=True)
class CircularTable:
    """A circular's table. `caveats` go with every answer from the table.

    `phases` has the phases that each row serves. It is empty for a band.
    """

    columns: tuple[Column, ...]
    caveats: tuple[str, ...] = ()
    phases: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        has_default_rows = self.columns and self.columns[0].rows.keys() == DEFAULT_ROWS.keys()
        phases = in_row_order(self.phases or (DEFAULT_ROWS if has_default_rows else {}))
        object.__setattr__(self, "phases", phases)

    @property
    def row_names(self) -> dict[str, str]:
        """Each row of a width table, with what it is called."""
        return {row: row_name(phases) for row, phases in self.phases.items()}

    def row_for(self, phase: str) -> str | None:
        """The row that serves a phase, if one does. A row's own name gives that row."""
        if not self.phases:
            return ONLY_ROW
        if phase not in ALL_PHASES:
            return phase
        return next((row for row, phases in self.phases.items() if phase in phases), None)

    def column(self, number: int) -> Column:
        return next(column for column in self.columns if column.number == number)

    @property
    def cells(self) -> list[Cell]:
        return [cell for column in self.columns for cell in column.rows.values()]

    @property
    def is_by_bid(self) -> bool:
        """Whether every column comes to a table of widths by bid."""
        return all(cell.figures or cell.multiple for cell in self.cells)

    def scale_of(self, column: Column, row: str) -> Scale:
        """What a column gives in a row, with any multiple of another column worked out."""
        cell = column.rows[row]
        if not isinstance(cell.value, Multiple):
            return cell.value
        assert cell.of is not None, "a breaker column has no figures of its own"
        return times(self.scale_of(self.column(cell.of), row), cell.value.factor)

    def tiers_of(self, column: Column, row: str) -> TierTable:
        """What `scale_of` gives, as a table of widths by bid. Raises ValueError if it is none."""
        return self.scale_of(column, row).require_table()


@dataclass(frozen=True)
class ReliefClass:
    """A class in a printed list of relief, with its name and its designated primary market maker."""

    symbol: str
    name: str = ""
    dpm: str = ""


@dataclass(frozen=True)
class PrintedRelief:
    """Relief as a circular prints it.

    With `grant`, the circular only announces that grant of the desk's, and makes no new one.
    No `exchanges` means the circular's. `previous` is the flat width that it says the classes had.
    If it is `unstated`, it has no terms: the classes are wider by a figure that is not on file.
    """

    classes: tuple[ReliefClass, ...]
    terms: tuple[Term, ...]
    starts: date
    through: Through = None
    all_classes: bool = False
    grant: int | None = None
    except_classes: tuple[str, ...] = ()
    exchanges: tuple[str, ...] = ()
    previous: Decimal | None = None
    unstated: bool = False

    @property
    def scope(self) -> str:
        """Its classes in a few words."""
        return classes_in_words([named.symbol for named in self.classes], self.except_classes)


@dataclass(frozen=True)
class Document:
    """A circular, or a notice. With `days` it holds only on those, over the standing circular."""

    number: str
    chain: str
    issued: date
    effective: date
    tables: dict[str, CircularTable]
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
    exchange: str = CBOE
    source: str = ""
    through: date | None = None
    days: tuple[date, ...] = ()
    underlying_exception: bool = True
    # The rest is for notices. `list_action` is one of LIST_ACTIONS, or empty.
    list_action: str = ""
    # The exchanges whose lists it changes, unless that is just its own.
    exchanges: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    # Whether the relief that it replaces runs on to its own end, where that is wider.
    keeps_wider: bool = False
    # Whether it is a full list that names no first day. Its `effective` is then the earliest it can start.
    follows_list: bool = False
    # Whether it was published in error. It then does nothing, whatever it prints.
    retracted: bool = False

    @property
    def key(self) -> tuple[str, str]:
        """Its exchange and number, which all its versions share."""
        return self.exchange, self.number

    @property
    def when(self) -> When:
        return When(self.effective, self.through, self.days)

    @property
    def is_standing(self) -> bool:
        """Whether it holds on every day until it ends or is replaced."""
        return bool(self.tables) and not self.days

    @property
    def noun(self) -> str:
        return "notice" if self.chain == NOTICES else "circular"

    @property
    def name(self) -> str:
        """What a sentence calls it: “RG13-018”, “Notice 2026-07”."""
        return f"Notice {self.number}" if self.chain == NOTICES else self.number

    @property
    def first_day(self) -> date:
        """The first day on which it changes an answer."""
        days = list(self.days) if self.tables else [relief.starts for relief in self.relief]
        if self.is_full_list or self.removed:
            days.append(self.effective)
        return min(days, default=self.effective)

    @property
    def is_full_list(self) -> bool:
        return self.list_action in FULL_LISTS

    @property
    def list_exchanges(self) -> tuple[str, ...]:
        """The exchanges whose lists it changes."""
        return self.exchanges or (self.exchange,)

    @property
    def list_tables(self) -> tuple[str, ...]:
        """The lists that it replaces, rolls over or removes from: those that it has terms for, or widths."""
        tables = {term.table for relief in self.relief if relief.classes for term in relief.terms}
        return tuple(sorted(tables)) or (WIDTH,)

    @cached_property
    def all_exchanges(self) -> tuple[str, ...]:
        """The exchanges whose lists it changes, and any other on which it grants relief."""
        others = [code for relief in self.relief for code in relief.exchanges]
        return tuple(dict.fromkeys([*self.list_exchanges, *others]))

    def exchanges_of(self, relief: PrintedRelief) -> tuple[str, ...]:
        return relief.exchanges or self.list_exchanges

    @property
    def announced_grants(self) -> set[int]:
        """The ids of the desk's grants that it announces."""
        if self.retracted:
            return set()
        return {relief.grant for relief in self.relief if relief.grant is not None}
