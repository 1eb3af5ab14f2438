"""What a published or drafted notice does to the list, for pages, print and the API."""

from collections.abc import Iterator

from circulars.models import Circular
from core.guards import ReviewWarning
from widthdesk.documents.parts import CHANGE, REPLACE, ROLL_OVER, Document
from widthdesk.engine.list_comparison import ListComparison
from widthdesk.engine.notice_comparison import Known, compare_notice
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT
from widthdesk.values.dates import long_date
from widthdesk.values.text import listed

_VERBS = {CHANGE: "Changes the list", REPLACE: "Replaces the list", ROLL_OVER: "Rolls the list over"}


def changes_list(document: Document) -> bool:
    return bool(document.list_action) and not document.retracted


def published_changes(circular: Circular, document: Document, book: Rulebook) -> list[ListComparison]:
    """What a version of a notice changed, as known when it was recorded. So it never changes."""
    if not changes_list(document):
        return []
    before = Known(book, circular.recorded_at - INSTANT) if circular.version == 1 else None
    return compare_notice(document, Known(book, circular.recorded_at), before)


def draft_changes(document: Document, before: Rulebook, after: Rulebook) -> list[ListComparison]:
    """What `published_changes` would give, if the draft were published now."""
    if not changes_list(document):
        return []
    is_correction = document.number in before.editions.latest.documents
    return compare_notice(document, Known(after), None if is_correction else Known(before))


def list_headline(document: Document, comparisons: list[ListComparison]) -> str:
    """What a list notice does, in a sentence."""
    period = f"from {long_date(comparisons[0].after_day)}"
    if document.is_full_list and document.through:
        period += f" through {long_date(document.through)}"
    counts = comparisons[0].counts
    if len(comparisons) > 1:
        counts = "; ".join(f"on {listed(each.exchanges)}, {each.counts}" for each in comparisons)
    return f"{_VERBS[document.list_action]} {period}: {counts}."


def period_warnings(document: Document, after: Rulebook) -> list[ReviewWarning]:
    """Warnings of how a full list fits between the periods before and after it."""
    texts: list[str] = []
    for code in document.list_exchanges:
        texts += _about_periods(document, Known(after.on(code)))
    return [ReviewWarning("draft", text) for text in dict.fromkeys(texts)]


def _about_periods(document: Document, known: Known) -> Iterator[str]:
    periods = known.periods(document)
    own = periods.of(document.key)
    before = periods.before(own)
    if before:
        last_day = periods.last_day(before)
        if periods.calendar.next_trading_day(last_day) < own.first_day:
            yield (
                f"The list ends on {long_date(last_day)}, so it has lapsed before this starts on "
                f"{long_date(own.first_day)}. Check the first day."
            )
        elif before.first_day < own.first_day <= last_day and last_day != document.through:
            yield f"The running list lasts through {long_date(last_day)}. This takes over before that."
    later = periods.full[periods.full.index(own) + 1 :]
    if later and later[0].notice:
        notice = known.lists().documents[later[0].notice]
        starts = long_date(later[0].first_day)
        if notice.list_action == ROLL_OVER:
            yield f"{notice.name} rolls this list over from {starts}, so that period changes too."
        elif later[0].first_day <= periods.last_day(own):
            yield f"{notice.name} replaces this list from {starts}."
