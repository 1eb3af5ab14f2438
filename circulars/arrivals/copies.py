"""Finds the drafts and the circulars that an arrival repeats."""

from dataclasses import dataclass

from django.db.models import Q

from circulars.arrivals.meaning import document_key, letters, meaning_key
from circulars.arrivals.numbers import is_exchanges_number
from circulars.models import Arrival, Draft
from circulars.published import published_documents
from circulars.teaching import not_taught
from core.models.proposals import APPROVED
from widthdesk.documents.read import tidy_number
from widthdesk.documents.write import Data
from widthdesk.importing.given import NO_NUMBER
from widthdesk.importing.result import Reading, Unread


@dataclass
class Copy:
    """An earlier copy of a notice. It has no arrival if it was typed, and no draft if it was bundled."""

    number: str
    exchanges: list[str]
    draft: Draft | None = None
    arrival: Arrival | None = None

    @property
    def fate(self) -> str:
        """“pending”, “published”, “retracted”, “rejected” or “cancelled”."""
        if self.draft is None:
            return "published"
        if self.draft.status != APPROVED:
            return self.draft.status
        published = published_documents(self.draft.exchange).get(self.number)
        return "retracted" if published and published.retracted else "published"

    @property
    def is_live(self) -> bool:
        return self.fate in ("pending", "published")


def earlier_copies(arrival: Arrival, reading: Reading) -> list[Copy]:
    """The copies of the notice that has just arrived, oldest first."""
    candidates = _received_copies(arrival)
    if arrival.meaning_key:
        known = {copy.number for copy in candidates}
        candidates += [copy for copy in _other_copies(arrival, reading.data) if copy.number not in known]
    return [copy for copy in candidates if _is_same_notice(copy, arrival, reading.data)]


def _received_copies(arrival: Arrival) -> list[Copy]:
    same = Q(meaning_key=arrival.meaning_key) if arrival.meaning_key else Q(words_key=arrival.words_key)
    earlier = Arrival.objects.filter(same).select_related("draft").defer("text").order_by("pk")
    copies = []
    for each in earlier:
        if each.draft:
            # If a clerk has taken an exchange off the draft, a copy doesn't bring that back.
            exchanges = [*each.exchanges, *each.draft.exchanges]
            copies.append(Copy(each.draft.number, exchanges, each.draft, each))
    return copies


def _other_copies(arrival: Arrival, data: Data) -> list[Copy]:
    """The drafts and circulars of the same day and meaning, however they came to be on file."""
    copies = []
    for draft in Draft.objects.filter(data__issued=data["issued"]).order_by("pk"):
        if meaning_key(draft.data) == arrival.meaning_key:
            copies.append(Copy(draft.number, list(draft.exchanges), draft))
    published = published_documents(arrival.exchanges[0]).get(tidy_number(data.get("number", "")))
    if published and document_key(published) == arrival.meaning_key:
        copies.append(Copy(published.number, list(published.all_exchanges)))
    return copies


def _is_same_notice(copy: Copy, arrival: Arrival, data: Data) -> bool:
    """Whether something that says the same is one notice with it, and not a second one."""
    may_be_forged = copy.arrival is not None and copy.arrival.sender_check == Arrival.Check.FAILED
    if may_be_forged and arrival.sender_check != Arrival.Check.FAILED and copy.fate != "published":
        # Rejecting that one must not take this one with it.
        return False
    if set(copy.exchanges).isdisjoint(arrival.exchanges):
        return copy.arrival is not None and _have_one_operator(copy.arrival, arrival)
    number = tidy_number(data.get("number", ""))
    both_are_numbered = is_exchanges_number(number) and is_exchanges_number(copy.number)
    is_same_owner = copy.draft is not None and copy.draft.exchange == arrival.exchanges[0]
    if both_are_numbered and is_same_owner and number != copy.number:
        # A draft can have been given another number than the one that it came with.
        return copy.arrival is not None and copy.arrival.number == number
    if copy.arrival is None:
        return True
    if not data.get("issued") and copy.fate != "pending":
        # With no day to go by, the same words in another file may be another day's.
        return (copy.arrival.file_id, copy.arrival.name) == (arrival.file_id, arrival.name)
    return not _was_changed_between(copy.arrival, arrival, data)


def _have_one_operator(one: Arrival, other: Arrival) -> bool:
    """Two operators may grant the same on a stormy day, and those are two notices."""
    if one.sender and other.sender:
        return one.sender.rpartition("@")[2] == other.sender.rpartition("@")[2]
    return one.words_key == other.words_key


def _was_changed_between(earlier: Arrival, arrival: Arrival, data: Data) -> bool:
    """Whether a mail that was sent between two copies said otherwise. The second then changes it back."""
    if not (earlier.sent_at and arrival.sent_at):
        return False
    between = Arrival.objects.filter(sent_at__gt=earlier.sent_at, sent_at__lt=arrival.sent_at)
    drafts = Draft.objects.filter(pk__in=between.exclude(meaning_key=arrival.meaning_key).values("draft"))
    own = _first_days(data)
    return any(own & _first_days(draft.data) for draft in drafts.filter(exchange__in=arrival.exchanges))


def _first_days(data: Data) -> set[tuple[str, str]]:
    """Each class that a notice names, with the day from which it changes."""
    days = {(symbol, data.get("effective", "")) for symbol in data.get("removed", [])}
    for entry in data.get("relief", []):
        for named in entry.get("classes", []):
            symbol = named["symbol"] if isinstance(named, dict) else named
            days.add((symbol, entry.get("starts") or data.get("effective") or data.get("issued", "")))
    return days


def new_passages(arrival: Arrival, reading: Reading, copies: list[Copy]) -> list[Unread]:
    """The passages that were not understood in this copy, and that no earlier one had."""
    passages = [each for each in not_taught(reading.unread, arrival.exchanges) if each.reason != NO_NUMBER]
    if any(copy.arrival and copy.arrival.words_key == arrival.words_key for copy in copies):
        # Its lines differ only in the names of exchanges.
        passages = [each for each in passages if not each.line]
    return [each for each in passages if not _was_seen(each, copies)]


def _was_seen(passage: Unread, copies: list[Copy]) -> bool:
    for draft in (copy.draft for copy in copies if copy.draft):
        if passage.text:
            texts = [draft.source, *(each["text"] for each in draft.unread)]
            if any(letters(passage.text) in letters(text) for text in texts):
                return True
        elif any(each["reason"] == passage.reason for each in draft.unread):
            return True
    return False
