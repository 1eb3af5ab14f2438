"""Issues the desk's own notices. One only announces what is approved, so one clerk can publish it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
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
from widthdesk.documents.parts import NOTICES, Document
from widthdesk.documents.write import document_to_data
from widthdesk.engine.proposals import circular_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.text import listed

NO_GRANTS = "A notice needs relief. Choose at least one grant."


class Issued(NamedTuple):
    notice: Document
    is_new: bool


def issue_notice(
    actor: Actor, exchange: str, grants: Sequence[int], number: str = "", subject: str = ""
) -> Issued:
    """Publishes a notice of these grants. The same call again gives the same notice. Raises BadInput."""
    require_role(actor, Role.CLERK)
    if not (ids := sorted(set(grants))):
        raise BadInput({"grants": [NO_GRANTS]})
    with changing(actor) as change:
        book, announced = current_rulebook(exchange), announcing(exchange)
        if (last := announced.get(ids[0])) and last.chain == NOTICES:
            asked = (exchange, set(ids), number or last.number, subject or last.subject)
            if asked == (last.exchange, last.announced_grants, last.number, last.subject):
                return Issued(last, False)
        live = announcements()
        if faults := [
            fault for id in ids if (fault := _fault(book, id, id in live, announced.get(id), change.now))
        ]:
            raise BadInput({"grants": faults})
        entries = [entry for id in ids for entry in live[id]]
        today, rules = book.clock.day_of(change.now), published_documents(exchange).values()
        written = Document(
            number or next_number(exchange, today.year),
            NOTICES,
            issued=today,
            effective=today,
            tables={},
            exchange=exchange,
            subject=subject,
            relief_rule=next(
                (d.relief_rule for d in reversed(rules) if d.relief_rule and d.effective <= today), ""
            ),
            # A DPM is a firm, and often the one that asked.
            relief=tuple(
                replace(relief, classes=tuple(replace(each, dpm="") for each in relief.classes))
                for relief, _ in entries
            ),
            notes=tuple(note for _, note in entries if note),
        )
        data = document_to_data(written)
        free_number(data)
        notice = review_data(data).valid_document()
        facts = circular_facts(book, notice, change.now)
        assert not (notice.tables or facts.grants or facts.withdrawals), "a width changes only with approval"
        record_circular(change, book, facts)
        return Issued(notice, True)


def next_number(exchange: str, year: int) -> str:
    """Like 2026-001: one past the year's highest that is published, replaced or being drafted."""
    taken = [
        number for each in published_documents(exchange).values() for number in (each.number, each.replaces)
    ]
    taken += Draft.objects.filter(exchange=exchange, status=PENDING).values_list("number", flat=True)
    serials = (int(match[1]) for number in taken if (match := re.fullmatch(rf"{year}-(\d+)", number)))
    return f"{year}-{max(serials, default=0) + 1:03}"


def _fault(book: Rulebook, id: int, is_live: bool, announced_in: Document | None, now: datetime) -> str:
    """Why a notice can't announce the grant, or an empty string."""
    grant, code = book.grants_by_id.get(id), book.exchange.code
    if grant is None:
        status = ReliefRequest.objects.filter(pk=id).values_list("status", flat=True).first()
        fault = f"is {status}, not approved" if status else "is not on file"
    elif code not in grant.exchanges:
        fault = f"is on {listed(grant.exchanges)}, not on {code}"
    elif published_in := grant.circular or (announced_in and announced_in.number):
        fault = f"is already published in {published_in}"
    elif book.calendar.period_end(grant.through) <= now:
        fault = "has ended"
    elif not is_live:
        fault = "is withdrawn, or replaced by an amendment"
    else:
        return ""
    return f"Relief {id} {fault}. Leave it out."
