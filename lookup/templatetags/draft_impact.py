from typing import Any

from django import template

from circulars.document.parts import WIDTHS, Document
from lookup.drafts.impact import class_changes
from lookup.drafts.overtaking import grant_fates
from lookup.engine.trial import with_circular
from lookup.rulebooks import current_rulebook, present

register = template.Library()


@register.inclusion_tag("drafts/impact.html")
def draft_impact(document: Document) -> dict[str, Any]:
    """A tag, since the review page belongs to circulars, which can't import the engine."""
    before = current_rulebook()
    after = with_circular(before, document, present(before))
    fates, left_out = grant_fates(before, after, document)
    return {
        "changes": class_changes(before, after, document),
        "has_relief": document.chain == WIDTHS,
        "fates": fates,
        "left_out": left_out,
    }
