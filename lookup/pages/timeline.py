"""The timeline on a class's page: each change that touched the class."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from lookup.pages.scopes import by_scope
from widthdesk.documents.parts import APR, BANDS, OEPW, WIDTH, WIDTHS, Document
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.citations import published_in
from widthdesk.engine.columns import BaseLimit, InForce, base_limit_for
from widthdesk.engine.edition import Chain
from widthdesk.engine.facts import ClassMatch
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.relief import relief_name
from widthdesk.values.amounts.base import Scale
from widthdesk.values.clock import ALWAYS, INSTANT, NEVER, ONE_DAY
from widthdesk.values.dates import long_date
from widthdesk.values.listings import KIND_WORDS
from widthdesk.values.terms import ALL_PHASES

# The parts of each chain's tables: a name, a kind of table, its rows, and whether it is for LEAPS.
PARTS: dict[str, list[tuple[str, str, tuple[str, ...], bool]]] = {
    WIDTHS: [("near term", WIDTH, ALL_PHASES, False), ("LEAPS", WIDTH, ALL_PHASES, True)],
    BANDS: [(kind.upper(), kind, (kind,), False) for kind in (OEPW, APR)],
}
BaseLimits = dict[str, list[BaseLimit]]


class Placement(NamedTuple):
    """Where a circular puts a class: its columns in words, and their figures."""

    number: str
    columns: str
    figures: tuple[Scale, ...]


class TimelineEntry(NamedTuple):
    at: datetime
    text: str
    document: Document | None = None
    placement: Placement | None = None

    @property
    def number(self) -> str:
        return self.document.number if self.document else ""


# An entry, after the time at which it was recorded.
Recorded = tuple[datetime, TimelineEntry]


def class_timeline(book: Rulebook, symbol: str, known_at: datetime) -> list[TimelineEntry]:
    """The changes that touched a class, newest first."""
    entries = circular_entries(book, symbol, known_at)
    entries += [entry for _, entry in directory_entries(book, symbol, known_at)]
    entries += _relief(book, symbol, known_at)
    entries += _breakers(book, symbol, known_at)
    # Of entries at one moment, the later in this order comes first.
    entries.sort(key=lambda entry: entry.at)
    entries.reverse()
    return entries


def circular_entries(book: Rulebook, symbol: str, known_at: datetime) -> list[TimelineEntry]:
    """Each change to where the circulars put a class."""
    entries: list[TimelineEntry] = []
    for name in (WIDTHS, BANDS):
        chain = book.edition(known_at).chains[name]
        entries += _standing_circulars(book, symbol, known_at, chain)
        entries += _circulars_for_days(book, symbol, known_at, chain)
    return entries


def directory_entries(book: Rulebook, symbol: str, known_at: datetime) -> list[Recorded]:
    """Each change to a class's kind, group or roots."""
    return [*_listings(book, symbol, known_at), *_roots(book, symbol, known_at)]


def _standing_circulars(
    book: Rulebook, symbol: str, known_at: datetime, chain: Chain
) -> Iterator[TimelineEntry]:
    days: set[date] = set()
    for each in chain.circulars:
        days.update(each.document.when.edges, each.change_days)
    # A new kind or group can move a class to another column.
    for listing in book.classes.get(symbol, ()):
        if listing.recorded_at <= known_at and listing.starts > date.min:
            days.add(listing.starts)
    previous: Placement | None = None
    for day in sorted(days):
        at = book.clock.start_of(day)
        circular = chain.from_day(day)
        if not (circular and circular.document.when.holds_on(day)):
            if previous:
                yield TimelineEntry(at - INSTANT, f"{previous.number} has its last day.")
            previous = None
            continue
        base_limits = _base_limits(circular, book.find_class(symbol, day, known_at), day)
        if not base_limits:
            continue
        document, placement = _placement(base_limits)
        if placement != previous:
            yield TimelineEntry(at, _placement_in_words(placement, previous), document, placement)
        previous = placement


def _placement(base_limits: BaseLimits) -> tuple[Document, Placement]:
    limits = [limit for part in base_limits.values() for limit in part]
    document = limits[0].circular.document
    figures = tuple(limit.scale() for limit in limits)
    return document, Placement(document.number, _columns(base_limits), figures)


def _placement_in_words(new: Placement, old: Placement | None) -> str:
    # A part of a circular that starts later than the rest moves nothing.
    if old is None or (old.number == new.number and len(new.figures) > len(old.figures)):
        return f"{new.number} takes effect: {new.columns}."
    verb = "moves it" if old.number == new.number else "takes effect"
    figures = "stay" if old.figures == new.figures else "change"
    return f"{new.number} {verb}: {new.columns}. Its figures {figures}."


def _circulars_for_days(
    book: Rulebook, symbol: str, known_at: datetime, chain: Chain
) -> Iterator[TimelineEntry]:
    for day, circulars in chain.by_day.items():
        for circular in circulars:
            base_limits = _base_limits(circular, book.find_class(symbol, day, known_at), day)
            if base_limits:
                _, placement = _placement(base_limits)
                text = f"{circular.number} holds for this day: {placement.columns}."
                yield TimelineEntry(book.clock.start_of(day), text, circular.document, placement)


def _base_limits(circular: InForce, found: ClassMatch, day: date) -> BaseLimits:
    """The class's figures in each part of the circular that covers it."""
    base_limits = {}
    for part, kind, rows, leaps in PARTS[circular.document.chain]:
        covered, _ = by_scope(
            rows, partial(base_limit_for, circular, kind, found=found, day=day, leaps=leaps)
        )
        if covered:
            base_limits[part] = list(covered.values())
    return base_limits


def _columns(base_limits: BaseLimits) -> str:
    """The class's columns in words: “near term in column 1; LEAPS in column 2”."""
    phrases = []
    for part, limits in base_limits.items():
        numbers = " or ".join(str(match.column.number) for match in limits[0].matches)
        phrases.append(f"{part} in column {numbers}")
    return "; ".join(phrases)


def _listings(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[Recorded]:
    records = [record for record in reversed(book.classes.get(symbol, ())) if record.recorded_at <= known_at]
    for old, new in zip([None, *records], records, strict=False):
        changed = old is None or (old.kind, old.group) != (new.kind, new.group)
        if changed and new.recorded_at > ALWAYS:
            group = f" in the {new.group} group" if new.group else ""
            text = f"The directory lists it as {KIND_WORDS[new.kind]}{group}"
            if new.starts == date.min:
                yield new.recorded_at, TimelineEntry(new.recorded_at, f"{text}, for all dates.")
            else:
                yield new.recorded_at, TimelineEntry(book.clock.start_of(new.starts), f"{text}.")


def _roots(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[Recorded]:
    start_of = book.clock.start_of
    roots = [root for records in book.roots.values() for root in records]
    for root in roots:
        if root.recorded_at <= known_at and root.symbol and symbol in (root.root, root.symbol):
            assumed = " (date assumed)" if root.assumed else ""
            if root.starts > date.min:
                text = f"{root.root} becomes a root of {root.symbol}{assumed}."
                yield root.recorded_at, TimelineEntry(start_of(root.starts), text)
            if root.through < date.max:
                text = f"{root.root} is no longer a root of {root.symbol}{assumed}."
                text += f" It was one through {long_date(root.through)}."
                yield root.recorded_at, TimelineEntry(start_of(root.through + ONE_DAY), text)


def _relief(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[TimelineEntry]:
    calendar = book.edition(known_at).calendar
    for grant, ends_at in grants_during(book, symbol, ALWAYS, NEVER, known_at):
        name = relief_name(book, grant, known_at)
        terms = "; ".join(str(term) for term in grant.terms)
        text = f"{name} begins: {terms}, {calendar.describe(grant.through)}."
        yield TimelineEntry(grant.starts_at, text, published_in(book, grant, known_at))
        if ends_at == NEVER:
            continue
        if ends_at >= calendar.period_end(grant.through):
            yield TimelineEntry(ends_at - INSTANT, f"{name} has its last day.")
        elif isinstance(book.clock.last_covered(ends_at), datetime):
            yield TimelineEntry(ends_at, f"{name} is withdrawn or replaced.")
        else:
            yield TimelineEntry(ends_at - INSTANT, f"{name} has its last day: it is withdrawn or replaced.")


def _breakers(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[TimelineEntry]:
    for breaker, ends_at in breakers_during(book, symbol, ALWAYS, NEVER, known_at):
        text = f"A short sale breaker is triggered, and runs {book.clock.until(ends_at)}."
        yield TimelineEntry(breaker.starts_at, text)
