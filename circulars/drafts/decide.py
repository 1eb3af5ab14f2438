"""Publishing, rejecting and cancelling drafts."""

from circulars.drafts.originals import publish_original
from circulars.drafts.review import review_data
from circulars.drafts.save import published_version
from circulars.models import Circular, Draft
from circulars.record import record_circular
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from core.refusals import Conflict
from core.shapes import Node, parse_text
from core.values import BadInput


def publish_draft(actor: Actor, draft_id: int, version: int) -> Circular:
    """Checks again under the lock, since the chain and the grants may have moved since the review."""
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        draft.mark_approved(change, version)
        if published_version(draft.number) != draft.corrects:
            raise Conflict(
                f"{draft.number} was published after this draft was written. Edit the draft first."
            )
        document = review_data(draft.data).sound_document()
        if draft.open_unread:
            raise BadInput(
                {
                    "unread": [
                        f"Passages that the import did not understand: {draft.open_unread}. "
                        "Resolve each first."
                    ]
                }
            )
        change.audit("draft.approved", draft.pk, after={"number": draft.number, "version": version})
        publish_original(change, draft)
        return record_circular(change, document)


def reject_draft(actor: Actor, draft_id: int, reason: object, version: int | None = None) -> Draft:
    require_role(actor, Role.APPROVER)
    text = _reason(reason)
    if not text:
        raise BadInput({"reason": ["This is required. Say why the draft is rejected."]})
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        draft.mark_rejected(change, text, version)
        change.audit("draft.rejected", draft.pk, after={"number": draft.number, "reason": text})
        return draft


def cancel_draft(actor: Actor, draft_id: int, reason: object = "") -> Draft:
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        draft.mark_cancelled(change, _reason(reason))
        change.audit("draft.cancelled", draft.pk, after={"number": draft.number, "reason": draft.reason})
        return draft


def _reason(value: object) -> str:
    node = Node(value, "reason")
    text = node.optional(lambda given: parse_text(given, 2000))
    node.raise_mistakes()
    return text or ""
