"""The order in which pending drafts are approved, and which earlier ones a draft waits for."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet

from circulars.models import Arrival, Draft
from circulars.review import Review
from core.models.proposals import PENDING
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import FULL_LISTS, NOTICES, Document
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.clock import ALWAYS
from widthdesk.values.dates import parse_date
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import TradingCalendar


class Turn(NamedTuple):
    """A draft's place in the order of approval.

    Changes count by first day, then issue date, then recording. So the order of approval decides only
    between notices that share both days, and otherwise just has to put a list before its changes.
    """

    first_trading_day: date
    # Within a day: tables, then full lists, then other notices.
    rank: int
    issued: date
    sent_at: datetime
    id: int


class PendingDraft(NamedTuple):
    """A version of a pending draft, with its document if that can be read. Threads share it."""

    turn: Turn
    draft: Draft
    document: Document | None


# The pending drafts as last read, by id, version and time of creation.
_held: dict[tuple[int, int, datetime], PendingDraft] = {}


def with_arrivals(drafts: QuerySet[Draft]) -> QuerySet[Draft]:
    """Drafts with the arrivals that brought them, and without the long texts of either."""
    arrivals = Arrival.objects.defer("text").order_by("pk")
    return drafts.defer("source").prefetch_related(Prefetch("arrivals", arrivals))


def first_arrival(draft: Draft) -> Arrival | None:
    """The arrival that made a draft, if one did."""
    return next(iter(arrivals_of(draft)), None)


def arrivals_of(draft: Draft) -> list[Arrival]:
    """The arrival that made a draft, and then its copies."""
    return sorted(draft.arrivals.all(), key=lambda arrival: (not arrival.raised_work, arrival.pk))


def first_day(draft: Draft) -> date | None:
    """When a circular takes effect, or the earliest relief of a notice starts."""
    data = draft.data
    effective = data.get("effective") or data.get("issued")
    days = []
    if draft.chain == NOTICES:
        days = [entry.get("starts") or effective for entry in data.get("relief", [])]
    if not days or data.get("list") in FULL_LISTS or data.get("removed"):
        days.append(effective)
    try:
        return min(parse_date(day) for day in days)
    except BadValue:
        return None


def turn_of(draft: Draft, calendar: TradingCalendar) -> Turn:
    """A draft's turn. One whose days can't be read comes last."""
    # A draft's data may be malformed in any way.
    with suppress(BadValue, AttributeError, TypeError):
        day = first_day(draft)
        if day:
            arrival = first_arrival(draft)
            return Turn(
                first_trading_day=calendar.trading_day_on_or_after(day),
                rank=_rank(draft),
                issued=parse_date(draft.data.get("issued")),
                sent_at=(arrival and arrival.sent_at) or draft.created_at,
                id=draft.pk,
            )
    return Turn(date.max, rank=0, issued=date.max, sent_at=ALWAYS, id=draft.pk)


def _rank(draft: Draft) -> int:
    if draft.chain != NOTICES:
        return 0
    return 1 if draft.data.get("list") in FULL_LISTS else 2


def pending_drafts() -> list[PendingDraft]:
    """The pending drafts, in turn. Each may ask for the others, so a version is read only once."""
    global _held
    held = _held
    pending = Draft.objects.filter(status=PENDING)
    keys = list(pending.values_list("pk", "version", "created_at"))
    found = {key: held[key] for key in keys if key in held}
    new_ids = [key[0] for key in keys if key not in held]
    for draft in with_arrivals(pending.filter(pk__in=new_ids)):
        document = None
        with suppress(BadInput):
            document = read_document(draft.data)
        turn = turn_of(draft, current_rulebook().calendar)
        found[draft.pk, draft.version, draft.created_at] = PendingDraft(turn, draft, document)
    _held = found
    return sorted(found.values(), key=lambda each: each.turn)


def awaited_list(draft: Draft, review: Review) -> list[Draft]:
    """The pending draft that would give a change its end, if the lack of one is its only mistake."""
    document = review.document
    if not (document and review.lacks_only_its_list):
        return []
    calendar = current_rulebook().calendar
    with_an_end = []
    for earlier, notice in _earlier_drafts(draft, document):
        ends = [notice.through, *(relief.through for relief in notice.relief if relief.classes)]
        if any(end and calendar.last_day(end) >= document.first_day for end in ends):
            if notice.is_full_list:
                return [earlier]
            with_an_end.append(earlier)
        elif notice.is_full_list:
            return []
    return with_an_end[:1]


def awaited_changes(draft: Draft, document: Document, symbols: Collection[str]) -> dict[Draft, Document]:
    """The pending drafts that could change these classes before a draft does, in turn."""
    found = []
    for earlier, notice in _earlier_drafts(draft, document):
        named = {each.symbol for relief in notice.relief for each in relief.classes}
        if notice.tables or notice.is_full_list or not named.union(notice.removed).isdisjoint(symbols):
            found.append((earlier, notice))
    return dict(reversed(found))


def waiting_in_words(awaited: list[Draft], why: str) -> str:
    names = some_of([str(draft) for draft in awaited])
    return f"It waits for {names}: {why}. Approve what it waits for first, or approve them together."


def _earlier_drafts(draft: Draft, document: Document) -> Iterator[tuple[Draft, Document]]:
    """The readable pending drafts whose turn is before a draft's, on any of its exchanges. Latest first."""
    pending = pending_drafts()
    drafts = [each.draft for each in pending]
    place = drafts.index(draft) if draft in drafts else 0
    for _, earlier, notice in reversed(pending[:place]):
        if notice and not notice.retracted and set(notice.all_exchanges) & set(document.all_exchanges):
            yield earlier, notice
