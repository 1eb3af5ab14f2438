"""Every effective table at one moment."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import datetime

from widthdesk.documents.parts import APR, OEPW
from widthdesk.engine.bands import resolve_band
from widthdesk.engine.change_points import circular_points, class_points
from widthdesk.engine.facts import UNLISTED
from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import ALL_PHASES, LEAPS, NEAR, PHASES, REOPENING
from widthdesk.values.tiers import TierTable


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
    """Every effective table at one moment.

    It holds from `at` until `valid_until`, unless a new fact is recorded.
    """

    def __init__(self, book: Rulebook, at: datetime, known_at: datetime) -> None:
        self.book, self.at, self.known_at = book, at, known_at
        self.tables: dict[TierTable, int] = {}
        self._indexes: dict[Hashable, int] = {}
        self._phases = ALL_PHASES if REOPENING in book.edition(known_at).scopes else PHASES
        symbols = sorted(book.symbols(known_at))
        self.default = self._entry(UNLISTED)
        self.entries = {symbol: self._entry(symbol) for symbol in symbols}
        points = circular_points(book.edition(known_at)).union(
            *(class_points(book, symbol, at, NEVER, known_at) for symbol in [UNLISTED, *symbols])
        )
        self.valid_until = min((point for point in points if point > at), default=NEVER)

    def _entry(self, symbol: str) -> Entry:
        option_class = self.book.find_class(
            symbol, self.book.clock.day_of(self.at), self.known_at
        ).option_class
        entry = Entry(option_class.symbol, None, None, {}, self._band(APR, symbol), self._band(OEPW, symbol))
        for phase in self._phases:
            entry.width[phase] = {NEAR: None, LEAPS: None}
            for series in (LEAPS, NEAR):
                try:
                    case = resolve(self.book, symbol, self.at, self.known_at, phase, series == LEAPS)
                except NoCircular:
                    continue
                # Most classes share a standard and have no relief, so few tables need working out.
                entry.width[phase][series] = self._index(case.table_key, case.table)
                entry.circular = case.base_limit.circular.number
                entry.leaps_months = leaps_months(case.in_force.document, option_class)
        return entry

    def _band(self, kind: str, symbol: str) -> int | None:
        try:
            band = resolve_band(self.book, kind, symbol, self.at, self.known_at)
        except NoCircular:
            return None
        return (
            self._index(band.table_key, band.table)
            if band.reliefs
            else self._index(band.base_limit, band.base_limit.tiers)
        )

    def _index(self, key: Hashable, work_out: Callable[[], TierTable]) -> int:
        if key not in self._indexes:
            self._indexes[key] = self.tables.setdefault(work_out(), len(self.tables))
        return self._indexes[key]
