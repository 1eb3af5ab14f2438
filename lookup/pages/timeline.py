"""Each change that touched a class."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from lookup.pages.scopes import by_scope
from widthdesk.documents.parts import APR, BANDS, OEPW, WIDTH, WIDTHS, Document
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.citations import published_in
from widthdesk.engine.columns import BaseLimit, InForce, base_limit_for
from widthdesk.engine.facts import ClassMatch
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.common import until
from widthdesk.engine.steps.relief import relief_name
from widthdesk.values.clock import ALWAYS, INSTANT, NEVER, ONE_DAY
from widthdesk.values.listings import KIND_WORDS
from widthdesk.values.terms import ALL_PHASES

# The parts of each chain's tables: a name, a kind of table, its rows, and whether it is for LEAPS.
PARTS: dict[str, list[tuple[str, str, tuple[str, ...], bool]]] = {
    WIDTHS: [("near term", WIDTH, ALL_PHASES, False), ("LEAPS", WIDTH, ALL_PHASES, True)],
    BANDS: [(kind.upper(), kind, (kind,), False) for kind in (OEPW, APR)],
}
BaseLimits = dict[str, list[BaseLimit]]


class Moment(NamedTuple):
    at: datetime
    text: str
    document: Document | None = None


def class_timeline(book: Rulebook, symbol: str, known_at: datetime) -> list[Moment]:
    """The changes that touched a class, newest first."""
    moments = [
        *_circulars(book, symbol, known_at, WIDTHS),
        *_circulars(book, symbol, known_at, BANDS),
        *_directory(book, symbol, known_at),
        *_relief(book, symbol, known_at),
        *(
            Moment(
                breaker.starts_at,
                f"A short sale breaker is triggered, and runs {until(ends_at, book.clock)}.",
            )
            for breaker, ends_at in breakers_during(book, symbol, ALWAYS, NEVER, known_at)
        ),
    ]
    return sorted(moments, key=lambda moment: moment.at)[::-1]


def _circulars(book: Rulebook, symbol: str, known_at: datetime, name: str) -> Iterator[Moment]:
    chain, start_of = book.edition(known_at).chains[name], book.clock.start_of
    before = None
    for day in sorted({day for c in chain.circulars for day in (*c.document.when.edges, *c.change_days)}):
        circular = chain.from_day(day)
        if not (circular and circular.document.when.holds_on(day)):
            if before:
                yield Moment(start_of(day) - INSTANT, f"{before[0]} has its last day.")
            before = None
        elif base_limits := _base_limits(circular, book.find_class(symbol, day, known_at), day):
            document, places = next(iter(base_limits.values()))[0].circular.document, _places(base_limits)
            figures = [base_limit.scale() for each in base_limits.values() for base_limit in each]
            if before and before[0] == document.number and len(figures) > len(before[2]):
                # A part of the circular that starts later than the rest moves nothing.
                before = None
            if before != (document.number, places, figures):
                lead = "moves it" if before and before[0] == document.number else "takes effect"
                change = f" Its figures {'stay' if before[2] == figures else 'change'}." if before else ""
                yield Moment(start_of(day), f"{document.number} {lead}: {places}.{change}", document)
            before = (document.number, places, figures)
    for day, circulars in chain.by_day.items():
        for circular in circulars:
            if base_limits := _base_limits(circular, book.find_class(symbol, day, known_at), day):
                text = f"{circular.number} holds for this day: {_places(base_limits)}."
                yield Moment(start_of(day), text, circular.document)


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


def _places(base_limits: BaseLimits) -> str:
    return "; ".join(
        f"{part} in column {' or '.join(str(match.column.number) for match in each[0].matches)}"
        for part, each in base_limits.items()
    )


def _directory(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[Moment]:
    start_of = book.clock.start_of
    records = [record for record in reversed(book.classes.get(symbol, ())) if record.recorded_at <= known_at]
    for old, new in zip([None, *records], records, strict=False):
        changed = old is None or (old.kind, old.group) != (new.kind, new.group)
        if changed and new.recorded_at > ALWAYS:
            group = f" in the {new.group} group" if new.group else ""
            text = f"The directory lists it as {KIND_WORDS[new.kind]}{group}"
            if new.starts == date.min:
                yield Moment(new.recorded_at, f"{text}, for all dates.")
            else:
                yield Moment(start_of(new.starts), f"{text}.")
    for root in (root for records in book.roots.values() for root in records):
        if root.recorded_at <= known_at and root.symbol and symbol in (root.root, root.symbol):
            assumed = " (date assumed)" if root.assumed else ""
            if root.starts > date.min:
                yield Moment(start_of(root.starts), f"{root.root} becomes a root of {root.symbol}{assumed}.")
            if root.through < date.max:
                text = f"{root.root} is no longer a root of {root.symbol}{assumed}."
                yield Moment(start_of(root.through + ONE_DAY), text)


def _relief(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[Moment]:
    calendar = book.edition(known_at).calendar
    for grant, ends_at in grants_during(book, symbol, ALWAYS, NEVER, known_at):
        name, terms = relief_name(book, grant, known_at), "; ".join(map(str, grant.terms))
        text = f"{name} begins: {terms}, {calendar.describe(grant.through)}."
        yield Moment(grant.starts_at, text, published_in(book, grant, known_at))
        if ends_at < calendar.period_end(grant.through):
            yield Moment(ends_at, f"{name} is withdrawn or replaced.")
        elif ends_at < NEVER:
            yield Moment(ends_at - INSTANT, f"{name} has its last day.")
