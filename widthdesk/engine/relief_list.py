"""An exchange's relief list at a moment: a row for each class, with the terms that hold."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from widthdesk.documents.parts import Document
from widthdesk.engine.active_relief import grants_during
from widthdesk.engine.citations import published_in
from widthdesk.engine.facts import Grant
from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.by_bid import FlatWidth
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.comparison import NARROWS, changed_ranges
from widthdesk.values.money import exact
from widthdesk.values.terms import ALL, ALL_PHASES, LEAPS, NEAR, PHASES, SCOPES, WIDTH, Term

# A phase or a band, and whether the series is a LEAPS.
Case = tuple[str, bool]


@dataclass(frozen=True, slots=True)
class ListRow:
    """A class on the list. Its `terms` all hold from `starts_at` until `ends_at`.

    Two terms cover the same phase and series only if each can be the wider, or if one stacks.
    """

    symbol: str
    name: str
    # The figure, if the terms are one flat width for every phase and series.
    width: Decimal | None
    terms: tuple[Term, ...]
    starts: date
    # The last day, after any withdrawal. None if there is no end.
    through: date | None
    # Where the first of `grants` was published, if it was.
    notice: Document | None
    starts_at: datetime
    ends_at: datetime
    # The grants that the terms come from, latest start first.
    grants: tuple[Grant, ...]


class _Offer(NamedTuple):
    """A term of a running grant."""

    grant: Grant
    ends_at: datetime
    term: Term


@exact
def list_on(
    book: Rulebook, at: datetime, known_at: datetime, symbols: Iterable[str] | None = None
) -> list[ListRow]:
    """The classes on an exchange's list at a moment, by symbol. Relief for all classes is outside the list.

    `symbols` keeps the list to some classes, or to the classes of some roots.
    """
    day = book.clock.day_of(at)
    listed = book.grants.keys() - {EVERY_CLASS}
    if symbols is not None:
        listed &= {book.find_class(symbol, day, known_at).option_class.symbol for symbol in symbols}
    rows = []
    for symbol in sorted(listed):
        offers = []
        for grant, ends_at in grants_during(book, symbol, at, at, known_at):
            if grant.classes:
                offers += [_Offer(grant, ends_at, term) for term in grant.terms]
        if offers:
            rows.append(_row(book, symbol, offers, at, known_at))
    return rows


def _row(book: Rulebook, symbol: str, offers: list[_Offer], at: datetime, known_at: datetime) -> ListRow:
    terms = offers[0].grant.terms
    if len(offers) > len(terms):
        cases_won = _widest_offers(book, symbol, offers, at, known_at)
        offers = list(cases_won)
        terms = _as_terms(cases_won)
    by_id = {offer.grant.id: offer.grant for offer in offers}
    grants = sorted(by_id.values(), key=lambda grant: (grant.starts_at, grant.id), reverse=True)
    starts_at = grants[0].starts_at
    ends_at = min(offer.ends_at for offer in offers)
    clock = book.clock
    return ListRow(
        symbol=symbol,
        name=book.find_class(symbol, clock.day_of(at), known_at).option_class.name,
        width=flat_width(terms, book.edition(known_at).scopes),
        terms=terms,
        starts=clock.day_of(starts_at),
        through=None if ends_at == NEVER else clock.day_of(ends_at - INSTANT),
        notice=published_in(book, grants[0], known_at),
        starts_at=starts_at,
        ends_at=ends_at,
        grants=tuple(grants),
    )


def _widest_offers(
    book: Rulebook, symbol: str, offers: list[_Offer], at: datetime, known_at: datetime
) -> dict[_Offer, set[Case]]:
    """The offers that no other makes idle, each with the cases in which it counts."""
    rivals: dict[tuple[Case, bool], list[_Offer]] = defaultdict(list)
    # Of two that are as wide, the first is kept, and that should be the one that lasts.
    for offer in sorted(offers, key=lambda offer: offer.ends_at, reverse=True):
        for case in offer.term.cases:
            rivals[case, offer.term.stacks].append(offer)

    cases_won: dict[_Offer, set[Case]] = defaultdict(set)
    for (case, _), in_case in rivals.items():
        kept: list[tuple[_Offer, list[Scale]]] = []
        for offer in in_case:
            limits = _limits(book, symbol, offer, case, at, known_at)
            if not any(_never_narrower(theirs, limits) for _, theirs in kept):
                kept = [(other, theirs) for other, theirs in kept if not _never_narrower(limits, theirs)]
                kept.append((offer, limits))
        for offer, _ in kept:
            cases_won[offer].add(case)
    return cases_won


def _limits(
    book: Rulebook, symbol: str, offer: _Offer, case: Case, at: datetime, known_at: datetime
) -> list[Scale]:
    """What an offer allows, without a breaker and with one. Empty for a multiple of no table on file."""
    amount = offer.term.value
    if isinstance(amount, Scale):
        return [amount, amount]
    scope, leaps = case
    limits = []
    for breaker in (False, True):
        try:
            resolution = resolve(book, symbol, at, known_at, scope, leaps=leaps, breaker=breaker)
        except NoCircular:
            return []
        for relief in resolution.reliefs:
            if relief.grant.id == offer.grant.id:
                limits.append(relief.scale())
    return limits


def _never_narrower(limits: list[Scale], others: list[Scale]) -> bool:
    if not limits or not others:
        return False
    for limit, other in zip(limits, others, strict=True):
        if any(change.direction == NARROWS for change in changed_ranges(other, limit)):
            return False
    return True


def _as_terms(cases_won: dict[_Offer, set[Case]]) -> tuple[Term, ...]:
    """The fewest terms that give each amount in the cases where it counts."""
    cases_by_amount: dict[Term, set[Case]] = defaultdict(set)
    for offer, cases in cases_won.items():
        cases_by_amount[replace(offer.term, phases=(), series=ALL)] |= cases

    terms = []
    for amount, cases in cases_by_amount.items():
        if amount.table != WIDTH:
            terms.append(amount)
            continue
        near = {phase for phase, leaps in cases if not leaps}
        far = {phase for phase, leaps in cases if leaps}
        for series, phases in [(ALL, near & far), (NEAR, near - far), (LEAPS, far - near)]:
            if phases:
                in_order = tuple(phase for phase in ALL_PHASES if phase in phases)
                terms.append(replace(amount, phases=in_order, series=series))
    return tuple(sorted(terms, key=lambda term: (SCOPES.index(term.scopes[0]), term.series, str(term))))


def flat_width(terms: tuple[Term, ...], scopes: Iterable[str]) -> Decimal | None:
    """The one flat width that the terms give, if they give it in every phase that the exchange has."""
    amount = terms[0].value
    if not isinstance(amount, FlatWidth):
        return None
    if any(term.value != amount or term.table != WIDTH for term in terms):
        return None
    phases = set(PHASES).intersection(scopes) or PHASES
    for phase in phases:
        for leaps in (False, True):
            if not any(term.covers(phase, leaps) for term in terms):
                return None
    return amount.width
