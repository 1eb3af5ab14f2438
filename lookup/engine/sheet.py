"""Every effective table at one moment."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime

from circulars.clock import NEVER, day_of
from circulars.document.parts import APR, OEPW
from circulars.terms import LEAPS, NEAR, PHASES
from circulars.tiers import TierTable
from lookup.engine.bands import resolve_band
from lookup.engine.change_points import circular_points, class_points
from lookup.engine.edition import NoCircular
from lookup.engine.leaps import leaps_months
from lookup.engine.resolve import resolve
from lookup.engine.rulebook import EVERY_CLASS, Rulebook

# No class can have this symbol, so it gets what every unlisted class gets.
UNLISTED = "*"


@dataclass(slots=True)
class Entry:
    """One symbol's tables, as indexes into the sheet's. None: no circular covers it."""

    option_class: str
    circular: str | None
    leaps_months: int | None
    width: dict[str, dict[str, int | None]]
    apr: int | None
    oepw: int | None


class Sheet:
    """It holds from `at` until `valid_until`, unless a new fact is recorded."""

    def __init__(self, book: Rulebook, at: datetime, known_at: datetime) -> None:
        self.book, self.at, self.known_at = book, at, known_at
        self.tables: dict[TierTable, int] = {}
        self._indexes: dict[object, int] = {}
        symbols = _symbols(book, known_at)
        self.default = self._entry(UNLISTED)
        day = day_of(at)
        entries = {symbol: self._entry(symbol) for symbol in symbols}
        self.entries = {
            symbol: entry for symbol, entry in entries.items() if self._is_worth_listing(symbol, entry, day)
        }
        points = circular_points(book.edition(known_at)).union(
            *(class_points(book, symbol, at, NEVER, known_at) for symbol in [UNLISTED, *symbols])
        )
        self.valid_until = min((point for point in points if point > at), default=NEVER)

    def _is_worth_listing(self, symbol: str, entry: Entry, day: date) -> bool:
        found, default = self.book.find_class(symbol, day, self.known_at), self.default
        differs = (entry.width, entry.apr, entry.oepw) != (default.width, default.apr, default.oepw)
        return differs or found.option_class.listed or found.via is not None

    def _entry(self, symbol: str) -> Entry:
        option_class = self.book.find_class(symbol, day_of(self.at), self.known_at).option_class
        entry = Entry(option_class.symbol, None, None, {}, self._band(APR, symbol), self._band(OEPW, symbol))
        for phase in PHASES:
            entry.width[phase] = {NEAR: None, LEAPS: None}
            for series in (LEAPS, NEAR):
                try:
                    case = resolve(self.book, symbol, self.at, self.known_at, phase, series == LEAPS)
                except NoCircular:
                    continue
                # Most classes share a standard and have no relief, so few tables need working out.
                key = (id(case.standard), *((relief.term, id(relief.base)) for relief in case.reliefs))
                entry.width[phase][series] = self._index(key, case.table)
                entry.circular = case.standard.circular.number
                entry.leaps_months = leaps_months(case.in_force.document, option_class)
        return entry

    def _band(self, kind: str, symbol: str) -> int | None:
        try:
            standard = resolve_band(self.book, kind, symbol, self.at, self.known_at).standard
        except NoCircular:
            return None
        return self._index(id(standard), standard.tiers)

    def _index(self, key: object, work_out: Callable[[], TierTable]) -> int:
        if key not in self._indexes:
            self._indexes[key] = self.tables.setdefault(work_out(), len(self.tables))
        return self._indexes[key]


def _symbols(book: Rulebook, known_at: datetime) -> list[str]:
    chains = book.edition(known_at).chains.values()
    named = {symbol for chain in chains for circular in chain.circulars for symbol in circular.named}
    return sorted({*book.classes, *book.roots, *book.grants, *book.breakers, *named} - {EVERY_CLASS})
