"""The sheet as JSON and as CSV, kept for as long as it holds."""

import csv
import hashlib
import io
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from functools import cached_property
from threading import Lock
from typing import Any

import orjson

from widthdesk.documents.parts import APR, OEPW, WIDTH
from widthdesk.engine.facts import UNLISTED
from widthdesk.engine.record_end import old_circulars
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.sheet import Entry, EntryWithAmounts, Sheet, tiers_data
from widthdesk.engine.warnings import CLASSES_NAMED, OLD_CIRCULAR, Caution, circular_warnings, gap_warning
from widthdesk.exceptions import BadInput, BadValue, NoCircular
from widthdesk.parameters import EXCHANGE, WHEN, at_of, known_at_of, read_parameters
from widthdesk.values.class_lists import read_classes
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC
from widthdesk.values.text import some_of

CSV_HEADER = (
    "symbol option_class table phase series min_bid max_bid width leaps_months circular revision valid_until"
)


class RenderedSheet:
    """The sheet for one moment, ready to send. Making one raises NoCircular if no width is covered."""

    def __init__(self, book: Rulebook, at: datetime, known_at: datetime, only: frozenset[str]) -> None:
        self.only = only
        ordinary = _first_covered(book, at, known_at, (ELECTRONIC, *ALL_PHASES))
        warnings = circular_warnings(ordinary)
        bands_circular = None
        try:
            band = _first_covered(book, at, known_at, (OEPW, APR))
            warnings += circular_warnings(band)
            bands_circular = band.in_force.number
        except NoCircular as uncovered:
            warnings.append(Caution(code=uncovered.code, message=f"APR and OEPW: {uncovered}"))
        self.sheet = sheet = Sheet(book, at, known_at, only)
        warnings += [
            gap_warning(missing, sorted(classes), book) for missing, classes in sheet.missing.items()
        ]
        warnings = [warning for warning in warnings if warning["code"] != "unknown_class"]
        warnings += _unknown_among(only, sheet)
        self.data: dict[str, Any] = {
            "exchange": book.exchange.code,
            "revision": book.revision,
            "valid_until": None if sheet.valid_until == NEVER else book.clock.iso(sheet.valid_until),
            "circular": ordinary.in_force.number,
            "bands_circular": bands_circular,
            "underlying_exception": ordinary.underlying_exception,
            "warnings": list({w["message"]: w for w in warnings}.values()),
            "tables": [tiers_data(table) for table in sheet.tables],
            "default": asdict(sheet.default),
            "roots": {root: e.option_class for root, e in sheet.entries.items() if root != e.option_class},
            "symbols": sheet.entries,
        }
        # A hash of the content without the moment asked for. It changes when relief starts or ends.
        self.fingerprint = hashlib.sha256(orjson.dumps(self.data)).hexdigest()[:32]

    def holds(self, book: Rulebook, at: datetime, known_at: datetime, only: frozenset[str]) -> bool:
        """Whether this is also the sheet for that rulebook, those moments and those classes."""
        sheet = self.sheet
        same_record = sheet.book is book and sheet.known_at == known_at
        # Warnings go by the day.
        return (
            same_record
            and self.only == only
            and sheet.at <= at < sheet.valid_until
            and book.clock.day_of(at) == book.clock.day_of(sheet.at)
        )

    def data_at(self, at: datetime) -> dict[str, Any]:
        """Its data, after the times asked about."""
        known_at, iso = self.sheet.known_at, self.sheet.book.clock.iso
        return {"at": iso(at), "known_at": None if known_at is NEVER else iso(known_at)} | self.data

    @cached_property
    def as_csv(self) -> bytes:
        entries = {UNLISTED: self.sheet.default, **self.sheet.entries}
        header = CSV_HEADER.split()
        if any(isinstance(entry, EntryWithAmounts) for entry in entries.values()):
            header.append("amounts")
        if self.sheet.missing:
            header.append("warnings")
        old = old_circulars(self.sheet.book, self.sheet.book.clock.day_of(self.sheet.at), self.sheet.known_at)
        if old:
            header.append(OLD_CIRCULAR)
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(header)
        tables = [[tuple(tier.values()) for tier in table] for table in self.data["tables"]]
        for symbol, entry in entries.items():
            for kind, phase, series, index, circular in self._tables_of(entry):
                head = (symbol, entry.option_class, kind, phase, series)
                tail = [entry.leaps_months, circular, self.data["revision"], self.data["valid_until"]]
                if kind == APR and isinstance(entry, EntryWithAmounts):
                    tail.append(orjson.dumps(entry.apr_amounts).decode())
                elif "amounts" in header:
                    tail.append("")
                if self.sheet.missing:
                    tail.append(" ".join(each["code"] for each in entry.warnings if each["table"] == kind))
                if old:
                    tail.append("true" if circular in old else "false")
                # A table that no circular covers keeps a row, so that no client falls back on the default.
                tiers = [("", "", "")] if index is None else tables[index]
                writer.writerows((*head, *tier, *tail) for tier in tiers)
        return text.getvalue().encode()

    def _tables_of(self, entry: Entry) -> Iterator[tuple[str, str, str, int | None, str | None]]:
        """Each of an entry's tables: its kind, phase, series, index and circular."""
        for phase, by_series in entry.width.items():
            for series, index in by_series.items():
                yield WIDTH, phase, series, index, entry.circular
        yield APR, "", "", entry.apr, self.data["bands_circular"]
        yield OEPW, "", "", entry.oepw, self.data["bands_circular"]


def _unknown_among(symbols: Iterable[str], sheet: Sheet) -> list[Caution]:
    """A warning that names the symbols which the directory lacks, if there are any."""
    day = sheet.book.clock.day_of(sheet.at)
    matches = [sheet.book.find_class(symbol, day, sheet.known_at) for symbol in sorted(symbols)]
    unknown = [match.typed for match in matches if not match.option_class.listed]
    if not unknown:
        return []
    message = (
        f"Not in the class directory, and answered as ordinary stocks: {some_of(unknown, CLASSES_NAMED)}."
    )
    return [Caution(code="unknown_class", message=message)]


def _first_covered(book: Rulebook, at: datetime, known_at: datetime, scopes: tuple[str, ...]) -> Resolution:
    """An ordinary class in the first of the scopes that a circular covers. Raises NoCircular."""
    for scope in scopes:
        with suppress(NoCircular):
            return resolve(book, UNLISTED, at, known_at, scope)
    return resolve(book, UNLISTED, at, known_at, scopes[0])


# The last few sheets of each exchange. Those of some classes are kept apart, so as not to push out the whole.
_whole: dict[str, deque[RenderedSheet]] = defaultdict(lambda: deque(maxlen=4))
_partial: dict[str, deque[RenderedSheet]] = defaultdict(lambda: deque(maxlen=16))
_building = Lock()


def sheet_at(
    book: Rulebook, at: datetime, known_at: datetime, only: frozenset[str] = frozenset()
) -> RenderedSheet:
    """The sheet for a moment, cached. Clients all ask at once after a change; one of them builds it."""
    with _building:
        recent = (_partial if only else _whole)[book.exchange.code]
        rendered = next((each for each in recent if each.holds(book, at, known_at, only)), None)
        if rendered is None:
            rendered = RenderedSheet(book, at, known_at, only)
            recent.appendleft(rendered)
        return rendered


def asked_classes(classes: str | Iterable[str], book: Rulebook) -> frozenset[str]:
    """Reads a sheet's `classes`: one text, or several. Raises BadInput."""
    text = classes if isinstance(classes, str) else ",".join(map(str, classes))
    try:
        return frozenset(read_classes(text, book))
    except BadValue as error:
        raise BadInput({"classes": [str(error)]}) from None


def sheet_data(
    book: Rulebook, classes: str | Iterable[str], options: Mapping[str, Any], now: datetime
) -> dict[str, Any]:
    """The sheet in plain dicts and lists, which are the caller's own. Raises BadInput or NoCircular."""
    values = read_parameters({**WHEN, "exchange": EXCHANGE}, options)
    book = book.on(values.get("exchange"))
    at = at_of(values, book.clock, now)
    rendered = RenderedSheet(book, at, known_at_of(values, book.clock), asked_classes(classes, book))
    return orjson.loads(orjson.dumps(rendered.data_at(at)))
