"""Every effective table at one moment."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import asdict, dataclass
from datetime import date, datetime
from functools import partial
from typing import Any

from widthdesk.documents.parts import APR, OEPW, WIDTH
from widthdesk.engine.bands import Band, resolve_band
from widthdesk.engine.change_points import circular_points, class_points
from widthdesk.engine.facts import UNLISTED
from widthdesk.engine.gaps import Missing, gaps_in
from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.combining import parts_of
from widthdesk.values.clock import NEVER
from widthdesk.values.money import money, plain
from widthdesk.values.terms import ALL_PHASES, LEAPS, NEAR, PHASES, REOPENING
from widthdesk.values.tiers import TierTable


@dataclass(slots=True)
class Entry:
    """One symbol's tables, as indexes into the sheet's tables. An index is None if no circular covers it."""

    option_class: str
    circular: str | None
    leaps_months: int | None
    width: dict[str, dict[str, int | None]]
    apr: int | None
    oepw: int | None
    # The `code` of each warning that one of its tables may be too narrow, with that `table`.
    warnings: list[dict[str, str]]


@dataclass(slots=True)
class EntryWithAmounts(Entry):
    """An entry whose APR is no table by bid. `apr` is None, and the APR is the widest of `apr_amounts`."""

    apr_amounts: list[dict[str, Any]]


class Sheet:
    """Every effective table at one moment, of all classes or of `only` some.

    It holds from `at` until `valid_until`, unless a new fact is recorded.
    """

    def __init__(self, book: Rulebook, at: datetime, known_at: datetime, only: Collection[str] = ()) -> None:
        self.book, self.at, self.known_at = book, at, known_at
        self.tables: dict[TierTable, int] = {}
        self._indexes: dict[Hashable, int | None] = {}
        self._amounts: dict[Hashable, list[dict[str, Any]]] = {}
        self._phases = ALL_PHASES if REOPENING in book.edition(known_at).scopes else PHASES
        self._gaps = gaps_in(book, known_at)
        # Each thing that is not on file, with the classes that it concerns.
        self.missing: dict[Missing, set[str]] = {}
        symbols = {*book.symbols(known_at), *self._gaps.unstated_classes}
        if only:
            symbols = self._of_classes(only, symbols)
            # A class that is left out may have tables of its own, so the default must not answer for it.
            self.default = self._empty_entry(UNLISTED)
        else:
            self.default = self._entry(UNLISTED)
        self.entries = {symbol: self._entry(symbol) for symbol in sorted(symbols)}
        points = set(circular_points(book.edition(known_at)))
        for symbol in [UNLISTED, *symbols]:
            points.update(class_points(book, symbol, at, NEVER, known_at))
        for entry in [self.default, *self.entries.values()]:
            points.add(self._gaps.next_change(entry.option_class, at))
        self.valid_until = min((point for point in points if point > at), default=NEVER)

    def _of_classes(self, asked: Collection[str], known: set[str]) -> set[str]:
        """The symbols asked for, their classes, and every known root of those."""
        day = self.book.clock.day_of(self.at)
        symbols = {*asked}
        for symbol in asked:
            symbols.add(self.book.find_class(symbol, day, self.known_at).option_class.symbol)
        matches = [self.book.find_class(symbol, day, self.known_at) for symbol in known]
        symbols |= {each.typed for each in matches if each.option_class.symbol in symbols}
        # A client that finds no XYZ1 tries XYZ, which is wrong if XYZ1 belongs to another class.
        return symbols | {each.typed for each in matches if each.root in symbols}

    def _empty_entry(self, option_class: str) -> Entry:
        return Entry(
            option_class=option_class,
            circular=None,
            leaps_months=None,
            width={phase: {NEAR: None, LEAPS: None} for phase in self._phases},
            apr=None,
            oepw=None,
            warnings=[],
        )

    def _entry(self, symbol: str) -> Entry:
        day = self.book.clock.day_of(self.at)
        option_class = self.book.find_class(symbol, day, self.known_at).option_class
        apr = self._band(APR, symbol)
        entry = self._empty_entry(option_class.symbol)
        entry.apr = self._band_index(apr)
        entry.oepw = self._band_index(self._band(OEPW, symbol))
        entry.warnings = self._warnings(option_class.symbol, day)
        for phase in self._phases:
            for series in (LEAPS, NEAR):
                try:
                    case = resolve(self.book, symbol, self.at, self.known_at, phase, leaps=series == LEAPS)
                except NoCircular:
                    continue
                entry.width[phase][series] = self._index(case.table_key, case.table)
                entry.circular = case.base_limit.circular.number
                entry.leaps_months = leaps_months(case.in_force.document, option_class)
        if apr and entry.apr is None:
            if apr.table_key not in self._amounts:
                self._amounts[apr.table_key] = _amounts_data(apr.scale())
            return EntryWithAmounts(**asdict(entry), apr_amounts=self._amounts[apr.table_key])
        return entry

    def _warnings(self, symbol: str, day: date) -> list[dict[str, str]]:
        """A class's warnings of gaps. It also notes them in `missing`."""
        warnings: list[dict[str, str]] = []
        for table in (WIDTH, APR, OEPW):
            for missing in self._gaps.missing_at(symbol, table, self.at, day):
                self.missing.setdefault(missing, set()).add(symbol)
                warning = {"code": missing.code, "table": table}
                if warning not in warnings:
                    warnings.append(warning)
        return warnings

    def _band(self, kind: str, symbol: str) -> Band | None:
        try:
            return resolve_band(self.book, kind, symbol, self.at, self.known_at)
        except NoCircular:
            return None

    def _band_index(self, band: Band | None) -> int | None:
        if band is None:
            return None
        return self._index(band.table_key, partial(_band_table, band))

    def _index(self, key: Hashable, work_out: Callable[[], TierTable | None]) -> int | None:
        """The index of a table. Most classes share theirs, so it is only worked out for a new key."""
        if key not in self._indexes:
            table = work_out()
            self._indexes[key] = self.tables.setdefault(table, len(self.tables)) if table else None
        return self._indexes[key]


def _band_table(band: Band) -> TierTable | None:
    """A band's table by bid, if it comes to one. Without relief it keeps the tiers as printed."""
    if band.is_by_bid and not band.reliefs:
        return band.base_limit.tiers()
    return band.scale().table


def _amounts_data(scale: Scale) -> list[dict[str, Any]]:
    amounts: list[dict[str, Any]] = []
    for part in parts_of(scale):
        if part.scale.table:
            amounts.append({"tiers": tiers_data(part.scale.table)})
        else:
            amounts.append(part.scale.to_data() | {"multiple": plain(part.multiple)})
    return amounts


def tiers_data(table: TierTable) -> list[dict[str, str | None]]:
    """A table as the sheet gives it, with both edges of each tier included."""
    return [
        {
            "min_bid": money(tier.first_bid),
            "max_bid": None if tier.last_bid is None else money(tier.last_bid),
            "width": money(tier.width),
        }
        for tier in table.tiers
    ]
