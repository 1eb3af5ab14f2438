"""A class's effective tables on one exchange, on common bid ranges."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from lookup.pages.scopes import by_scope, old_circular, served_scopes, sorted_warnings
from widthdesk.documents.parts import Document
from widthdesk.engine.bands import Band, resolve_band
from widthdesk.engine.citations import published_in
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.relief import relief_name
from widthdesk.engine.warnings import Caution, record_warnings
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import Values, at_of, known_at_of
from widthdesk.values.clock import CLOSE, OPEN
from widthdesk.values.series import Series
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, OEPW, OPENING, SCOPE_NAMES
from widthdesk.values.text import listed
from widthdesk.values.tiers import line_up

SERIES = {"Near term": False, "LEAPS": True}


class ShownWidth(NamedTuple):
    """A width in a table, and whether relief sets it."""

    width: Decimal
    relieved: bool


class Widening(NamedTuple):
    """A breaker or a grant in force. The name is that of the notice's link."""

    name: str
    text: str
    notice: Document | None = None


@dataclass
class ClassTables:
    """What the page of a class shows of its limits."""

    # The phases that a circular covers, by name of series.
    widths: dict[str, list[Resolution]]
    # The bands that the exchange has on any day. One that it lacks on this day is None.
    bands: dict[str, Band | None]
    # Why a phase of the exchange's is missing.
    gaps: list[str]
    # The name of the series whose table is that of the series asked about, if one was.
    own_series: str = ""

    @property
    def width_cases(self) -> list[Resolution]:
        return [case for cases in self.widths.values() for case in cases]

    @property
    def band_cases(self) -> list[Band]:
        return [band for band in self.bands.values() if band]

    @property
    def has_grants(self) -> bool:
        return any(case.grants for case in self.width_cases)

    def width_tables(self) -> list[dict[str, Any]]:
        tables = [case.table() for case in self.width_cases]
        return [
            {
                "series": series,
                "own": series == self.own_series,
                "columns": [SCOPE_NAMES[case.phase] for case in cases],
                "rows": [(bids.bids, row) for bids, row in line_up(tables, partial(figures, cases))],
                "source": " ".join(dict.fromkeys(map(_source, cases))),
                "old": _old_circulars(cases),
            }
            for series, cases in self.widths.items()
        ]

    def band_table(self) -> dict[str, Any]:
        """The bands that go by the bid, side by side, and any other in words."""
        cases = self.band_cases
        by_bid = {kind: band for kind, band in self.bands.items() if band is None or band.is_by_bid}
        tables = [table for band in by_bid.values() if band for table in band.source_tables()]
        rows = line_up(tables, partial(figures, by_bid.values()))
        return {
            "columns": [SCOPE_NAMES[kind] for kind in by_bid],
            "rows": [(bids.bids, row) for bids, row in rows],
            "in_words": [_in_words(band) for band in cases if not band.is_by_bid],
            "source": listed(list(dict.fromkeys(case.base_limit.circular.number for case in cases))),
            "old": _old_circulars(cases),
            "relieved": any(case.reliefs for case in cases),
            "notes": self._oepw_notes(),
        }

    def widenings(self) -> list[Widening]:
        lines = []
        for case in self.width_cases + self.band_cases:
            book, known_at = case.book, case.known_at
            if case.base_limit.breaker:
                ends = [end for _, end in case.recorded_breakers]
                period = f" {book.clock.until(max(ends))}" if ends else ""
                lines.append(Widening("A short sale breaker", f" is in effect{period}, and is included."))
            for grant, _ in case.grants:
                name, terms = relief_name(book, grant, known_at), "; ".join(map(str, grant.terms))
                lines.append(Widening(name, f": {terms}.", published_in(book, grant, known_at)))
        return list({(line.name, line.text): line for line in lines}.values())

    def warnings(self) -> dict[str, list[Caution]]:
        every = (warning for case in self.width_cases + self.band_cases for warning in record_warnings(case))
        notes = self._oepw_notes()
        return sorted_warnings(warning for warning in every if warning not in notes)

    def _oepw_notes(self) -> list[Caution]:
        band = self.bands.get(OEPW)
        return [each for each in record_warnings(band) if each["code"] == "circular_note"] if band else []


def figures(cases: Iterable[Resolution | None], bid: Decimal) -> list[ShownWidth | None]:
    """Each case's limit for a bid, or None where there is no case."""
    row: list[ShownWidth | None] = []
    for case in cases:
        if case is None:
            row.append(None)
        else:
            width, relief = case.limit(bid)
            row.append(ShownWidth(width, relieved=relief is not None))
    return row


def _in_words(band: Band) -> dict[str, Any]:
    scale = band.scale()
    relieved = scale != band.without_relief().scale()
    return {"name": SCOPE_NAMES[band.phase], "words": str(scale), "relieved": relieved}


def _source(case: Resolution) -> str:
    columns = " or ".join(f"column {match.column.number}" for match in case.base_limit.matches)
    widest = ", whichever is wider (assumed)" if len(case.base_limit.matches) > 1 else ""
    return f"From {case.base_limit.circular.number}, {columns}{widest}."


def _old_circulars(cases: list[Resolution]) -> str:
    return listed(sorted({old_circular(case) for case in cases} - {""}))


def resolve_class(
    book: Rulebook, symbol: str, values: Values, now: datetime, leaps: bool, scope: str
) -> Resolution:
    """Resolves a phase or a band of a class, at the moment that the page asks about. Raises NoCircular."""
    at = at_of(values, book.clock, now, OPEN if scope in (OPENING, OEPW) else CLOSE)
    known_at = known_at_of(values, book.clock)
    if scope in BAND_TABLES:
        return resolve_band(book, scope, symbol, at, known_at)
    return resolve(book, symbol, at, known_at, scope, leaps=leaps, breaker=values.get("breaker"))


def class_tables(book: Rulebook, symbol: str, values: Values, now: datetime) -> ClassTables:
    """Resolves every table of a class. Raises NoCircular if no phase and no band is covered."""
    scopes = served_scopes(book)
    widths = {}
    gaps: dict[str, str] = {}
    for series, leaps in SERIES.items():
        cases, uncovered = by_scope(scopes, partial(resolve_class, book, symbol, values, now, leaps))
        phases = [case for scope, case in cases.items() if scope in ALL_PHASES]
        if phases:
            widths[series] = phases
        gaps |= uncovered
    if not (widths or cases):
        raise NoCircular(gaps[scopes[0]])
    bands = {kind: cases.get(kind) for kind in BAND_TABLES if kind in scopes}
    return ClassTables(
        widths=widths,
        bands=bands,
        gaps=list(dict.fromkeys(gaps[each] for each in ALL_PHASES if each in gaps)),
        own_series=_own_series(widths, values),
    )


def _own_series(widths: dict[str, list[Resolution]], values: Values) -> str:
    """Which of SERIES the one asked about belongs to. Empty if nothing that was given tells."""
    expiration = values.get("expiration") or values.get("symbol", Series("")).expiration
    if not widths or not (expiration or "leaps" in values):
        return ""
    case = next(iter(widths.values()))[0]
    leaps = values.get("leaps")
    if leaps is None:
        leaps = expiration >= first_leaps_day(case.in_force.document, case.found.option_class, case.day)
    return "LEAPS" if leaps else "Near term"
