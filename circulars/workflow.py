"""Draft circulars, and changes to classes and roots, in the approval workflow."""

from collections.abc import Collection
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from circulars.assessing import SENDER_FAILED, assess_draft, check_draft
from circulars.backlog import assess_in_turn, rules_after
from circulars.directory import (
    check_root,
    class_timeline,
    in_words,
    record_classes,
    record_root,
    root_timelines,
)
from circulars.facts import assignment_of, listing_of
from circulars.layout import comparison_context, document_context
from circulars.list_changes import changes_list, draft_changes
from circulars.missed_notices import PREVIOUS_DIFFERS, previous_warnings_out_of_turn
from circulars.models import Draft, ReferenceProposal
from circulars.originals import original_of, publish_original
from circulars.page_words import mistakes_in_words, remark_in_words
from circulars.publishing import record_circular
from circulars.review import Review, review_data, unknown_classes
from circulars.teaching import TEACHES, is_teachable, learn_from, to_teach
from circulars.turns import (
    Turn,
    arrivals_of,
    awaited_list,
    first_day,
    turn_of,
    waiting_in_words,
    with_arrivals,
)
from core.actors import Actor
from core.changes import Change
from core.exchanges import exchange_url, offered_exchanges
from core.guards import BACKDATED, Assessment, ReviewWarning
from core.models import User
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook, present
from core.workflow import Workflow
from relief.models.change_log import change_log
from widthdesk.documents.parts import NOTICES, Document
from widthdesk.documents.read import read_document
from widthdesk.engine.class_preview import ClassPreviewRow, preview_class
from widthdesk.engine.draft_impact import draft_impact
from widthdesk.engine.facts import Facts
from widthdesk.engine.list_comparison import ListComparison
from widthdesk.engine.proposals import class_facts, root_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.dates import long_date
from widthdesk.values.listings import Listing, RootAssignment, overlaid, stacked
from widthdesk.values.text import classes_in_words, some_of

MOST_SOURCE_LINES = 3000
MOST_ENTRIES, MOST_CLASSES = 4, 8
TAKES_ITS_END = "it states no end, and takes the list's"


def _entries_in_words(draft: Draft) -> list[str]:
    """A notice's first few entries, each with its classes and amounts. Empty if it can't be read."""
    if draft.chain != NOTICES:
        return []
    try:
        document = read_document(draft.data)
    except BadInput:
        return []
    lines = []
    for relief in document.relief:
        amounts = ", ".join(dict.fromkeys(term.amount for term in relief.terms)) or "no figure"
        symbols = [each.symbol for each in relief.classes]
        lines.append(f"{classes_in_words(symbols, relief.except_classes, MOST_CLASSES)}: {amounts}")
    if document.removed:
        lines.insert(0, f"Removes {some_of(list(document.removed), MOST_CLASSES)}")
    if len(lines) > MOST_ENTRIES:
        lines[MOST_ENTRIES:] = [f"and {len(lines) - MOST_ENTRIES:,} more"]
    return lines


def _source_context(draft: Draft) -> dict[str, Any]:
    """The imported text by line: its number, its text, and whether the import left it out."""
    lines = draft.source.split("\n") if draft.source else []
    unread: set[int] = set()
    for passage in draft.unread + draft.passed_over:
        unread.update(range(passage["line"], passage["last_line"] + 1))
    shown = enumerate(lines[:MOST_SOURCE_LINES], 1)
    return {
        "source": [(number, line, number in unread) for number, line in shown],
        "lines_left_out": max(0, len(lines) - MOST_SOURCE_LINES),
    }


def _approval_hint(document: Document) -> str:
    if document.list_action:
        return "The list changes from the notice's first day."
    if not document.tables:
        return "Its relief is published with it."
    if document.relief:
        return f"It holds {document.when}, and its relief is published with it."
    return f"It holds {document.when}."


class DraftWorkflow(Workflow[Draft]):
    """Approval publishes a draft as a circular or a notice, with its relief."""

    model = Draft
    kind = "circular"
    record_type = "draft"
    noun = "draft circular"
    plural = "draft circulars"
    template = "circulars/desk/review.html"
    rank = 1
    acknowledged_in_bulk = (
        BACKDATED,
        "narrows",
        "unusual_size",
        "unusual_length",
        "restores",
        PREVIOUS_DIFFERS,
        TEACHES,
    )
    always_acknowledged = (SENDER_FAILED, TEACHES)

    def visible_to(self, actor: Actor) -> QuerySet[Draft]:
        return with_arrivals(super().visible_to(actor))

    def title(self, proposal: Draft) -> str:
        return str(proposal)

    def exchanges(self, proposal: Draft) -> list[str]:
        return [proposal.exchange]

    def describe(self, proposal: Draft) -> list[str]:
        lines = [str(proposal)]
        day = first_day(proposal)
        if proposal.follows_list:
            lines.append("It names no first day, and follows the running list")
        elif day:
            lines.append(f"From {long_date(day)}")
        if proposal.data.get("replaces"):
            lines.append(f"Replaces {proposal.data['replaces']}")
        return lines + _entries_in_words(proposal)

    def starts_at(self, proposal: Draft) -> datetime | None:
        day = first_day(proposal)
        return self.rulebook(proposal).clock.start_of(day) if day else None

    def turn(self, proposal: Draft) -> Turn:
        return turn_of(proposal, self.rulebook(proposal).calendar)

    def assessments_in_turn(self, ids: Collection[int]) -> dict[int, tuple[str, Assessment]]:
        return {each.draft_id: (each.obstacle, each.assessment) for each in assess_in_turn(self, ids)}

    def check(self, proposal: Draft, book: Rulebook, now: datetime) -> None:
        review = review_data(proposal.data)
        awaited = awaited_list(proposal, review)
        if awaited:
            raise BadInput({path: [waiting_in_words(awaited, TAKES_ITS_END)] for path in review.mistakes})
        check_draft(proposal, review, book)

    def facts(self, proposal: Draft, book: Rulebook, now: datetime) -> Facts:
        return circular_facts(book, change_log(book), read_document(proposal.data), now)

    def assess(self, proposal: Draft, book: Rulebook, now: datetime) -> Assessment:
        facts = self.facts(proposal, book, now)
        warnings = previous_warnings_out_of_turn(proposal, book, facts)
        return assess_draft(proposal, book, facts, now).plus(*warnings)

    def list_changes(self, proposal: Draft, review: Review) -> list[ListComparison]:
        """What a pending draft with no mistakes would do to the list."""
        document = review.document
        if not (proposal.pending and document and changes_list(document)) or review.mistakes:
            return []
        return draft_changes(document, self.rulebook(proposal), self.rulebook_after(proposal))

    def rulebook_after(self, proposal: Draft) -> Rulebook:
        """The rules as they would be if a draft with no mistakes were approved now."""
        book = self.rulebook(proposal)
        return book.extended(self.facts(proposal, book, present(book)))

    def store(self, change: Change, proposal: Draft, book: Rulebook, facts: Facts) -> None:
        self.audit_decision(change, proposal)
        publish_original(change, proposal)
        learn_from(change, proposal)
        record_circular(change, book, facts)

    def audit_decision(self, change: Change, proposal: Draft, **details: object) -> None:
        super().audit_decision(change, proposal, number=proposal.number, version=proposal.version)

    def notes(self, proposal: Draft, viewer: User) -> list[ReviewWarning]:
        texts = [*proposal.remarks, *review_data(proposal.data).warnings()]
        return [ReviewWarning("draft", remark_in_words(text)) for text in texts]

    def outcome(self, proposal: Draft) -> tuple[str, str]:
        if proposal.status == APPROVED:
            url = exchange_url("circular", proposal.exchange, proposal.number)
            return f"{proposal.number} is published.", url
        return super().outcome(proposal)

    def review(self, proposal: Draft, viewer: User, book: Rulebook, now: datetime) -> dict[str, Any]:
        review = review_data(proposal.data)
        document = review.document
        context = {"draft": proposal, "original": original_of(proposal).first(), **_source_context(proposal)}
        context["passages"] = [(passage, is_teachable(passage)) for passage in proposal.unread]
        context["teaches"] = bool(to_teach(proposal))
        context["arrivals"] = arrivals_of(proposal)
        if document:
            context |= document_context(document)
        if not proposal.pending:
            return context
        context["mistakes"] = list(mistakes_in_words(review.mistakes, proposal.data).values())
        context["unknown_classes"] = unknown_classes(document) if document and not document.retracted else []
        context["list_changes"] = self.list_changes(proposal, review)
        awaited = awaited_list(proposal, review)
        if awaited:
            context |= {"awaited": awaited, "mistakes": [], **self._review_in_turn(proposal, viewer, book)}
        if document and review.baseline:
            context["comparison"] = comparison_context(review.baseline, document, new_name="This draft")
        if document and not review.mistakes:
            context["impact"] = draft_impact(book, document, self.facts(proposal, book, now), now)
            context["hint"] = _approval_hint(document)
        return context

    def _review_in_turn(self, proposal: Draft, viewer: User, book: Rulebook) -> dict[str, Any]:
        """What a draft that waits for its list would do, once the drafts before it are published."""
        results = assess_in_turn(self, [proposal.pk])
        if not results:
            # It has just been decided.
            return {}
        with rules_after(book, results[:-1]).in_force():
            return {
                "assessment": results[-1].assessment.plus(*self.notes(proposal, viewer)),
                "list_changes": self.list_changes(proposal, review_data(proposal.data)),
            }


class ReferenceWorkflow(Workflow[ReferenceProposal]):
    """Approval changes a class's kind or group, or the class that a root belongs to."""

    model = ReferenceProposal
    kind = "class"
    record_type = "proposal"
    noun = "change to classes and roots"
    plural = "changes to classes and roots"
    template = "circulars/reference/proposal.html"
    rank = 2

    def title(self, proposal: ReferenceProposal) -> str:
        return f"A change to the {proposal.subject} {proposal.symbol}"

    def describe(self, proposal: ReferenceProposal) -> list[str]:
        return [f"Proposal {proposal.pk}: {proposal.symbol} as {proposal.value}"]

    def starts_at(self, proposal: ReferenceProposal) -> datetime | None:
        day = proposal.value.starts
        return current_rulebook().clock.start_of(day) if day else None

    def check(self, proposal: ReferenceProposal, book: Rulebook, now: datetime) -> None:
        if isinstance(proposal.value, RootAssignment):
            check_root(proposal.symbol, proposal.value)

    def facts(self, proposal: ReferenceProposal, book: Rulebook, now: datetime) -> Facts:
        if isinstance(proposal.value, Listing):
            return class_facts(book, proposal.symbol, proposal.value, now)
        return root_facts(proposal.symbol, proposal.value, now)

    def store(self, change: Change, proposal: ReferenceProposal, book: Rulebook, facts: Facts) -> None:
        self.audit_decision(change, proposal)
        if facts.classes:
            record_classes(change, {proposal.symbol: list(map(listing_of, facts.classes))}, proposal.pk)
        else:
            record_root(change, proposal.symbol, list(map(assignment_of, facts.roots)), proposal.pk)

    def outcome(self, proposal: ReferenceProposal) -> tuple[str, str]:
        effect = " Lookups use it from now on." if proposal.status == APPROVED else ""
        return f"{proposal.status.capitalize()}.{effect}", proposal.get_absolute_url()

    def review(
        self, proposal: ReferenceProposal, viewer: User, book: Rulebook, now: datetime
    ) -> dict[str, Any]:
        if not proposal.pending:
            return {}
        symbol, value = proposal.symbol, proposal.value
        facts = self.facts(proposal, book, now)
        # The limits are shown for today, or for the nearest day that the change speaks of.
        day = max(book.clock.day_of(now), value.starts or date.min)
        if isinstance(value, Listing):
            listings = class_timeline(symbol)
            before = in_words(listings) if listings else "not listed, so answered as a stock"
            after = in_words(stacked(listings, map(listing_of, facts.classes)))
        else:
            periods = root_timelines().get(symbol, [])
            before = in_words(periods)
            after = in_words(overlaid(periods, map(assignment_of, facts.roots)))
            day = min(day, value.through or date.max)
        rows = _limit_rows(book, book.extended(facts), symbol, day)
        return {
            "before": before,
            "after": after,
            "when": day,
            "rows": [row for row in rows if row.before != row.after],
            "same": [row.label for row in rows if row.before == row.after],
        }


def _limit_rows(before: Rulebook, after: Rulebook, symbol: str, day: date) -> list[ClassPreviewRow]:
    """A symbol's limits on every exchange. Where there are several, each label names its exchange."""
    codes = [each.code for each in offered_exchanges(before)]
    rows = []
    for code in codes:
        prefix = f"{code}: " if len(codes) > 1 else ""
        for row in preview_class(before.on(code), after.on(code), symbol, day):
            rows.append(row._replace(label=prefix + row.label))
    return rows


DRAFTS = DraftWorkflow()
REFERENCE = ReferenceWorkflow()
