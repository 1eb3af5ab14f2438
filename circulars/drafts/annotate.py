"""Changes to a draft that leave its figures alone. They count as edits all the same."""

from circulars.drafts.originals import Upload, store_original
from circulars.drafts.save import revise
from circulars.models import Draft
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from core.shapes import Node, parse_text


def resolve_unread(actor: Actor, draft_id: int, version: int, resolutions: dict[int, object]) -> Draft:
    """Records, by each passage's place in the list, what a person did about it. Raises BadInput."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        node = Node({str(index): text for index, text in resolutions.items()}, "resolutions")
        if not resolutions:
            node.refuse("Say what you did about at least one passage.")
        for index in resolutions:
            text = node[str(index)].required(lambda value: parse_text(value, 500))
            if not 0 <= index < len(draft.unread):
                node[str(index)].refuse(
                    f"There is no such passage. The draft has {len(draft.unread)}, from 0."
                )
            elif text:
                draft.unread[index] |= {"resolution": text, "resolved_by": str(actor)}
                passage = draft.unread[index]["text"] or draft.unread[index]["reason"]
                change.audit(
                    "draft.passage_resolved", draft.pk, after={"passage": passage, "resolution": text}
                )
            elif text is not None:
                node[str(index)].refuse("Say what you did about it, or why it doesn't matter.")
        revise(change, draft, version)
        node.raise_mistakes()
        return draft


def attach_to_draft(actor: Actor, draft_id: int, version: int, upload: Upload | None) -> Draft:
    """None removes the original."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        draft = Draft.objects.get(pk=draft_id)
        revise(change, draft, version)
        store_original(change, draft, upload)
        return draft


def attach_to_circular(actor: Actor, number: str, upload: Upload | None) -> None:
    """No width depends on the file, so one person can do this."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        store_original(change, number, upload)
