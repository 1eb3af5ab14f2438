"""What the writer and the approver of a request should notice. None of it bars approval."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import product

from core.guards import Assessment, ReviewWarning, assess
from core.models import User
from core.models.proposals import PENDING
from core.typed_classes import about_unknown
from relief.amendments import live_renewal
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from relief.standing import family_periods
from widthdesk.documents.parts import BANDS, WIDTHS
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.facts import UNLISTED, Facts, OptionClass, Withdrawal
from widthdesk.engine.grant_preview import PreviewGroup
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.families import handover
from widthdesk.replay.restoring import restored_classes
from widthdesk.values.class_lists import doubt_about_all
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.listings import INDEX
from widthdesk.values.terms import PHASES, REOPENING, WIDTH, Term
from widthdesk.values.text import listed, some_of

MOST_OVERLAPS = 5


@dataclass(frozen=True)
class RequestContext:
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
    # The classes that it leaves out on purpose.
    dropped: frozenset[str]


def assess_request(request: ReliefRequest, book: Rulebook, facts: Facts, now: datetime) -> Assessment:
    """The assessment of a request's facts, with the warnings that its row of the inbox must also give."""
    assessment = assess(book, facts, now)
    grant = facts.grants[0]
    day = book.clock.day_of(max(now, grant.starts_at))
    named = [book.class_on(symbol, day) for symbol in (*request.classes, *request.except_classes)]
    cautions = [
        *about_unknown(named),
        *about_all([request.classes, request.except_classes], book),
        *about_restoring(book, facts),
    ]
    old = request.amends
    if old and old.grant.starts_at < now and any(each.code == "narrows" for each in assessment.serious):
        terms = _terms_in_words(old.parsed_terms)
        start = old.clock.long_moment(old.grant.starts_at)
        message = (
            f"An amendment doesn't reach back: relief {old.pk} ({terms}) stays in force from {start} "
            "until this replaces it. If it was a mistake, withdraw it from its start and enter a new request."
        )
        cautions.append(ReviewWarning("narrows", message, old.pk, serious=True))
    return assessment.plus(*cautions)


def _terms_in_words(terms: Iterable[Term]) -> str:
    return "; ".join(str(term) for term in terms)


def about_all(lists: Iterable[Sequence[str]], book: Rulebook) -> Iterator[ReviewWarning]:
    """A serious warning for each list of classes that may be a sentence, like “all less SPX”."""
    for symbols in lists:
        doubt = doubt_about_all(symbols, book)
        if doubt:
            yield ReviewWarning("all_as_symbol", doubt, serious=True)


def about_restoring(book: Rulebook, facts: Facts) -> Iterator[ReviewWarning]:
    """A serious warning for each relief whose withdrawn classes a request or a notice would bring back."""
    for relief, symbols in restored_classes(book, change_log(book), facts).items():
        classes = "all classes" if symbols == [UNLISTED] else some_of(symbols, 30)
        message = f"It covers {classes} again, for which relief {relief} was withdrawn."
        yield ReviewWarning("restores", message, relief, serious=True)


def about_renewals(
    relief: ReliefRequest, book: Rulebook, symbols: list[str], now: datetime
) -> list[ReviewWarning]:
    """A warning for each approved renewal that goes on covering these classes or, with none, any."""
    own = {period.grant.id for period in family_periods(relief, book)}
    warnings = []
    for period in family_periods(relief, book, with_renewals=True):
        covered = [symbol for symbol in symbols if period.covers_after(symbol, now)]
        if period.grant.id in own or period.is_over(now) or (symbols and not covered):
            continue
        classes = some_of(covered, 30) or "its classes"
        start = relief.clock.long_moment(period.grant.starts_at)
        message = (
            f"Its renewal, relief {period.grant.id}, still covers {classes} from {start}. "
            "To end that too, withdraw it with its renewals."
        )
        warnings.append(ReviewWarning("renewed", message, period.grant.id))
    return warnings


def cautions_for(contexts: list[RequestContext]) -> list[ReviewWarning]:
    """A request's warnings, each once. One that holds on only some of its exchanges names those."""
    exchanges_of: dict[ReviewWarning, list[str]] = defaultdict(list)
    for context in contexts:
        for caution in dict.fromkeys(_cautions(context)):
            exchanges_of[caution].append(context.book.exchange.code)
    cautions = []
    for caution, codes in exchanges_of.items():
        if len(codes) == len(contexts):
            cautions.append(caution)
        else:
            cautions.append(caution._replace(message=f"{listed(codes)}: {caution.message}"))
    return cautions


def _cautions(context: RequestContext) -> list[ReviewWarning]:
    overlaps = [*_granted_overlaps(context), *_pending_overlaps(context)]
    if len(overlaps) > MOST_OVERLAPS:
        ids = some_of([str(each.relief) for each in overlaps[MOST_OVERLAPS:]], 10)
        overlaps[MOST_OVERLAPS:] = [ReviewWarning("overlap", f"It also overlaps relief {ids}.")]
    return [
        *_about_breakers(context),
        *_about_effect(context),
        *_about_amended(context),
        *_about_exceptions(context),
        *_about_dropped_classes(context),
        *overlaps,
        *_about_period(context),
    ]


def _about_breakers(context: RequestContext) -> Iterator[ReviewWarning]:
    at = max(context.now, context.starts_at)
    if context.ends_at <= at or WIDTHS not in _chains(context) or not _has_breaker_column(context.book):
        return
    stocks = [each.symbol for each in context.classes if each.kind != INDEX]
    running = [symbol for symbol in stocks if breakers_during(context.book, symbol, at, at, NEVER)]
    if running:
        advice = "The tables leave it out; while it lasts, a multiple applies on top of it."
        yield ReviewWarning("breaker", f"A short sale breaker is running on {some_of(running)}. {advice}")


def _has_breaker_column(book: Rulebook) -> bool:
    tables = [each.document.tables[WIDTH] for each in book.edition(NEVER).chains[WIDTHS].circulars]
    return any(column.breaker for table in tables for column in table.columns)


def _chains(context: RequestContext) -> list[str]:
    """The kinds of circular whose limits the request would widen."""
    return sorted({WIDTHS if term.table == WIDTH else BANDS for term in context.request.parsed_terms})


def _about_effect(context: RequestContext) -> Iterator[ReviewWarning]:
    """Warnings of classes that no circular covers, and of terms that widen nothing or skip reopenings."""
    classes_of: dict[tuple[Term, str], list[str]] = defaultdict(list)
    for effect, classes, _ in context.groups:
        if effect is None:
            yield ReviewWarning("no_circular", f"No circular on file covers {some_of(classes)} at the start.")
            continue
        for term in effect.within_circular:
            classes_of[term, ": the circular already allows as much"] += classes
        for term in effect.without_circular:
            classes_of[term, ": no circular on file sets that limit"] += classes
        for term in effect.within_other_relief:
            classes_of[term, " for as long as other relief, already as wide, lasts"] += classes
    for (term, why), classes in classes_of.items():
        yield ReviewWarning("widens_nothing", f"“{term}” widens nothing for {some_of(classes)}{why}.")
    if REOPENING in context.book.editions.latest.scopes:
        for term in context.request.parsed_terms:
            if term.phases == PHASES:
                message = f"“{term}” leaves out reopenings, which have a width of their own."
                yield ReviewWarning("leaves_out", message)


def _about_amended(context: RequestContext) -> Iterator[ReviewWarning]:
    """Warnings of what an amendment ends, and of what it leaves."""
    old = context.request.amends
    if old is None:
        return
    at = handover(old.grant.starts_at, context.request.starts_at, context.now)
    when = f"from {old.clock.long_moment(at)}" if at > context.now else "at approval"
    yield ReviewWarning(
        "replaces", f"It ends relief {old.pk} ({_terms_in_words(old.parsed_terms)}) {when}.", old.pk
    )
    dropped = [code for code in old.exchanges if code not in context.request.exchanges]
    if dropped:
        message = f"Relief {old.pk} ends, with nothing in its place, on {listed(dropped)}."
        yield ReviewWarning("drops", message, old.pk)
    renewal = live_renewal(old)
    if renewal and renewal.own_terms:
        yield ReviewWarning(
            "renewed", f"Relief {old.pk} has a renewal, which this doesn't change.", renewal.pk
        )
    elif renewal:
        message = f"Its renewal, relief {renewal.pk}, will have these classes and terms too."
        yield ReviewWarning("renewed", message, renewal.pk)


def _about_exceptions(context: RequestContext) -> Iterator[ReviewWarning]:
    """Warnings of the classes that earlier relief left out: those that stay out, and those that come in."""
    old = context.request.amends or context.request.renews
    if old is None:
        return
    for withdrawal in context.kept_withdrawals:
        message = f"It stays withdrawn {withdrawal.in_words(old.clock)}, as relief {old.pk} is."
        yield ReviewWarning("keeps_withdrawal", f"{message} Only a new request undoes that.", old.pk)
    lifted = _covered_by(context.request, old.except_classes)
    if lifted:
        message = f"It covers {some_of(lifted, 30)}, which relief {old.pk} excepts."
        yield ReviewWarning("lifts_exception", message, old.pk)


def _about_dropped_classes(context: RequestContext) -> Iterator[ReviewWarning]:
    old = context.request.amends
    if old is None:
        return
    dropped = "every other class" if UNLISTED in context.dropped else some_of(sorted(context.dropped), 30)
    if dropped:
        yield ReviewWarning(
            "drops", f"Relief {old.pk} ends, with nothing in its place, for {dropped}.", old.pk
        )


def _covered_by(request: ReliefRequest, symbols: Iterable[str]) -> list[str]:
    """The symbols that a request covers, in the order given."""
    if request.classes:
        classes = set(request.classes)
        return [symbol for symbol in symbols if symbol in classes]
    excepted = set(request.except_classes)
    return [symbol for symbol in symbols if symbol not in excepted]


def _granted_overlaps(context: RequestContext) -> Iterator[ReviewWarning]:
    book, request = context.book, context.request
    shared = defaultdict(list)
    last_ends: dict[int, datetime] = {}
    for symbol in request.classes or _covered_by(request, sorted(book.grants)):
        for grant, end in grants_during(book, symbol, context.starts_at, context.ends_at - INSTANT, NEVER):
            shared[grant.id].append(symbol)
            last_ends[grant.id] = max(end, last_ends.get(grant.id, end))
    for grant_id, symbols in sorted(shared.items()):
        grant = book.grants_by_id[grant_id]
        pk = grant.relief_id
        classes = some_of(symbols) if grant.classes or request.classes else "all classes"
        runs = book.calendar.describe(grant.through)
        if last_ends[grant_id] < book.calendar.period_end(grant.through):
            runs = book.clock.until(last_ends[grant_id])
        details = f"{_terms_in_words(grant.terms)}, {runs}"
        pairs = product(grant.terms, request.parsed_terms)
        if any(old.stacks != new.stacks and old.cases & new.cases for old, new in pairs):
            rule = "A multiple that stacks multiplies the other."
        else:
            rule = "Grants never add up: the widest applies."
        yield ReviewWarning("overlap", f"It overlaps relief {pk} for {classes} ({details}). {rule}", pk)


def _pending_overlaps(context: RequestContext) -> Iterator[ReviewWarning]:
    request = context.request
    pending = (
        ReliefRequest.objects.visible_to(context.viewer).filter(status=PENDING).on(context.book.exchange.code)
    )
    for other in pending.exclude(pk=request.pk or 0).order_by("pk"):
        start = other.starts_at or context.now
        if start >= context.ends_at or other.period_end(context.book.calendar) <= context.starts_at:
            continue
        shared = _covered_by(request, other.classes)
        covers_ours = other.all_classes and (not request.classes or _covered_by(other, request.classes))
        if shared or covers_ours:
            message = f"Relief {other.pk}, which is pending, also asks for {some_of(shared) or other.scope}."
            yield ReviewWarning("pending_overlap", message, other.pk)


def _about_period(context: RequestContext) -> Iterator[ReviewWarning]:
    if context.starts_at < context.now:
        advice = "That is allowed, and changes the answers for that time from now on."
        start = context.book.clock.long_moment(context.starts_at)
        yield ReviewWarning("starts_in_past", f"It starts in the past, on {start}. {advice}")
    if context.ends_at == NEVER:
        yield ReviewWarning("no_end", "It has no end: it goes on until someone withdraws it.")
    advice = "From then, this relief counts only where it is wider than the new table."
    for chain in _chains(context):
        for circular in context.book.edition(NEVER).chains[chain].circulars:
            if context.starts_at < circular.starts_at < context.ends_at:
                effective = long_date(circular.document.effective)
                yield ReviewWarning("new_circular", f"{circular.number} holds from {effective}. {advice}")
