"""All that awaits a second person, of every kind."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet

from core.guards import Assessment
from core.models import AuditEntry, User
from core.models.proposals import PENDING, Proposal
from core.rulebooks import pinned_rulebook, present
from core.workflow import Workflow, registered_workflows

DECIDED_LATELY, MOST_DECIDED = timedelta(hours=12), 5


@dataclass
class Item:
    workflow: Workflow[Any]
    proposal: Proposal

    @property
    def key(self) -> str:
        return f"{self.workflow.kind}-{self.proposal.pk}"

    def title(self) -> str:
        return self.workflow.title(self.proposal)

    def assessment(self) -> tuple[str, Assessment]:
        """`Workflow.assessment`, for showing only: it can be a minute old."""
        book = self.workflow.rulebook(self.proposal)
        minute = present(book).replace(second=0, microsecond=0)
        proposal = self.proposal
        return _assessment(
            self.workflow, proposal, (proposal.created_at, proposal.version, book.recorded_at, minute)
        )


@lru_cache(maxsize=256)
def _assessment(workflow: Workflow[Any], proposal: Proposal, key: object) -> tuple[str, Assessment]:
    # Every open inbox asks again at each change, and a large draft takes a second.
    book = workflow.rulebook(proposal)
    return workflow.assessment(proposal, book, present(book))


def _visible(user: User) -> list[tuple[Workflow[Any], QuerySet[Any]]]:
    workflows = (each for each in registered_workflows.values() if user.has_role(each.role))
    return [(workflow, workflow.visible_to(user)) for workflow in workflows]


def awaiting_decision(user: User, now: datetime) -> list[Item]:
    """Every pending proposal: the soonest needed first, then by rank, then the longest waiting."""

    def urgency(item: Item) -> tuple[datetime, int, datetime]:
        starts_at = item.workflow.starts_at(item.proposal) or now
        return max(now, starts_at), item.workflow.rank, item.proposal.created_at

    pending = (
        Item(workflow, proposal)
        for workflow, proposals in _visible(user)
        for proposal in proposals.filter(status=PENDING)
        .select_related("created_by")
        .prefetch_related("editors")
        .order_by("pk")
    )
    with pinned_rulebook():
        return sorted(pending, key=urgency)


def count_awaiting(user: User) -> int:
    """In one query, since every page shows it."""
    first, *rest = (proposals.filter(status=PENDING).values("pk") for _, proposals in _visible(user))
    return (first.union(*rest, all=True) if rest else first).count()


def decided_lately(user: User, now: datetime) -> list[Item]:
    """The user's own proposals that someone else has just decided, latest first."""
    items = [
        Item(workflow, proposal)
        for workflow, proposals in _visible(user)
        for proposal in proposals.filter(created_by=user, decided_at__gt=now - DECIDED_LATELY)
        .exclude(decided_by=user)
        .order_by("-decided_at")[:MOST_DECIDED]
    ]
    return sorted(items, key=lambda item: item.proposal.decided_at or now, reverse=True)[:MOST_DECIDED]


def last_change() -> int:
    """A number that rises with every change, since each writes to the audit log."""
    return AuditEntry.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
