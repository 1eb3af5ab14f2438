"""Assesses each pending draft against the rules as the ones before it would leave them.

This is for showing only. Approval checks again, against what is really published.
"""

from collections.abc import Collection
from datetime import datetime, timedelta
from threading import Lock
from typing import NamedTuple

from circulars.assessing import assess_draft, check_draft
from circulars.missed_notices import previous_warnings
from circulars.models import Draft
from circulars.review import review_data
from circulars.turns import pending_drafts, turn_of
from core.exceptions import Conflict, in_a_sentence
from core.guards import Assessment
from core.rulebooks import current_rulebook, present
from core.workflow import NOT_ASSESSED, Workflow
from relief.models.change_log import change_log
from relief.supposing import SupposedRules
from widthdesk.engine.facts import Facts
from widthdesk.engine.previous_widths import mismatches_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput

# A draft that starts earlier than this is backdated all day, so its assessment lasts the day.
LONG_AGO = timedelta(days=7)


class InTurn(NamedTuple):
    """A draft as it would fare in its turn. This holds for as long as its `key`, and the earlier ones, do."""

    draft_id: int
    key: object
    obstacle: str
    assessment: Assessment
    # What it adds to the rules for those after it.
    facts: Facts


_assessing = Lock()
# The latest results, in turn. Every open inbox asks again at each change, and a backlog takes seconds.
_held: list[InTurn] = []


def assess_in_turn(workflow: Workflow[Draft], ids: Collection[int]) -> list[InTurn]:
    """The pending drafts, as far as the last that has one of these ids."""
    global _held
    drafts = [each.draft for each in pending_drafts()]
    while drafts and drafts[-1].pk not in ids:
        drafts.pop()
    book = current_rulebook()
    now = present(book)
    with _assessing:
        results = []
        for draft, held in zip(drafts, _held, strict=False):
            if held.key != _key(draft, book, now):
                break
            results.append(held)
        if len(results) == len(drafts):
            return results
        rules = rules_after(book, results)
        for draft in drafts[len(results) :]:
            obstacle, assessment, facts = NOT_ASSESSED, Assessment("", []), Facts()
            with workflow.containing_faults(draft), rules.in_force():
                obstacle, assessment, facts = _assess(draft, rules, now)
                rules = rules.extended(facts)
            results.append(InTurn(draft.pk, _key(draft, book, now), obstacle, assessment, facts))
        _held = results
        return results


def rules_after(book: Rulebook, results: list[InTurn]) -> SupposedRules:
    """The rules as these drafts would leave them."""
    facts = sum((each.facts for each in results), Facts())
    return SupposedRules(book, change_log(book)).extended(facts)


def _key(draft: Draft, book: Rulebook, now: datetime) -> object:
    """All that a draft's result depends on, apart from the drafts before it."""
    is_old = turn_of(draft, book.calendar).first_trading_day < now.date() - LONG_AGO
    when = now.date() if is_old else now.replace(second=0, microsecond=0)
    return draft.pk, draft.created_at, draft.version, book.recorded_at, when


def _assess(draft: Draft, rules: SupposedRules, now: datetime) -> tuple[str, Assessment, Facts]:
    """A draft's obstacle, assessment and facts. A passage to resolve bars it, but its facts still count."""
    book = rules.book.on(draft.exchange)
    review = review_data(draft.data)
    facts = Facts() if review.mistakes else rules.facts_of(review.valid_document())
    try:
        check_draft(draft, review, book)
    except (BadInput, Conflict) as error:
        return in_a_sentence(error), Assessment("", []), facts
    # With the draft in it, the rulebook no longer has what an earlier version of it did.
    mismatches = mismatches_of(book.extended(facts), review.valid_document())
    return "", assess_draft(draft, book, facts, now).plus(*previous_warnings(mismatches)), facts
