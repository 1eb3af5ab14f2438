"""What bars a draft, what it would do, and its serious warnings. The other pending drafts play no part."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from circulars.corrections import correction_warnings, versions_of
from circulars.list_changes import changes_list, draft_changes, list_headline, period_warnings
from circulars.models import Arrival, Draft
from circulars.page_words import mistakes_in_words
from circulars.review import Review
from circulars.teaching import teaching_warnings
from circulars.turns import arrivals_of
from core.exceptions import Conflict
from core.guards import Assessment, ReviewWarning, assess
from relief.warnings import about_all, about_restoring
from widthdesk.documents.parts import Document
from widthdesk.engine.facts import Facts
from widthdesk.engine.headline import NO_CHANGE
from widthdesk.engine.no_effect import why_no_change
from widthdesk.engine.notice_comparison import Known, compare_notice
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput

SENDER_FAILED = "sender_failed"


def check_draft(draft: Draft, review: Review, book: Rulebook) -> None:
    """Raises BadInput or Conflict if a draft can't be approved under these rules."""
    if len(versions_of(draft.number, book)) != (draft.corrects or 0):
        raise Conflict(f"{draft.number} was published after this draft was written. Edit the draft first.")
    if review.mistakes:
        raise BadInput(mistakes_in_words(review.mistakes, draft.data))
    if draft.open_unread:
        message = f"Passages that the import did not understand: {draft.open_unread}. Resolve each first."
        raise BadInput({"unread": [message]})


def assess_draft(draft: Draft, book: Rulebook, facts: Facts, now: datetime) -> Assessment:
    """The headline and the warnings of a draft that would add these facts, but for those of “previously”."""
    document = facts.circulars[0].document
    after = book.extended(facts)
    warnings = [
        *sender_warnings(draft),
        *correction_warnings(document, book),
        *about_all(_bare_lists(document), book),
        *about_restoring(book, facts),
        *teaching_warnings(draft),
    ]
    is_list = changes_list(document)
    printed = {term for relief in document.relief for term in relief.terms} if is_list else None
    assessment = assess(book, facts, now, new_terms=printed).plus(*warnings)
    if is_list and document.is_full_list:
        assessment = assessment.plus(*period_warnings(document, after))
    if is_list and not draft.corrects:
        # Against a list that would lapse, every class of a rollover widens, which says nothing.
        return assessment._replace(headline=_list_headline(document, book, after))
    if assessment.headline == NO_CHANGE:
        return assessment._replace(headline=f"{NO_CHANGE} {why_no_change(book, after, facts)}")
    return assessment


def _bare_lists(document: Document) -> Iterator[Sequence[str]]:
    """Each list of classes, less those but ALL that have a company's name, and so are surely no words."""
    yield document.removed
    for relief in document.relief:
        yield [each.symbol for each in relief.classes if each.symbol == "ALL" or not each.name]
        yield relief.except_classes
    for table in document.tables.values():
        for column in table.columns:
            yield [member.symbol for member in column.classes]


def _list_headline(document: Document, before: Rulebook, after: Rulebook) -> str:
    """What a new list notice does. A change counts only the classes that it names, which is far quicker."""
    comparisons = compare_notice(document, Known(after), Known(before), only_named=True)
    if not (document.is_full_list or all(each.changes for each in comparisons)):
        # With nothing counted, it would seem that the list is empty.
        comparisons = draft_changes(document, before, after)
    return list_headline(document, comparisons)


def sender_warnings(draft: Draft) -> Iterator[ReviewWarning]:
    """A warning if a mail that made or rewrote a draft failed the mail server's check, or had none."""
    arrivals = [each for each in arrivals_of(draft) if each.raised_work]
    checks = {each.sender_check for each in arrivals if each.sender or each.via == Arrival.Via.MAILBOX}
    if Arrival.Check.FAILED in checks:
        message = (
            "The mail failed the mail server's check of its sender, so it may be forged. "
            "Compare it with the notice on the exchange's own site."
        )
        yield ReviewWarning(SENDER_FAILED, message, serious=True)
    elif checks - {Arrival.Check.PASSED}:
        yield ReviewWarning("sender_unchecked", "No mail server vouched for its sender, which can be forged.")
