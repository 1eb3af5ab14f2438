"""Writing, importing and editing drafts. Whoever does so can't approve the draft."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict
from typing import Any, NamedTuple

from circulars.assessing import sender_warnings
from circulars.draft_versions import claim_version
from circulars.models import Circular, Draft
from circulars.originals import Upload, original_of, store_original
from circulars.published import published_version
from circulars.review import exchange_of
from circulars.teaching import is_teachable, pass_over_taught
from circulars.workflow import DRAFTS
from core.actors import Actor, require_role, user_of
from core.changes import Change, changing
from core.exceptions import Conflict, StaleVersion
from core.models import Role
from core.models.proposals import APPROVED, PENDING
from widthdesk.documents.read import parse_number, read_document, tidy_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.exceptions import BadInput
from widthdesk.importing.result import Reading
from widthdesk.values.text import parse_text
from widthdesk.values.validation import Node

HEADING_FIELDS = ("format", "number", "subject", "issuer", "source", "relief_rule", "relief_requests_to")


class Corrected(NamedTuple):
    """The published version that a correction was written from."""

    number: str
    version: int


def pending_draft(exchange: str, number: str) -> Draft | None:
    return Draft.objects.filter(exchange=exchange, number=number, status=PENDING).first() if number else None


def create_draft(
    actor: Actor,
    data: Data,
    correction: bool = False,
    *,
    based_on: Corrected | None = None,
    copy_of: Draft | None = None,
) -> Draft:
    """Files a new draft. Its data may have mistakes, but one in its number raises BadInput.

    With `based_on` it is a correction of just that version, and a later one raises StaleVersion.
    `copy_of` is the decided draft that it starts from.
    """
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        corrected = based_on.number if based_on else ""
        number = free_number(data, correction=correction or bool(based_on), corrected=corrected)
        latest = published_version(exchange_of(data), number)
        if based_on and based_on.version != latest:
            raise StaleVersion(
                f"This corrects version {based_on.version} of {number}, which is now at version {latest}. "
                "Read that one, so as not to take back what it changed."
            )
        if copy_of and copy_of.status != APPROVED:
            draft = _copy(change, copy_of, number, data)
        else:
            draft = _create(change, "draft.created", number, data)
        DRAFTS.mail_approvers(change, [draft])
        return draft


def _copy(change: Change, source: Draft, number: str, data: Data) -> Draft:
    """Files a draft that was turned down again. Its doubts, its original and its writers stay with it."""
    reason = f": “{source.reason}”" if source.reason else "."
    remarks = [f"It is a copy of a draft that was {source.status}{reason}"]
    remarks += [warning.message for warning in sender_warnings(source)]
    is_edited = _substance(_content(number, data)["data"]) != _substance(source.data)
    draft = _create(
        change,
        "draft.created",
        number,
        data,
        source=source.source,
        unread=source.unread,
        passed_over=source.passed_over,
        remarks=remarks + source.remarks,
        edited_by_hand=source.edited_by_hand or is_edited,
    )
    draft.editors.add(*source.editors.all())
    if source.created_by:
        draft.editors.add(source.created_by)
    original = original_of(source).first()
    if original:
        store_original(change, draft, Upload(original.name, bytes(original.content)))
    return draft


def edit_draft(actor: Actor, draft_id: int, data: Data, version: int | None) -> Draft:
    """Replaces a pending draft's data. With `version`, an edit made in the meantime is a conflict."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        number = free_number(data, draft)
        if user_of(actor) and _substance(_content(number, data)["data"]) != _substance(draft.data):
            draft.edited_by_hand = True
        _rewrite(change, "draft.edited", draft, number, data, version=version)
        return draft


def import_draft(
    actor: Actor,
    reading: Reading,
    original: Upload | None = None,
    overwrite: bool = True,
    tell_approvers: bool = True,
) -> Draft:
    """Files what the importer has read as a draft.

    A published number gives a correction. A pending draft of the number gets a new version.
    """
    require_role(actor, Role.CLERK)
    number = tidy_number(reading.data.get("number", ""))
    unread = [asdict(passage) | {"resolution": ""} for passage in reading.unread]
    imported: Data = {"source": reading.source, "unread": unread, "remarks": reading.remarks}
    imported |= {"passed_over": [], "edited_by_hand": False}
    with changing(actor) as change:
        draft = pending_draft(exchange_of(reading.data), number)
        if draft is None:
            draft = _create(change, "draft.imported", number, reading.data, **imported)
            if tell_approvers:
                DRAFTS.mail_approvers(change, [draft])
        elif overwrite:
            _rewrite(change, "draft.imported", draft, number, reading.data, version=None, **imported)
        else:
            raise Conflict(f"{number} already has a draft. Open that one, or choose to replace it.")
        if original:
            store_original(change, draft, original)
        return draft


def revise(change: Change, draft: Draft, version: int | None) -> None:
    """Raises a draft's version past any that its number has had, and bars the actor from approving it."""
    draft.mark_edited(change, version)
    draft.version = claim_version(draft.exchange, draft.number, draft.version)
    draft.save()


def free_number(data: Data, draft: Draft | None = None, correction: bool = False, corrected: str = "") -> str:
    """The data's number. Raises BadInput unless `draft`, or a new draft, may have it.

    `corrected` is the number that a correction was begun under.
    """
    node = Node(data)
    field = node["number"]
    exchange = exchange_of(data)
    number = field.required(parse_number) or ""
    has_it_already = draft is not None and (draft.exchange, draft.number) == (exchange, number)
    if number and corrected and number != corrected:
        field.refuse(f"This corrects {corrected}, and has to keep that number.")
    elif number and not has_it_already:
        if pending_draft(exchange, number):
            field.refuse(f"{number} is already used by a draft. Edit that one, or give another number.")
        elif not correction and published_version(exchange, number):
            field.refuse(f"{number} is already used. Give another number, or correct that circular.")
        elif correction and not published_version(exchange, number):
            field.refuse(f"{number} is not published, so it can't be corrected. Keep its number.")
    node.raise_errors()
    return number


def _create(change: Change, action: str, number: str, data: Data, **fields: Any) -> Draft:
    draft = Draft(
        **_content(number, data),
        **fields,
        version=claim_version(exchange_of(data), number, 1),
        created_at=change.now,
        created_by=user_of(change.actor),
    )
    pass_over_taught(draft)
    draft.save()
    change.audit(action, draft.pk, after=_audited(draft))
    return draft


def _rewrite(
    change: Change, action: str, draft: Draft, number: str, data: Data, version: int | None, **fields: Any
) -> None:
    before = _audited(draft)
    for name, value in (_content(number, data) | fields).items():
        setattr(draft, name, value)
    pass_over_taught(draft)
    revise(change, draft, version)
    change.audit(action, draft.pk, before, _audited(draft))


def _content(number: str, data: Data) -> Data:
    """A draft's columns for this data. Data that can be read is stored in its tidy form."""
    with suppress(BadInput):
        data = document_to_data(read_document(data))
    exchange = exchange_of(data)
    return {
        "exchange": exchange,
        "number": number,
        "chain": data["chain"],
        "data": data,
        "corrects": published_version(exchange, number),
    }


def _substance(data: Data) -> Data:
    """A draft's data without the fields that no width depends on."""
    return {name: value for name, value in data.items() if name not in HEADING_FIELDS}


def _audited(draft: Draft) -> Data:
    """What an audit entry says of a draft."""
    return {**draft.data, "version": draft.version, "corrects": draft.corrects, "unread": draft.open_unread}


def resolve_unread(
    actor: Actor, draft_id: int, version: int, resolutions: dict[int, object], harmless: Collection[int] = ()
) -> Draft:
    """Records, by each passage's place in the list, what a person did about it. Raises BadInput.

    Of the `harmless` ones they say that it changes nothing, which publishing the draft then teaches.
    """
    require_role(actor, Role.CLERK)
    user = user_of(actor)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        node = Node({str(index): text for index, text in resolutions.items()}, "resolutions")
        if not resolutions:
            node.refuse("Say what you did about at least one passage.")
        for index in resolutions:
            field = node[str(index)]
            text = field.required(lambda value: parse_text(value, 500))
            if not 0 <= index < len(draft.unread):
                field.refuse(f"There is no such passage. The draft has {len(draft.unread)}, from 0.")
            elif index in harmless and not (user and is_teachable(draft.unread[index])):
                field.refuse("This one can't be taught. Resolve it for this draft alone.")
            elif text:
                passage = draft.unread[index]
                resolution = {"resolution": text, "changes_nothing": index in harmless}
                passage |= resolution | {"resolved_by": str(actor), "resolved_by_id": user and user.pk}
                after = {"passage": passage["text"] or passage["reason"], **resolution}
                change.audit("draft.passage_resolved", draft.pk, after=after)
            elif text is not None:
                field.refuse("Say what you did about it, or why it doesn't matter.")
        revise(change, draft, version)
        node.raise_errors()
        return draft


def attach_to_draft(actor: Actor, draft_id: int, version: int, upload: Upload | None) -> Draft:
    """Attaches the original file to a draft. None removes the original."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        revise(change, draft, version)
        store_original(change, draft, upload)
        return draft


def attach_to_circular(actor: Actor, circular: Circular, upload: Upload | None) -> None:
    """Attaches the original file to a published circular.

    No width depends on the file, so one person can do this.
    """
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        store_original(change, circular, upload)
