"""What the writer and the approver of a request should notice. None of it bars approval."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import product

from core.guards import Assessment, Caution, assess
from core.models import User
from core.models.proposals import PENDING
from relief.amendments import live_renewal
from relief.models import ReliefRequest
from relief.standing import remaining_classes, withdrawn_classes
from widthdesk.documents.parts import BANDS, WIDTHS
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.facts import Facts, OptionClass, Withdrawal
from widthdesk.engine.grant_preview import PreviewGroup
from widthdesk.engine.proposals import handover
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.listings import INDEX
from widthdesk.values.terms import PHASES, REOPENING, WIDTH, Term
from widthdesk.values.text import listed, some_of

MOST_OVERLAPS = 5


@dataclass(frozen=True)
class Plan:
    """A request on one of its exchanges. In `book`, the grant that it amends has already ended."""

    book: Rulebook
    viewer: User
    request: ReliefRequest
    classes: list[OptionClass]
    groups: list[PreviewGroup]
    now: datetime
    starts_at: datetime
    ends_at: datetime
    kept_withdrawals: list[Withdrawal]


def assess_request(request: ReliefRequest, book: Rulebook, facts: Facts, now: datetime) -> Assessment:
    """What holds for any facts, and what a row of the inbox must also say of a request."""
    assessment, [grant] = assess(book, facts, now), facts.grants
    day = book.clock.day_of(max(now, grant.starts_at))
    named = [book.class_on(symbol, day) for symbol in (*request.classes, *request.except_classes)]
    cautions = [*_about_unknown(named), *_about_restoring(request, facts)]
    old = request.amends
    if old and old.grant.starts_at < now and any(each.code == "narrows" for each in assessment.serious):
        terms, start = "; ".join(map(str, old.parsed_terms)), old.clock.long_moment(old.grant.starts_at)
        message = (
            f"An amendment doesn't reach back: relief {old.pk} ({terms}) stays in force from {start} "
            "until this replaces it. If it was a mistake, also withdraw it from its start."
        )
        cautions.append(Caution("narrows", message, old.pk, serious=True))
    return assessment.plus(*cautions)


def _about_unknown(classes: list[OptionClass]) -> Iterator[Caution]:
    if unknown := [each.symbol for each in classes if not each.listed]:
        advice = "Check the spelling. An unlisted class is answered as an ordinary stock."
        yield Caution("unknown_class", f"Not in the class directory: {some_of(unknown, 30)}. {advice}")


def _about_restoring(request: ReliefRequest, facts: Facts) -> Iterator[Caution]:
    if (old := request.amends or request.renews) is None:
        return
    if request.renews and old.withdrawn_at:
        yield Caution(
            "restores", f"It renews relief {old.pk}, which was withdrawn or replaced.", old.pk, True
        )
    classes = set(request.classes).difference(*(w.classes for w in facts.withdrawals if w.taken_from))
    if restored := [symbol for symbol in withdrawn_classes(old) if symbol in classes]:
        message = f"It covers {some_of(restored, 30)} again, for which relief {old.pk} was withdrawn."
        yield Caution("restores", message, old.pk, serious=True)


def cautions_for(plans: list[Plan]) -> list[Caution]:
    """Each caution once. One that holds on only some of the request's exchanges names those."""
    found: dict[Caution, list[str]] = defaultdict(list)
    for plan in plans:
        for caution in dict.fromkeys(_cautions(plan)):
            found[caution].append(plan.book.exchange.code)
    return [
        each if len(codes) == len(plans) else each._replace(message=f"{listed(codes)}: {each.message}")
        for each, codes in found.items()
    ]


def _cautions(plan: Plan) -> list[Caution]:
    overlaps = [*_granted_overlaps(plan), *_pending_overlaps(plan)]
    if more := overlaps[MOST_OVERLAPS:]:
        ids = some_of([str(each.relief) for each in more], 10)
        overlaps[MOST_OVERLAPS:] = [Caution("overlap", f"It also overlaps relief {ids}.")]
    return [
        *_about_breakers(plan),
        *_about_effect(plan),
        *_about_earlier(plan),
        *overlaps,
        *_about_period(plan),
    ]


def _about_breakers(plan: Plan) -> Iterator[Caution]:
    tables = (each.document.tables[WIDTH] for each in plan.book.edition(NEVER).chains[WIDTHS].circulars)
    if WIDTHS not in _chains(plan) or not any(column.breaker for table in tables for column in table.columns):
        return
    first = max(plan.now, plan.starts_at)
    stocks = [each.symbol for each in plan.classes if each.kind != INDEX and first < plan.ends_at]
    if broken := [symbol for symbol in stocks if breakers_during(plan.book, symbol, first, first, NEVER)]:
        advice = "The tables leave it out; while it lasts, a multiple applies on top of it."
        yield Caution("breaker", f"A short sale breaker is running on {some_of(broken)}. {advice}")


def _chains(plan: Plan) -> list[str]:
    """The kinds of circular whose limits the request would widen."""
    return sorted({WIDTHS if term.table == WIDTH else BANDS for term in plan.request.parsed_terms})


def _about_effect(plan: Plan) -> Iterator[Caution]:
    weak: dict[tuple[Term, str], list[str]] = defaultdict(list)
    for effect, classes, _ in plan.groups:
        if effect is None:
            yield Caution("no_circular", f"No circular on file covers {some_of(classes)} at the start.")
            continue
        for term in effect.within_circular:
            weak[term, ": the circular already allows as much"] += classes
        for term in effect.without_circular:
            weak[term, ": no circular on file sets that limit"] += classes
        for term in effect.within_other_relief:
            weak[term, " for as long as other relief, already as wide, lasts"] += classes
    for (term, why), classes in weak.items():
        yield Caution("widens_nothing", f"“{term}” widens nothing for {some_of(classes)}{why}.")
    for term in plan.request.parsed_terms if REOPENING in plan.book.editions.latest.scopes else ():
        if term.phases == PHASES:
            yield Caution("leaves_out", f"“{term}” leaves out reopenings, which have a width of their own.")


def _about_earlier(plan: Plan) -> Iterator[Caution]:
    old, classes = plan.request.amends or plan.request.renews, set(plan.request.classes)
    if old is None:
        return
    if plan.request.amends:
        at = handover(old.grant.starts_at, plan.request.starts_at, plan.now)
        when = f"on {old.clock.long_moment(at)}" if at > plan.now else "at approval"
        terms = "; ".join(map(str, old.parsed_terms))
        yield Caution("replaces", f"It ends relief {old.pk} ({terms}) {when}.", old.pk)
        if left := [code for code in old.exchanges if code not in plan.request.exchanges]:
            yield Caution(
                "drops", f"Relief {old.pk} ends, with nothing in its place, on {listed(left)}.", old.pk
            )
        if renewal := live_renewal(old):
            yield Caution("renewed", f"Relief {old.pk} has a renewal, which this doesn't change.", renewal.pk)
    for withdrawal in plan.kept_withdrawals:
        message = f"It stays withdrawn {withdrawal.in_words(old.clock)}, as relief {old.pk} is."
        yield Caution("keeps_withdrawal", f"{message} Only a new request undoes that.", old.pk)
    excepted = set(plan.request.except_classes)
    if lifted := [s for s in old.except_classes if s not in excepted and (s in classes or not classes)]:
        yield Caution(
            "lifts_exception", f"It covers {some_of(lifted, 30)}, which relief {old.pk} excepts.", old.pk
        )
    if plan.request.amends and (dropped := _dropped(plan.book, old, plan.request, at)):
        yield Caution("drops", f"Relief {old.pk} ends, with nothing in its place, for {dropped}.", old.pk)


def _dropped(book: Rulebook, old: ReliefRequest, new: ReliefRequest, at: datetime) -> str:
    """The classes that the grant covers and its amendment doesn't, in words."""
    if old.all_classes and not new.all_classes:
        return "every other class"
    if old.all_classes:
        return some_of(sorted(set(new.except_classes).difference(old.except_classes)), 30)
    classes, excepted = set(new.classes), set(new.except_classes)
    remaining = remaining_classes(old, book, at)
    return some_of([each for each in remaining if each in excepted or (classes and each not in classes)], 30)


def _granted_overlaps(plan: Plan) -> Iterator[Caution]:
    shared = defaultdict(list)
    for symbol in plan.request.classes or sorted(plan.book.grants.keys() - {*plan.request.except_classes}):
        for grant, _ in grants_during(plan.book, symbol, plan.starts_at, plan.ends_at - INSTANT, NEVER):
            shared[grant.id].append(symbol)
    calendar = plan.book.calendar
    for pk, symbols in sorted(shared.items()):
        grant = plan.book.grants_by_id[pk]
        terms = "; ".join(map(str, grant.terms))
        classes = some_of(symbols) if grant.classes or plan.request.classes else "all classes"
        message = f"It overlaps relief {pk} for {classes} ({terms}, {calendar.describe(grant.through)})."
        pairs = product(grant.terms, plan.request.parsed_terms)
        stacks = any(old.stacks != new.stacks and old.cases & new.cases for old, new in pairs)
        rule = (
            "A multiple that stacks multiplies the other."
            if stacks
            else "Grants never add up: the widest applies."
        )
        yield Caution("overlap", f"{message} {rule}", pk)


def _pending_overlaps(plan: Plan) -> Iterator[Caution]:
    calendar, classes, excepted = (
        plan.book.calendar,
        set(plan.request.classes),
        {*plan.request.except_classes},
    )
    pending = ReliefRequest.objects.visible_to(plan.viewer).filter(status=PENDING).on(plan.book.exchange.code)
    for other in pending.exclude(pk=plan.request.pk or 0).order_by("pk"):
        start, end = other.starts_at or plan.now, other.period_end(calendar)
        shared = [
            symbol for symbol in other.classes if symbol in classes or not (classes or symbol in excepted)
        ]
        covers_all = other.all_classes and (not classes or classes.difference(other.except_classes))
        if start < plan.ends_at and plan.starts_at < end and (shared or covers_all):
            message = f"Relief {other.pk}, which is pending, also asks for {some_of(shared) or other.scope}."
            yield Caution("pending_overlap", message, other.pk)


def _about_period(plan: Plan) -> Iterator[Caution]:
    if plan.starts_at < plan.now:
        advice = "That is allowed, and changes the answers for that time from now on."
        start = plan.book.clock.long_moment(plan.starts_at)
        yield Caution("starts_in_past", f"It starts in the past, on {start}. {advice}")
    if plan.ends_at == NEVER:
        yield Caution("no_end", "It has no end: it goes on until someone withdraws it.")
    chains = plan.book.edition(NEVER).chains
    for circular in (each for chain in _chains(plan) for each in chains[chain].circulars):
        effective = circular.document.effective
        if plan.starts_at < circular.starts_at < plan.ends_at:
            advice = "From then, this relief counts only where it is wider than the new table."
            yield Caution("new_circular", f"{circular.number} holds from {long_date(effective)}. {advice}")
