"""The one path of every mail and file that arrives: it is kept, sorted and drafted, and never published."""

import logging
import re
from collections.abc import Callable
from datetime import timedelta

from django.db import InterfaceError, OperationalError
from django.db.models import Max
from django.utils import timezone

from circulars.actions.arrived_drafts import file_beside_others, file_once
from circulars.arrivals.contents import Contents, Notice, desk_given, envelope_of, find_notices, unreadable
from circulars.arrivals.meaning import exchanges_of, meaning_key, words_key
from circulars.models import Arrival, Draft, ReceivedFile
from circulars.originals import Upload
from circulars.workflow import DRAFTS
from core.actors import Actor, Machine, require_role, user_of
from core.changes import Change, changing
from core.exceptions import Conflict
from core.models import Role
from core.models.proposals import APPROVED, PENDING
from core.rulebooks import current_rulebook
from widthdesk.exceptions import BadInput
from widthdesk.importing.result import refusal as file_refusal
from widthdesk.mail.limits import MAX_MAIL_BYTES
from widthdesk.mail.read import Mail

logger = logging.getLogger(__name__)

Outcome = Arrival.Outcome
# Drafts a notice, or doesn't, and sets its arrival's outcome.
Filing = Callable[[Change, Arrival, Notice], None]

LONGEST_TEXT = 100_000
# Of a file that is past the limit, only the start is kept.
KEPT_OF_TOO_LARGE = 2**16
BETWEEN_MAILS = timedelta(minutes=5)
_NOT_STORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def receive(
    actor: Actor, upload: Upload, via: str, *, mailbox_key: str = "", refusal: str = "", failure: str = ""
) -> list[Arrival]:
    """Logs a mail or a file, and drafts its notices. Gives an arrival for each notice, or else just one.

    No content makes it fail. A `mailbox_key` is received only once. With a `refusal`, the mail is logged as
    unrelated for that reason. With a `failure`, it goes to a clerk, unread, for that reason.
    Call `tell_approvers` after the last of a batch.
    """
    require_role(actor, Role.CLERK)
    book = current_rulebook()
    given = desk_given(book)
    if refusal:
        contents = Contents(envelope_of(upload), reasons=[refusal])
        return log_contents(actor, upload, contents, via, file_once, mailbox_key)
    if failure:
        contents = unreadable(upload, given, file_refusal(failure))
        # Its content may be missing, so it can't be told from another.
        return log_contents(actor, upload, contents, via, file_beside_others, mailbox_key)
    try:
        contents = find_notices(upload, given)
        with changing(actor) as change:
            if change.revision != book.revision and desk_given().on_file != given.on_file:
                # An exchange was added meanwhile. No later poll would read the mail again for it.
                contents = find_notices(upload, desk_given())
            return log_contents(actor, upload, contents, via, file_once, mailbox_key)
    except (OperationalError, InterfaceError, OSError):
        raise
    except BadInput as error:
        contents = unreadable(upload, given, error)
    except Exception as error:
        logger.exception("An arrival could not be read.")
        fault = f"That is a fault in widthdesk ({type(error).__name__}): tell whoever installed it."
        contents = unreadable(upload, given, file_refusal(fault))
    return log_contents(actor, upload, contents, via, file_once, mailbox_key)


def log_contents(
    actor: Actor, upload: Upload, contents: Contents, via: str, filing: Filing, mailbox_key: str = ""
) -> list[Arrival]:
    """Keeps the file, and stores its arrivals with their drafts, all or nothing."""
    content = upload.content
    if len(content) > MAX_MAIL_BYTES:
        content = content[:KEPT_OF_TOO_LARGE]
    with changing(actor) as change:
        if mailbox_key and Arrival.is_logged(mailbox_key):
            return list(Arrival.objects.filter(mailbox_key=mailbox_key).order_by("pk"))
        arrival = Arrival(
            received_at=change.now,
            via=via,
            uploaded_by=user_of(actor),
            mailbox_key=mailbox_key,
            file_id=ReceivedFile.keep(content),
            name=_storable(upload.name)[-255:],
        )
        if contents.notices:
            return _file_each(change, arrival, list(enumerate(contents.notices)), filing)
        _describe(arrival, contents.mail, "")
        arrival.outcome = Outcome.UNRELATED
        arrival.reason = _storable(" ".join(contents.reasons))
        arrival.save()
        return [arrival]


def _file_each(
    change: Change, first: Arrival, notices: list[tuple[int, Notice]], filing: Filing
) -> list[Arrival]:
    """Files a mail's notices, each with its place in the mail. The first is logged as `first`."""
    arrivals: list[Arrival] = []
    for position, notice in notices:
        arrival = _another(first) if arrivals else first
        reading = notice.reading
        _describe(arrival, notice.mail, reading.source)
        arrival.position = position
        arrival.part = _storable(notice.part)[-255:]
        arrival.exchanges = exchanges_of(reading.data)
        arrival.meaning_key = meaning_key(reading.data)
        arrival.words_key = words_key(reading, notice.mail)
        filing(change, arrival, notice)
        # A mail often has one notice twice: as its text, and attached.
        if arrival.outcome == Outcome.DUPLICATE and any(each.number == arrival.number for each in arrivals):
            continue
        arrival.save()
        arrivals.append(arrival)
    return arrivals


def _another(arrival: Arrival) -> Arrival:
    """A new line of the log for the same mail."""
    same = ("received_at", "via", "uploaded_by", "overruled_by", "mailbox_key", "file_id", "name")
    return Arrival(**{name: getattr(arrival, name) for name in same})


def _describe(arrival: Arrival, mail: Mail, source: str) -> None:
    """Fills in what the log shows of a mail, or of a file whose text is `source`."""
    text = _storable(f"{mail.text or source}\n{mail.left_out}"[:LONGEST_TEXT]).strip()
    arrival.subject = _storable(mail.subject)[:500] or text[:200].partition("\n")[0]
    arrival.sender = mail.sender[:320]
    arrival.sent_at = mail.sent
    arrival.authenticity = _storable(mail.authenticity)
    arrival.sender_check = mail.sender_check
    arrival.text = text


def _storable(text: str) -> str:
    return _NOT_STORABLE.sub("", text)


def overrule_to_draft(actor: Actor, arrival_id: int) -> list[Arrival]:
    """Reads an arrival again, and drafts it whatever it seems to be. The draft counts as the actor's."""
    require_role(actor, Role.CLERK)
    arrival = Arrival.objects.get(pk=arrival_id)
    upload = Upload(arrival.name, bytes(arrival.file.content))
    contents = find_notices(upload, desk_given(), on_purpose=True)
    notices = list(enumerate(contents.notices))
    if arrival.words_key:
        # The mail's other notices have lines of their own.
        notices = notices[arrival.position : arrival.position + 1] or notices
    with changing(actor) as change:
        arrival = Arrival.objects.get(pk=arrival_id)
        if arrival.live_draft:
            raise Conflict(f"It already has a draft, {arrival.number}. Open that one.")
        before = _audited(arrival)
        arrival.overruled_by = user_of(actor)
        arrival.told_at = None
        arrivals = _file_each(change, arrival, notices, file_beside_others)
        change.audit("arrival.overruled", arrival.pk, before, _audited(arrival))
    tell_approvers()
    return arrivals


def overrule_to_unrelated(actor: Actor, arrival_id: int) -> Arrival:
    """Marks an arrival as unrelated, and discards the draft that it made."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        arrival = Arrival.objects.get(pk=arrival_id)
        draft = arrival.live_draft
        if draft is None:
            raise Conflict("It has no draft of its own to discard. Reload the page.")
        if draft.status == APPROVED:
            raise Conflict(f"{draft.number} is already published. Retract or correct that instead.")
        DRAFTS.cancel(actor, draft.pk, "It was marked as unrelated.")
        before = _audited(arrival)
        arrival.outcome = Outcome.UNRELATED
        arrival.reason = f"{actor} marked it as unrelated."
        arrival.overruled_by = user_of(actor)
        arrival.save()
        change.audit("arrival.overruled", arrival.pk, before, _audited(arrival))
        return arrival


def _audited(arrival: Arrival) -> dict[str, str]:
    """What an audit entry says of an arrival. The log itself has the rest, with its addresses."""
    return {"outcome": arrival.outcome, "number": arrival.number}


def tell_approvers() -> None:
    """Sends approvers one mail about the new drafts, unless they have just had one. Beat sends the rest."""
    untold = Arrival.objects.filter(outcome__in=[Outcome.READY, Outcome.NEEDS_CLERK], told_at=None)
    if not untold.exists():
        return
    with changing(Machine.SYSTEM) as change:
        last = Arrival.objects.aggregate(last=Max("told_at"))["last"]
        if last and timezone.now() - last < BETWEEN_MAILS:
            return
        drafts = Draft.objects.filter(pk__in=untold.values("draft"), status=PENDING).order_by("pk")
        DRAFTS.mail_approvers(change, list(drafts.defer("source")))
        untold.update(told_at=change.now)
