"""The serious warning that a draft's “previously” differs from the width on file."""

from core.guards import ReviewWarning
from widthdesk.documents.parts import Document
from widthdesk.engine.previous_widths import mismatches_in_words, mismatches_of
from widthdesk.engine.rulebook import Rulebook

PREVIOUS_DIFFERS = "previous_differs"
REMEDY = (
    "An earlier notice was probably missed: find it and enter it. If the figure is a slip, edit the draft."
)


def previous_warnings(after: Rulebook, document: Document) -> list[ReviewWarning]:
    """The warning for a draft, if it needs one. `after` is the rulebook that its approval would leave."""
    # With the draft in it, the rulebook no longer has what an earlier version of it did.
    mismatches = mismatches_of(after, document)
    if not mismatches:
        return []
    return [ReviewWarning(PREVIOUS_DIFFERS, f"{mismatches_in_words(mismatches)} {REMEDY}", serious=True)]
