"""The serious warning that a draft's “previously” differs from the width on file."""

from core.guards import ReviewWarning
from widthdesk.engine.facts import Facts
from widthdesk.engine.previous_widths import mismatches_in_words, mismatches_of
from widthdesk.engine.rulebook import Rulebook

PREVIOUS_DIFFERS = "previous_differs"
REMEDY = (
    "An earlier notice was probably missed: find it and enter it. If the figure is a slip, edit the draft."
)


def previous_warnings(book: Rulebook, facts: Facts) -> list[ReviewWarning]:
    """The warning for a draft whose approval would add these facts, if it needs one."""
    document = facts.circulars[0].document
    if not any(entry.previous for entry in document.relief):
        return []
    # With the draft in it, the rulebook no longer has what an earlier version of it did.
    mismatches = mismatches_of(book.extended(facts), document)
    if not mismatches:
        return []
    return [ReviewWarning(PREVIOUS_DIFFERS, f"{mismatches_in_words(mismatches)} {REMEDY}", serious=True)]
