"""Guards against slips: the sentence that leads a review, and the warnings that must be acknowledged."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings

from widthdesk.engine.consequences import NARROWS, UNCOVERS, Consequences, consequences
from widthdesk.engine.diff import cases_of, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.headline import headline, move_in_words, shift_in_words, since_in_words
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.money import NO_LIMIT, dollars, plain
from widthdesk.values.terms import Term
from widthdesk.values.text import classes_in_words

BACKDATED = "backdated"


class Caution(NamedTuple):
    """A warning to the approver, which doesn't bar approval. `relief` is a request or grant it points to."""

    code: str
    message: str
    relief: int | None = None
    serious: bool = False

    @property
    def label(self) -> str:
        return self.code.replace("_", " ").capitalize()


class Assessment(NamedTuple):
    """What a proposal would do in one sentence, and its warnings. No two serious ones have the same code."""

    headline: str
    cautions: list[Caution]

    @property
    def serious(self) -> list[Caution]:
        return [each for each in self.cautions if each.serious]

    @property
    def notes(self) -> list[Caution]:
        """The other warnings, less those that a serious one repeats."""
        repeated = {
            {BACKDATED: "starts_in_past", "unusual_length": "no_end"}.get(c.code) for c in self.serious
        }
        return [each for each in self.cautions if not each.serious and each.code not in repeated]

    @property
    def backdated(self) -> bool:
        return any(each.code == BACKDATED for each in self.cautions)

    def plus(self, *cautions: Caution) -> "Assessment":
        """With more warnings, the serious ones first. One of a serious code that it has is joined to that."""
        serious: dict[str, Caution] = {}
        every = dict.fromkeys([*self.cautions, *cautions])
        for each in (each for each in every if each.serious):
            first = serious.get(each.code)
            serious[each.code] = each._replace(message=f"{first.message} {each.message}") if first else each
        return self._replace(cautions=[*serious.values(), *(each for each in every if not each.serious)])


def assess(book: Rulebook, facts: Facts, now: datetime) -> Assessment:
    """What adding these facts would do. Times are worded on `book`'s clock."""
    found = consequences(book, facts, now)
    warnings = list(dict.fromkeys([*_about_changes(found, book, now), *_about_grants(book, facts)]))
    # A notice can have a thousand entries, and the first few say enough.
    cautions = [
        Caution(code, message, serious=True)
        for code in dict(warnings)
        for message in [message for each, message in warnings if each == code][:3]
    ]
    return Assessment(headline(found, book.clock, now), []).plus(*cautions)


def _about_changes(found: Consequences, book: Rulebook, now: datetime) -> Iterator[tuple[str, str]]:
    clock = book.clock
    if found.backdated:
        since = f"{clock.long_moment(found.since)}, {since_in_words(found.since, clock, now)}"
        yield BACKDATED, f"It changes answers that were already given, from {since}."
    for direction in (each for each in (NARROWS, UNCOVERS) if each in found.shifts):
        shift = found.shifts[direction]
        said = f"It {shift_in_words(found, direction)}, from {since_in_words(shift.since, clock, now)}."
        yield "narrows", f"{said} {move_in_words(shift.largest)}" if shift.largest else said
    if (move := found.widest_in_tables) and move.factor > settings.WIDTHDESK_UNUSUAL_MULTIPLE:
        yield "unusual_size", f"{move_in_words(move)} {_usual_multiple()}"


def _about_grants(before: Rulebook, facts: Facts) -> Iterator[tuple[str, str]]:
    after = before.extended(Facts(circulars=facts.circulars)) if facts.circulars else before
    for grant in facts.grants:
        book, most_days = after.on(grant.exchanges[0]), settings.WIDTHDESK_UNUSUAL_DAYS
        relief = f"The relief for {classes_in_words(grant.classes, grant.except_classes)}"
        if grant.through is None:
            yield "unusual_length", f"{relief} has no end: it goes on until someone withdraws it."
        elif (days := _days(book, grant)) > most_days:
            runs = f"runs {days:,} days, {book.calendar.describe(grant.through)}"
            yield "unusual_length", f"{relief} {runs}. Over {most_days:,} is unusual."
        for term in grant.terms:
            if why := _why_unusual(after, grant, term):
                yield "unusual_size", f"“{term}” {why}"


def _days(book: Rulebook, grant: Grant) -> int:
    assert grant.through
    return (book.calendar.last_day(grant.through) - book.clock.day_of(grant.starts_at)).days + 1


def _usual_multiple() -> str:
    return f"Over {plain(settings.WIDTHDESK_UNUSUAL_MULTIPLE)}x is unusual."


def _why_unusual(book: Rulebook, grant: Grant, term: Term) -> str:
    if term.multiple is not None:
        return f"is a large multiple. {_usual_multiple()}" * (
            term.multiple > settings.WIDTHDESK_UNUSUAL_MULTIPLE
        )
    width = max(tier.width for tier in term.tiers.tiers) if term.tiers else term.width
    widest, factor = _widest(book, grant, term), settings.WIDTHDESK_UNUSUAL_WIDTH_FACTOR
    if width is None or widest >= NO_LIMIT or width <= widest * factor:
        return ""
    return f"is over {plain(factor)} times the table's widest, {dollars(widest)}."


def _widest(book: Rulebook, grant: Grant, term: Term) -> Decimal:
    """The widest width of each table that the term widens, and of those the least."""
    cases = [case for scope in term.scopes for case in cases_of(scope) if term.covers(scope, case.leaps)]
    widths = [NO_LIMIT]
    for tables in (book.on(code).without_relief() for code in grant.exchanges):
        for span in diff(tables, tables, grant.classes or [UNLISTED], grant.starts_at, grant.starts_at):
            limits = filter(None, map(span.after.get, cases))
            widths += [max(tier.width for tier in limit.tiers.tiers) for limit in limits]
    return min(widths)
