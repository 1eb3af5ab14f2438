"""Each change that touched a class."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.documents.parts import APR, BANDS, OEPW, WIDTHS
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.bands import resolve_band
from widthdesk.engine.columns import BaseLimit
from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.common import until
from widthdesk.engine.steps.relief import grant_name
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import ALWAYS, INSTANT, NEVER, ONE_DAY, start_of
from widthdesk.values.listings import KIND_WORDS
from widthdesk.values.terms import ELECTRONIC, OPENING


class Moment(NamedTuple):
    at: datetime
    text: str
    circular: str = ""


def class_timeline(book: Rulebook, symbol: str, known_at: datetime) -> list[Moment]:
    """The changes that touched a class, newest first."""
    moments = [
        *_circulars(book, symbol, known_at, WIDTHS),
        *_circulars(book, symbol, known_at, BANDS),
        *_directory(book, symbol, known_at),
        *_relief(book, symbol, known_at),
        *(
            Moment(breaker.starts_at, f"A short sale breaker is triggered, and runs {until(ends_at)}.")
            for breaker, ends_at in breakers_during(book, symbol, ALWAYS, NEVER, known_at)
        ),
    ]
    return sorted(moments, key=lambda moment: moment.at)[::-1]


def _circulars(book: Rulebook, symbol: str, known_at: datetime, chain: str) -> Iterator[Moment]:
    circulars = book.edition(known_at).chains[chain].circulars
    before = None
    for day in sorted({day for c in circulars for day in (c.document.effective, *c.change_days)}):
        try:
            standards = _standards(book, symbol, start_of(day), known_at, chain)
        except NoCircular:
            continue
        number = next(iter(standards.values()))[0].circular.number
        columns = {name: [m.column.number for m in each[0].matches] for name, each in standards.items()}
        figures = [standard.tiers() for each in standards.values() for standard in each]
        if before != (number, columns, figures):
            places = "; ".join(
                f"{name} in column {' or '.join(map(str, found))}" for name, found in columns.items()
            )
            lead = "moves it" if before and before[0] == number else "takes effect"
            change = (
                "" if not before else " Its figures change." if before[2] != figures else " Its figures stay."
            )
            yield Moment(start_of(day), f"{number} {lead}: {places}.{change}", number)
        before = (number, columns, figures)


def _standards(
    book: Rulebook, symbol: str, at: datetime, known_at: datetime, chain: str
) -> dict[str, list[BaseLimit]]:
    if chain == BANDS:
        return {
            kind.upper(): [resolve_band(book, kind, symbol, at, known_at).standard] for kind in (OEPW, APR)
        }
    return {
        name: [
            resolve(book, symbol, at, known_at, phase, leaps, False).standard
            for phase in (OPENING, ELECTRONIC)
        ]
        for name, leaps in [("near term", False), ("LEAPS", True)]
    }


def _directory(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[Moment]:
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
        name, terms = grant_name(grant), "; ".join(map(str, grant.terms))
        yield Moment(
            grant.starts_at, f"{name} begins: {terms}, {calendar.describe(grant.through)}.", grant.circular
        )
        if ends_at < calendar.period_end(grant.through):
            yield Moment(ends_at, f"{name} is withdrawn or replaced.")
        elif ends_at < NEVER:
            yield Moment(ends_at - INSTANT, f"{name} has its last day.")
