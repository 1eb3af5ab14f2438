"""Relief requests in the approval workflow."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from core.actors import Actor
from core.changes import Change
from core.exceptions import Conflict
from core.exchanges import on_exchanges
from core.guards import Assessment, ReviewWarning
from core.models import Role, User
from core.models.proposals import PENDING
from core.rulebooks import current_calendar, current_rulebook
from core.workflow import Workflow
from relief.amendments import live_renewal, why_not_amend, why_not_approve
from relief.grants import record_relief
from relief.models import ReliefRequest
from relief.previews import preview_request
from relief.rows import RequestRow
from relief.standing import remaining_classes
from relief.story import story_of
from relief.warnings import assess_request
from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.text import classes_in_words


class ReliefWorkflow(Workflow[ReliefRequest]):
    """Decides requests for relief. Approval stores the grant, and ends any that it amends."""

    model = ReliefRequest
    kind = "relief"
    record_type = "relief"
    noun = "relief request"
    plural = "relief requests"
    template = "relief/record.html"
    role = Role.REQUESTER
    rank = 0

    def visible_to(self, actor: Actor) -> QuerySet[ReliefRequest]:
        return ReliefRequest.objects.visible_to(actor)

    def title(self, proposal: ReliefRequest) -> str:
        return f"Relief {proposal.pk} for {proposal.scope}{on_exchanges(proposal.exchanges)}"

    def label(self, proposal: ReliefRequest) -> str:
        if proposal.amends_id:
            return f"Amends relief {proposal.amends_id}"
        return f"Renews relief {proposal.renews_id}" if proposal.renews_id else ""

    def exchanges(self, proposal: ReliefRequest) -> list[str]:
        return proposal.exchanges

    def describe(self, proposal: ReliefRequest, scope: str = "") -> list[str]:
        """The request in a few lines, for mail. `scope` stands in for its classes if some are withdrawn."""
        scope = scope or classes_in_words(proposal.classes, proposal.except_classes, 50)
        start = proposal.clock.long_moment(proposal.start) if proposal.start else "approval"
        return [
            f"Relief {proposal.pk}: {scope}{on_exchanges(proposal.exchanges)}",
            *map(str, proposal.parsed_terms),
            f"From {start} {current_calendar().describe(proposal.parsed_through)}",
        ]

    def starts_at(self, proposal: ReliefRequest) -> datetime | None:
        return proposal.start

    def check(self, proposal: ReliefRequest, book: Rulebook, now: datetime) -> None:
        obstacle = why_not_approve(proposal, book, now)
        if obstacle:
            raise Conflict(obstacle)

    def facts(self, proposal: ReliefRequest, book: Rulebook, now: datetime) -> Facts:
        return proposal.facts(book, now)

    def store(self, change: Change, proposal: ReliefRequest, book: Rulebook, facts: Facts) -> None:
        record_relief(change, book, facts, proposal)
        old = proposal.amends
        if old:
            _update_pending_renewal(change, proposal, book)
            if old.created_by != proposal.created_by:
                self.mail_writers(change, old, f"replaced by relief {proposal.pk}")

    def assess(self, proposal: ReliefRequest, book: Rulebook, now: datetime) -> Assessment:
        return assess_request(proposal, book, proposal.facts(book, now), now)

    def notes(self, proposal: ReliefRequest, viewer: User) -> list[ReviewWarning]:
        return preview_request(viewer, proposal).cautions

    def audit_decision(self, change: Change, proposal: ReliefRequest, **details: object) -> None:
        super().audit_decision(change, proposal, classes=proposal.scope)

    def outcome(self, proposal: ReliefRequest) -> tuple[str, str]:
        return f"Relief {proposal.pk} is {proposal.status}.", proposal.get_absolute_url()

    def review(self, proposal: ReliefRequest, viewer: User, book: Rulebook, now: datetime) -> dict[str, Any]:
        context = record_context(proposal, book, now)
        if proposal.pending or (proposal.granted and not context["row"].void):
            context["preview"] = preview_request(viewer, proposal)
        if proposal.granted or proposal.origin_id:
            context["story"] = story_of(proposal, self.visible_to(viewer), book.calendar)
        if proposal.amends and not proposal.granted:
            context["amends_still"] = not why_not_amend(proposal.amends, book, now)
        if proposal.granted:
            context |= {
                "amendable": not why_not_amend(proposal, book, now),
                "amendments": self.visible_to(viewer).filter(amends=proposal, status=PENDING),
            }
        return context


def _update_pending_renewal(change: Change, amendment: ReliefRequest, book: Rulebook) -> None:
    """Makes a renewal that waits show the classes and terms that it now stands for."""
    renewal = live_renewal(amendment)
    if renewal is None or not renewal.pending or renewal.own_terms:
        return
    before = renewal.as_input()
    approval = renewal.approval(book, change.now)
    classes = [each for each in remaining_classes(amendment, current_rulebook()) if not approval.drops(each)]
    if not (classes or amendment.all_classes):
        return
    renewal.classes = classes
    renewal.all_classes = amendment.all_classes
    renewal.except_classes = (
        sorted({*amendment.except_classes, *approval.dropped}) if amendment.all_classes else []
    )
    renewal.terms = amendment.terms
    renewal.exchanges = amendment.exchanges
    if not why_not_approve(renewal, current_rulebook(), change.now):
        # Or a class that it has just lost would count as left out on purpose.
        renewal.seen_revision = change.revision
    renewal.save()
    change.audit("relief.followed_an_amendment", renewal.pk, before, renewal.as_input())


def record_context(relief: ReliefRequest, book: Rulebook, now: datetime) -> dict[str, Any]:
    """What every page about one relief shows. `book` is its first exchange's."""
    context = {"relief": relief, "row": RequestRow(relief, book, now), "several": len(book.exchanges) > 1}
    if relief.granted:
        document = published_in(book, book.grants_by_id[relief.pk], NEVER)
        if document:
            context |= {"document": document, "citation": citation(document, book)}
    return context


RELIEF = ReliefWorkflow()
