from typing import Any

from django import template

from circulars.document.parts import WIDTHS, Document
from lookup.drafts.impact import class_changes
from lookup.drafts.overtaking import grant_fates
from lookup.drafts.relief_impact import relief_changes
from lookup.engine.trial import grant_changes_in, with_grant_changes, with_tables
from lookup.rulebooks import current_rulebook, present
from relief.standing import withdrawal_in_words

register = template.Library()


@register.inclusion_tag("drafts/impact.html")
def draft_impact(document: Document) -> dict[str, Any]:
    """A tag, since the review page belongs to circulars, which can't import the engine."""
    before = current_rulebook()
    now = present(before)
    tables_alone, grants = with_tables(before, document, now), grant_changes_in(before, document, now)
    after = with_grant_changes(tables_alone, grants, now)
    fates, left_out = grant_fates(before, after, document, grants, now)
    return {
        "changes": class_changes(before, after, document),
        "relief_changes": relief_changes(
            tables_alone, after, [*(new for new, _ in grants.added), *grants.voided]
        ),
        "kept": [(each.grant_id, withdrawal_in_words(each)) for _, kept in grants.added for each in kept],
        "has_relief": document.chain == WIDTHS,
        "fates": fates,
        "left_out": left_out,
    }
