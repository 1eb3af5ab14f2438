"""Draft circulars, and changes to classes and roots, in the approval workflow."""

from datetime import date, datetime
from typing import Any

from circulars.directory import (
    check_root,
    class_timeline,
    in_words,
    record_classes,
    record_root,
    root_timelines,
)
from circulars.facts import assignment_of, listing_of
from circulars.layout import comparison_context, document_context, place_in_words
from circulars.list_changes import changes_list, draft_changes, list_headline, period_warnings
from circulars.missed_notices import previous_warnings
from circulars.models import Draft, ReferenceProposal
from circulars.originals import original_of, publish_original
from circulars.published import published_version
from circulars.publishing import record_circular
from circulars.review import Review, review_data, unknown_classes
from core.changes import Change
from core.exceptions import Conflict
from core.exchanges import exchange_url, offered_exchanges
from core.guards import Assessment, ReviewWarning, assess
from core.models import User
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook, present
from core.workflow import Workflow
from relief.models.change_log import change_log
from relief.warnings import about_restoring
from widthdesk.documents.parts import FULL_LISTS, NOTICES, Document
from widthdesk.documents.read import read_document
from widthdesk.engine.class_preview import ClassPreviewRow, preview_class
from widthdesk.engine.draft_impact import draft_impact
from widthdesk.engine.facts import Facts
from widthdesk.engine.list_comparison import ListComparison
from widthdesk.engine.proposals import class_facts, root_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.listings import Listing, RootAssignment, overlaid, stacked

MOST_SOURCE_LINES = 3000


def _first_day(draft: Draft) -> date | None:
    """When a circular takes effect, or the earliest relief of a notice starts."""
    data = draft.data
    effective = data.get("effective") or data.get("issued")
    days = []
    if draft.chain == NOTICES:
        days = [entry.get("starts") or effective for entry in data.get("relief", [])]
    if not days or data.get("list") in FULL_LISTS or data.get("removed"):
        days.append(effective)
    try:
        return min(parse_date(day) for day in days)
    except BadValue:
        return None


def _source_context(draft: Draft) -> dict[str, Any]:
    """The imported text by line: its number, its text, and whether the import failed to understand it."""
    lines = draft.source.split("\n") if draft.source else []
    unread: set[int] = set()
    for passage in draft.unread:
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
    in_bulk = False

    def title(self, proposal: Draft) -> str:
        return str(proposal)

    def exchanges(self, proposal: Draft) -> list[str]:
        return [proposal.exchange]

    def describe(self, proposal: Draft) -> list[str]:
        lines = [str(proposal)]
        day = _first_day(proposal)
        if proposal.follows_list:
            lines.append("It names no first day, and follows the running list")
        elif day:
            lines.append(f"From {long_date(day)}")
        if proposal.data.get("replaces"):
            lines.append(f"Replaces {proposal.data['replaces']}")
        return lines

    def starts_at(self, proposal: Draft) -> datetime | None:
        day = _first_day(proposal)
        return self.rulebook(proposal).clock.start_of(day) if day else None

    def check(self, proposal: Draft, book: Rulebook, now: datetime) -> None:
        if published_version(proposal.exchange, proposal.number) != proposal.corrects:
            raise Conflict(
                f"{proposal.number} was published after this draft was written. Edit the draft first."
            )
        review_data(proposal.data).valid_document()
        count = proposal.open_unread
        if count:
            message = f"Passages that the import did not understand: {count}. Resolve each first."
            raise BadInput({"unread": [message]})

    def facts(self, proposal: Draft, book: Rulebook, now: datetime) -> Facts:
        return circular_facts(book, change_log(book), read_document(proposal.data), now)

    def assess(self, proposal: Draft, book: Rulebook, now: datetime) -> Assessment:
        document = read_document(proposal.data)
        facts = self.facts(proposal, book, now)
        after = book.extended(facts)
        serious = [*previous_warnings(after, document), *about_restoring(book, facts)]
        if not changes_list(document):
            return assess(book, facts, now).plus(*serious)
        printed = {term for relief in document.relief for term in relief.terms}
        assessment = assess(book, facts, now, new_terms=printed).plus(*serious)
        if document.is_full_list:
            assessment = assessment.plus(*period_warnings(document, after))
        if proposal.corrects:
            return assessment
        # Against a list that would lapse, every class of a rollover widens, which says nothing.
        return assessment._replace(headline=list_headline(document, draft_changes(document, book, after)))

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
        record_circular(change, book, facts)

    def audit_decision(self, change: Change, proposal: Draft, **details: object) -> None:
        super().audit_decision(change, proposal, number=proposal.number, version=proposal.version)

    def notes(self, proposal: Draft, viewer: User) -> list[ReviewWarning]:
        texts = [*proposal.remarks, *review_data(proposal.data).warnings()]
        return [ReviewWarning("draft", text) for text in texts]

    def outcome(self, proposal: Draft) -> tuple[str, str]:
        if proposal.status == APPROVED:
            url = exchange_url("circular", proposal.exchange, proposal.number)
            return f"{proposal.number} is published.", url
        return super().outcome(proposal)

    def review(self, proposal: Draft, viewer: User, book: Rulebook, now: datetime) -> dict[str, Any]:
        review = review_data(proposal.data)
        document = review.document
        context = {"draft": proposal, "original": original_of(proposal).first(), **_source_context(proposal)}
        if document:
            context |= document_context(document)
        if not proposal.pending:
            return context
        context["mistakes"] = [
            (place_in_words(path, proposal.data), messages) for path, messages in review.mistakes.items()
        ]
        context["unknown_classes"] = unknown_classes(document) if document and not document.retracted else []
        context["list_changes"] = self.list_changes(proposal, review)
        if document and review.baseline:
            context["comparison"] = comparison_context(review.baseline, document, new_name="This draft")
        if document and not review.mistakes:
            context["impact"] = draft_impact(book, document, self.facts(proposal, book, now), now)
            context["hint"] = _approval_hint(document)
        return context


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
