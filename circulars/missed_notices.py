"""The serious warning that a draft's “previously” differs from the width on file."""

from circulars.models import Draft
from circulars.turns import awaited_changes, waiting_in_words
from core.guards import ReviewWarning
from relief.models.change_log import change_log
from relief.supposing import SupposedRules
from widthdesk.engine.facts import Facts
from widthdesk.engine.previous_widths import Mismatch, mismatches_in_words, mismatches_of
from widthdesk.engine.rulebook import Rulebook

PREVIOUS_DIFFERS = "previous_differs"
REMEDY = (
    "An earlier notice was probably missed: find it and enter it. If the figure is a slip, edit the draft."
)


def previous_warnings(mismatches: list[Mismatch]) -> list[ReviewWarning]:
    """The warning for a draft, if it needs one."""
    if not mismatches:
        return []
    return [ReviewWarning(PREVIOUS_DIFFERS, f"{mismatches_in_words(mismatches)} {REMEDY}", serious=True)]


def previous_warnings_out_of_turn(draft: Draft, book: Rulebook, facts: Facts) -> list[ReviewWarning]:
    """The warnings for a draft that may be approved before earlier ones.

    No notice was missed if the one that gives the previous width is only pending.
    """
    document = facts.circulars[0].document
    mismatches = mismatches_of(book.extended(facts), document)
    awaited = awaited_changes(draft, document, {each.symbol for each in mismatches}) if mismatches else {}
    if not awaited:
        return previous_warnings(mismatches)
    rules = SupposedRules(book, change_log(book))
    for notice in [*awaited.values(), document]:
        rules = rules.extended(rules.facts_of(notice))
    in_turn = {(each.exchange, each.symbol) for each in mismatches_of(rules.book, document)}
    lasting = [each for each in mismatches if (each.exchange, each.symbol) in in_turn]
    if lasting == mismatches:
        return previous_warnings(mismatches)
    message = waiting_in_words(list(awaited), "until then, its “previously” is not the width on file")
    return [ReviewWarning("out_of_turn", message, serious=True), *previous_warnings(lasting)]
