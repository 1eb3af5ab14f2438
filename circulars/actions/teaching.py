"""Taking back what the desk has taught."""

from django.shortcuts import get_object_or_404

from circulars.models import Draft, TaughtPassage
from circulars.teaching import update_pending_drafts
from core.actors import Actor, require_role, user_of
from core.changes import changing
from core.models import Role


def take_back(actor: Actor, pk: int, reason: str = "") -> tuple[TaughtPassage, list[Draft]]:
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
        after = {"passage": lesson.text, "exchanges": lesson.exchanges, "reason": reason}
        change.audit("passage.taken_back", pk, after=after)
        return lesson, update_pending_drafts(change)
