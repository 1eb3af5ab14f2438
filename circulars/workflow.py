"""Draft circulars, and changes to classes and roots, in the approval workflow."""

from contextlib import suppress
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
from circulars.models import Draft, ReferenceProposal
from circulars.originals import original_of, publish_original
from circulars.published import published_version
from circulars.publishing import record_circular
from circulars.review import review_data, unknown_classes
from core.changes import Change
from core.exceptions import Conflict
from core.exchanges import exchange_url, offered_exchanges
from core.guards import Caution
from core.models import User
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook
from core.workflow import Workflow
from widthdesk.documents.parts import NOTICES
from widthdesk.documents.read import read_document
from widthdesk.engine.class_preview import preview_class
from widthdesk.engine.draft_impact import draft_impact
from widthdesk.engine.facts import Facts
from widthdesk.engine.proposals import circular_facts, class_facts, root_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.listings import Listing, RootAssignment, overlaid, stacked

MOST_SOURCE_LINES = 3000


def _first_day(draft: Draft) -> date | None:
    """When a circular takes effect, or the earliest relief of a notice starts."""
    data = draft.data
    days = [entry.get("starts") for entry in data.get("relief", [])] if draft.chain == NOTICES else []
    with suppress(BadValue):
        return min(map(parse_date, days or [data.get("effective") or data.get("issued")]))
    return None


class DraftWorkflow(Workflow[Draft]):
    model, kind, record_type = Draft, "circular", "draft"
    noun, plural = "draft circular", "draft circulars"
    template = "circulars/desk/review.html"
    rank, in_bulk = 1, False

    def title(self, proposal: Draft) -> str:
        return str(proposal)

    def exchanges(self, proposal: Draft) -> list[str]:
        return [proposal.exchange]

    def describe(self, proposal: Draft) -> list[str]:
        day, replaces = _first_day(proposal), proposal.data.get("replaces")
        details = (day and f"From {long_date(day)}", replaces and f"Replaces {replaces}")
        return [str(proposal), *filter(None, details)]

    def starts_at(self, proposal: Draft) -> datetime | None:
        return self.rulebook(proposal).clock.start_of(day) if (day := _first_day(proposal)) else None

    def check(self, proposal: Draft, book: Rulebook, now: datetime) -> None:
        if published_version(proposal.exchange, proposal.number) != proposal.corrects:
            raise Conflict(
                f"{proposal.number} was published after this draft was written. Edit the draft first."
            )
        review_data(proposal.data).valid_document()
        if count := proposal.open_unread:
            message = f"Passages that the import did not understand: {count}. Resolve each first."
            raise BadInput({"unread": [message]})

    def facts(self, proposal: Draft, book: Rulebook, now: datetime) -> Facts:
        return circular_facts(book, read_document(proposal.data), now)

    def store(self, change: Change, proposal: Draft, book: Rulebook, facts: Facts) -> None:
        self.audit_decision(change, proposal)
        publish_original(change, proposal)
        record_circular(change, book, facts)

    def audit_decision(self, change: Change, proposal: Draft, **details: object) -> None:
        super().audit_decision(change, proposal, number=proposal.number, version=proposal.version)

    def notes(self, proposal: Draft, viewer: User) -> list[Caution]:
        return [
            Caution("draft", text) for text in [*proposal.remarks, *review_data(proposal.data).warnings()]
        ]

    def outcome(self, proposal: Draft) -> tuple[str, str]:
        if proposal.status == APPROVED:
            return f"{proposal.number} is published.", exchange_url(
                "circular", proposal.exchange, proposal.number
            )
        return super().outcome(proposal)

    def review(self, proposal: Draft, viewer: User, book: Rulebook, now: datetime) -> dict[str, Any]:
        review = review_data(proposal.data)
        document, lines = review.document, proposal.source.split("\n") if proposal.source else []
        marked = {line for each in proposal.unread for line in range(each["line"], each["last_line"] + 1)}
        context: dict[str, Any] = {
            "draft": proposal,
            "original": original_of(proposal).first(),
            "source": [(at, line, at in marked) for at, line in enumerate(lines[:MOST_SOURCE_LINES], 1)],
            "lines_left_out": max(0, len(lines) - MOST_SOURCE_LINES),
            **(document_context(document) if document else {}),
        }
        if not proposal.pending:
            return context
        context["mistakes"] = [
            (place_in_words(at, proposal.data), each) for at, each in review.mistakes.items()
        ]
        context["unknown_classes"] = unknown_classes(document) if document else []
        if document and review.baseline:
            context["comparison"] = comparison_context(review.baseline, document, new_name="This draft")
        if document and not review.mistakes:
            context["impact"] = draft_impact(book, document, self.facts(proposal, book, now), now)
            relief = ", and its relief is published with it" if document.relief else ""
            holds = f"It holds {document.when}{relief}."
            context["hint"] = holds if document.tables else "Its relief is published with it."
        return context


class ReferenceWorkflow(Workflow[ReferenceProposal]):
    model, kind, record_type = ReferenceProposal, "class", "proposal"
    noun, plural = "change to classes and roots", "changes to classes and roots"
    template = "circulars/reference/proposal.html"
    rank = 2

    def title(self, proposal: ReferenceProposal) -> str:
        return f"A change to the {proposal.subject} {proposal.symbol}"

    def describe(self, proposal: ReferenceProposal) -> list[str]:
        return [f"Proposal {proposal.pk}: {proposal.symbol} as {proposal.value}"]

    def starts_at(self, proposal: ReferenceProposal) -> datetime | None:
        return current_rulebook().clock.start_of(day) if (day := proposal.value.starts) else None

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
        symbol, value, facts = proposal.symbol, proposal.value, self.facts(proposal, book, now)
        if isinstance(value, Listing):
            listings, last_day = class_timeline(symbol), None
            before = in_words(listings) if listings else "not listed, so answered as a stock"
            after = in_words(stacked(listings, map(listing_of, facts.classes)))
        else:
            periods, last_day = root_timelines().get(symbol, []), value.through
            before, after = in_words(periods), in_words(overlaid(periods, map(assignment_of, facts.roots)))
        # Today, or the nearest day that the change speaks of.
        day = min(max(book.clock.day_of(now), value.starts or date.min), last_day or date.max)
        trial, codes = book.extended(facts), [each.code for each in offered_exchanges(book)]
        limits = [
            (f"{code}: {label}" if codes[1:] else label, old, new)
            for code in codes
            for label, old, new in preview_class(book.on(code), trial.on(code), symbol, day)
        ]
        return {
            "before": before,
            "after": after,
            "when": day,
            "rows": [(label, old, new) for label, old, new in limits if old != new],
            "same": [label for label, old, new in limits if old == new],
        }


DRAFTS, REFERENCE = DraftWorkflow(), ReferenceWorkflow()
