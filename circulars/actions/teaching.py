"""Taking back what the desk has taught."""

from django.shortcuts import get_object_or_404

from circulars.models import Draft
from circulars.models.taught import TaughtPassage
from circulars.teaching import update_pending_drafts
from core.actors import Actor, require_role, user_of
from core.changes import changing
from core.models import Role


def take_back(actor: Actor, pk: int) -> tuple[TaughtPassage, list[Draft]]:
    """Stops passing a passage over. Also gives the pending drafts that need a clerk again.

    It only makes for more review, so one person can do it. Doing it again changes nothing.
    """
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        lesson = get_object_or_404(TaughtPassage, pk=pk)
        if lesson.taken_back_at:
            return lesson, []
        lesson.taken_back_at = change.now
        lesson.taken_back_by = user_of(actor)
        lesson.save()
        change.audit("passage.taken_back", pk, before={"passage": lesson.text, "exchanges": lesson.exchanges})
        return lesson, update_pending_drafts(change)
