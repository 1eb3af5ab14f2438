"""Turns a notice that has arrived into a draft, or adds it to the draft of an earlier copy."""

from dataclasses import asdict, replace

from circulars.actions.drafts import edit_draft, import_draft, pending_draft, revise
from circulars.arrivals.contents import Notice
from circulars.arrivals.copies import Copy, earlier_copies, new_passages
from circulars.arrivals.meaning import exchanges_of, for_exchanges, is_same_on_every_exchange, meaning_key
from circulars.arrivals.numbers import give_our_number
from circulars.models import Arrival, Draft
from circulars.published import published_version
from circulars.review import exchange_of, needs_clerk
from core.actors import user_of
from core.changes import Change
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import NOTICES
from widthdesk.documents.read import tidy_number
from widthdesk.importing.result import Reading, Unread
from widthdesk.values.text import listed

Outcome = Arrival.Outcome


def file_once(change: Change, arrival: Arrival, notice: Notice) -> None:
    """Drafts the notice unless it is on file already, and sets the arrival's outcome."""
    reading = notice.reading
    copies = earlier_copies(arrival, reading)
    live = [copy for copy in copies if copy.is_live]
    if live and _join_copies(change, arrival, reading, live):
        return
    turned_down = [copy for copy in copies if not set(copy.exchanges).isdisjoint(arrival.exchanges)]
    if turned_down and not live:
        for copy in turned_down:
            if copy.arrival and copy.arrival.file_id == arrival.file_id:
                _mark_duplicate(arrival, copy)
                return
        # The first may have been turned down as a forgery, and this one be genuine.
        last = turned_down[-1]
        reason = (
            f"It says the same as {last.number}, which was {last.fate}. Check why, before it is approved."
        )
        reading.unread.append(Unread("", reason))
    file_beside_others(change, arrival, notice)


def _join_copies(change: Change, arrival: Arrival, reading: Reading, copies: list[Copy]) -> bool:
    """Makes the arrival one with its earlier copies. Returns False if it needs a draft of its own."""
    missing = [code for code in arrival.exchanges if not any(code in copy.exchanges for copy in copies)]
    passages = new_passages(arrival, reading, copies)
    copy = next((each for each in copies if arrival.exchanges[0] in each.exchanges), copies[0])
    draft = copy.draft if copy.fate == "pending" else None
    if missing and not (draft and _can_take_exchanges(change, draft, arrival, reading)):
        reading.remarks.append(f"It says the same as {copy.number}, which is not for {listed(missing)}.")
        if is_same_on_every_exchange(reading.data):
            reading.data = for_exchanges(reading.data, missing)
        return False
    if passages and not draft:
        reading.remarks.append(f"But for what was not understood, it says the same as {copy.number}.")
        return False
    _mark_duplicate(arrival, copy)
    if draft and missing:
        draft = _add_exchanges(change, draft, missing)
        arrival.reason += f" That now covers {listed(missing)} too."
    if draft and passages:
        others = [
            Unread(each.text, f"In a later copy: {each.reason}") if each.text else each for each in passages
        ]
        _add_passages(change, draft, others)
        arrival.outcome = Outcome.NEEDS_CLERK
        arrival.reason += " It also has passages that were not understood, which were added to that draft."
    return True


def _mark_duplicate(arrival: Arrival, copy: Copy) -> None:
    arrival.outcome = Outcome.DUPLICATE
    arrival.reason = (
        f"It says the same as {copy.number}, which {'is' if copy.is_live else 'was'} {copy.fate}."
    )
    arrival.draft = copy.draft
    arrival.number = copy.number


def _can_take_exchanges(change: Change, draft: Draft, arrival: Arrival, reading: Reading) -> bool:
    """Whether a copy may extend a pending draft to its own exchanges. Nobody's edits may be extended."""
    # An uploader's earlier copy has made them an editor.
    editors = set(draft.editors.all()) - {user_of(change.actor)}
    zones = {current_rulebook(code).clock.zone for code in [draft.exchange, *arrival.exchanges]}
    return (
        bool(draft.number)
        and not editors
        and meaning_key(draft.data) == arrival.meaning_key
        and is_same_on_every_exchange(draft.data)
        and is_same_on_every_exchange(reading.data)
        and len(zones) == 1
        and arrival.sender_check != Arrival.Check.FAILED
    )


def _add_exchanges(change: Change, draft: Draft, codes: list[str]) -> Draft:
    draft.remarks.append(f"It was entered for {listed(codes)} too, since the same notice came for that.")
    draft.save(update_fields=["remarks"])
    data = for_exchanges(draft.data, [*exchanges_of(draft.data), *codes])
    return edit_draft(change.actor, draft.pk, data, version=None)


def _add_passages(change: Change, draft: Draft, passages: list[Unread]) -> None:
    """Gives a pending draft more for a clerk to resolve. Their lines are not those of its source."""
    for passage in passages:
        draft.unread.append(asdict(replace(passage, line=0, last_line=0)) | {"resolution": ""})
    revise(change, draft, version=None)
    change.audit(
        "draft.passages_added", draft.pk, after={"version": draft.version, "unread": draft.open_unread}
    )


def file_beside_others(change: Change, arrival: Arrival, notice: Notice) -> None:
    """Makes a new draft. If its number is taken, a clerk has to say which of the two texts holds."""
    reading = notice.reading
    exchange = exchange_of(reading.data)
    number = tidy_number(reading.data.get("number", ""))
    rival = pending_draft(exchange, number)
    # A standing circular needs its own number, since the next one names it.
    needs_number = not number and reading.data["chain"] == NOTICES
    if rival or needs_number:
        give_our_number(reading, current_rulebook(exchange).clock.day_of(change.now))
    if needs_number:
        reading.remarks.append(f"It has no number of its own. {reading.data['number']} is one of ours.")
    if rival:
        remedy = "One may correct the other. Discard the draft that doesn't hold."
        ours = reading.data["number"]
        reading.unread.append(Unread("", f"It came as {number}, which already has a draft. {remedy}"))
        _add_passages(change, rival, [Unread("", f"Another text came as {number}, and is {ours}. {remedy}")])
    elif published_version(exchange, number):
        reason = f"{number} is already published, and this would replace it. Check that it is the later text."
        reading.unread.append(Unread("", reason))
    draft = import_draft(change.actor, reading, notice.original, overwrite=False, tell_approvers=False)
    mark_drafted(arrival, draft)


def mark_drafted(arrival: Arrival, draft: Draft) -> None:
    work = needs_clerk(draft)
    arrival.outcome = Outcome.NEEDS_CLERK if work else Outcome.READY
    arrival.reason = work or f"It was read for {listed(exchanges_of(draft.data))}, with nothing to resolve."
    arrival.draft = draft
    arrival.number = draft.number
