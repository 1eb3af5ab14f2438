"""All that awaits a second person, of every kind."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from typing import Any

from django.db.models import QuerySet

from core.guards import Assessment
from core.models import AuditEntry, User
from core.models.proposals import PENDING, Proposal
from core.rulebooks import pinned_rulebook, present
from core.workflow import Outline, Workflow, registered_workflows

DECIDED_LATELY = timedelta(hours=12)
MOST_DECIDED = 5


@dataclass
class Item:
    """A proposal in the inbox, with the workflow of its kind."""

    workflow: Workflow[Any]
    proposal: Proposal

    @property
    def key(self) -> str:
        return f"{self.workflow.kind}-{self.proposal.pk}"

    @cached_property
    def outline(self) -> Outline:
        return self.workflow.outline(self.proposal)

    def title(self) -> str:
        return self.outline.title

    def label(self) -> str:
        return self.outline.label

    def assessment(self) -> tuple[str, Assessment]:
        """`Workflow.assessment`, for showing only: it can be a minute old."""
        book = self.workflow.rulebook(self.proposal)
        minute = present(book).replace(second=0, microsecond=0)
        cache_key = (self.proposal.created_at, self.proposal.version, book.recorded_at, minute)
        return _assessment(self.workflow, self.proposal, cache_key)


@lru_cache(maxsize=256)
def _assessment(workflow: Workflow[Any], proposal: Proposal, cache_key: object) -> tuple[str, Assessment]:
    # Every open inbox asks again at each change, and a large draft takes a second.
    book = workflow.rulebook(proposal)
    return workflow.assessment(proposal, book, present(book))


def _visible(user: User) -> list[tuple[Workflow[Any], QuerySet[Any]]]:
    """Each kind of proposal that the user may see, with a query of those proposals."""
    workflows = (each for each in registered_workflows.values() if user.has_role(each.role))
    return [(workflow, workflow.visible_to(user)) for workflow in workflows]


def awaiting_decision(user: User, now: datetime) -> list[Item]:
    """Every pending proposal: the soonest needed first, then by rank, then the longest waiting."""

    def urgency(item: Item) -> tuple[datetime, int, datetime]:
        starts_at = item.outline.starts_at or now
        return max(now, starts_at), item.workflow.rank, item.proposal.created_at

    items = []
    with pinned_rulebook():
        for workflow, proposals in _visible(user):
            pending = proposals.filter(status=PENDING).order_by("pk")
            for proposal in pending.select_related("created_by").prefetch_related("editors"):
                items.append(Item(workflow, proposal))
        return sorted(items, key=urgency)


def count_awaiting(user: User) -> int:
    """How many proposals await a decision. It takes one query, since every page shows it."""
    first, *rest = (proposals.filter(status=PENDING).values("pk") for _, proposals in _visible(user))
    return (first.union(*rest, all=True) if rest else first).count()


def decided_lately(user: User, now: datetime) -> list[Item]:
    """The user's own proposals that someone else has just decided, latest first."""
    items = []
    for workflow, proposals in _visible(user):
        decided = proposals.filter(created_by=user, decided_at__gt=now - DECIDED_LATELY)
        for proposal in decided.exclude(decided_by=user).order_by("-decided_at")[:MOST_DECIDED]:
            items.append(Item(workflow, proposal))
    return sorted(items, key=lambda item: item.proposal.decided_at or now, reverse=True)[:MOST_DECIDED]


def last_change() -> int:
    """A number that rises with every change, since each writes to the audit log."""
    return AuditEntry.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
