"""Issues the desk's own notices. A notice only announces approved relief, so one clerk can publish it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from circulars.actions.drafts import free_number
from circulars.announcements import announcements, announcing
from circulars.models import Draft
from circulars.published import published_documents
from circulars.publishing import record_circular
from circulars.review import review_data
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from core.models.proposals import PENDING
from core.rulebooks import current_rulebook
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from widthdesk.documents.parts import NOTICES, Document, PrintedRelief
from widthdesk.documents.write import document_to_data
from widthdesk.engine.grant_periods import grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.text import listed

NO_GRANTS = "A notice needs relief. Choose at least one grant."


class Issued(NamedTuple):
    """A published notice, and whether this call published it."""

    notice: Document
    is_new: bool


def issue_notice(
    actor: Actor, exchange: str, grants: Sequence[int], number: str = "", subject: str = ""
) -> Issued:
    """Publishes a notice of these grants. The same call again gives the same notice. Raises BadInput."""
    require_role(actor, Role.CLERK)
    ids = sorted(set(grants))
    if not ids:
        raise BadInput({"grants": [NO_GRANTS]})
    with changing(actor) as change:
        book = current_rulebook(exchange)
        announced = announcing(exchange)
        last = announced.get(ids[0])
        if last and last.chain == NOTICES:
            asked = (exchange, set(ids), number or last.number, subject or last.subject)
            if asked == (last.exchange, last.announced_grants, last.number, last.subject):
                return Issued(last, is_new=False)

        live = announcements()
        faults = []
        for id in ids:
            fault = _why_not_announce(
                book, id, change.now, is_live=id in live, announced_in=announced.get(id)
            )
            if fault:
                faults.append(f"Relief {id} {fault}. Leave it out.")
        if faults:
            raise BadInput({"grants": faults})

        entries = [entry for id in ids for entry in live[id]]
        today = book.clock.day_of(change.now)
        written = Document(
            number or next_number(exchange, today.year),
            NOTICES,
            issued=today,
            effective=today,
            tables={},
            exchange=exchange,
            subject=subject,
            relief_rule=_relief_rule(exchange, today),
            relief=tuple(_without_dpms(entry.relief) for entry in entries),
            notes=tuple(entry.note for entry in entries if entry.note),
        )
        data = document_to_data(written)
        free_number(data)
        notice = review_data(data).valid_document()
        facts = circular_facts(book, change_log(book), notice, change.now)
        assert not (notice.tables or facts.grants or facts.withdrawals), "a width changes only with approval"
        record_circular(change, book, facts)
        return Issued(notice, is_new=True)


def _relief_rule(exchange: str, today: date) -> str:
    """The rule on relief that the exchange's latest document in effect cites, or an empty string."""
    for document in reversed(published_documents(exchange).values()):
        if document.relief_rule and document.effective <= today:
            return document.relief_rule
    return ""


def _without_dpms(relief: PrintedRelief) -> PrintedRelief:
    """The entry without its classes' DPMs. A DPM is a firm, and often the one that asked."""
    return replace(relief, classes=tuple(replace(each, dpm="") for each in relief.classes))


def next_number(exchange: str, year: int) -> str:
    """A number like 2026-001: one past the year's highest that is published, replaced or drafted."""
    taken = list(Draft.objects.filter(exchange=exchange, status=PENDING).values_list("number", flat=True))
    for document in published_documents(exchange).values():
        taken += [document.number, document.replaces]
    highest = 0
    for number in taken:
        match = re.fullmatch(rf"{year}-(\d+)", number)
        if match:
            highest = max(highest, int(match[1]))
    return f"{year}-{highest + 1:03}"


def _why_not_announce(
    book: Rulebook, id: int, now: datetime, *, is_live: bool, announced_in: Document | None
) -> str:
    """Why a notice can't announce the grant, as words that follow its name, or an empty string."""
    grant = book.grants_by_id.get(id)
    if grant is None:
        status = ReliefRequest.objects.filter(pk=id).values_list("status", flat=True).first()
        return f"is {status}, not approved" if status else "is not on file"
    if book.exchange.code not in grant.exchanges:
        return f"is on {listed(grant.exchanges)}, not on {book.exchange.code}"
    if grant.part_of:
        return f"is part of relief {grant.part_of}"
    if grant.circular:
        return f"is already published in {grant.circular}"
    if announced_in:
        return f"is already published in {announced_in.number}"
    if is_live:
        return ""
    period = grant_period(book, grant)
    if period.cut_short and now < period.expires_at:
        return "is withdrawn, or replaced by an amendment"
    return "has ended"
