"""All that awaits a second person, of every kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from core.guards import BACKDATED, Assessment, ReviewWarning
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
    outline: Outline
    turn: tuple[Any, ...]

    @property
    def key(self) -> str:
        return f"{self.workflow.kind}-{self.proposal.pk}"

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


class Row(NamedTuple):
    """An item as a list shows it to someone. `own` says that they are an approver who wrote it."""

    item: Item
    obstacle: str
    assessment: Assessment
    own: bool

    @property
    def details(self) -> list[str]:
        # The first line mostly repeats the title.
        lines = self.item.outline.lines
        return lines[1:] or lines

    @property
    def in_bulk(self) -> bool:
        """Whether it can be approved from a list that spells out its serious warnings."""
        workflow = self.item.workflow
        if self.own or self.obstacle or not workflow.in_bulk:
            return False
        return all(each.code in workflow.acknowledged_in_bulk for each in self.assessment.serious)

    @property
    def routine(self) -> bool:
        return self.in_bulk and not self.assessment.serious

    @property
    def other_warnings(self) -> list[ReviewWarning]:
        """Its serious warnings, apart from being backdated."""
        return [each for each in self.assessment.serious if each.code != BACKDATED]

    @property
    def tick(self) -> str:
        """The value of its box: KIND-ID-VERSION, and the code of each serious warning that it shows."""
        codes = [each.code for each in self.assessment.serious]
        return "-".join([self.item.key, str(self.item.proposal.version), *codes])


def rows_of(items: Sequence[Item], user: User) -> list[Row]:
    """Assesses items for a list. One that builds on others is assessed as it would be in its turn."""
    rows = []
    with pinned_rulebook():
        in_turn = {}
        for workflow in {item.workflow for item in items}:
            ids = {item.proposal.pk for item in items if item.workflow is workflow}
            in_turn[workflow] = workflow.assessments_in_turn(ids)
        for item in items:
            obstacle, assessment = in_turn[item.workflow].get(item.proposal.pk) or item.assessment()
            own = user.is_approver and item.proposal.written_by(user)
            rows.append(Row(item, obstacle, assessment, own))
    return rows


def backlog_among(items: Sequence[Item]) -> list[Item]:
    """The items whose warnings can be acknowledged together, in the order of approval."""
    return sorted((item for item in items if item.workflow.acknowledged_in_bulk), key=lambda item: item.turn)


def _visible(user: User) -> list[tuple[Workflow[Any], QuerySet[Any]]]:
    """Each kind of proposal that the user may see, with a query of those proposals."""
    workflows = (each for each in registered_workflows.values() if user.has_role(each.role))
    return [(workflow, workflow.visible_to(user)) for workflow in workflows]


def awaiting_decision(user: User, now: datetime) -> list[Item]:
    """Every pending proposal: the soonest needed first, then by rank and turn, then the longest waiting."""

    def urgency(item: Item) -> tuple[object, ...]:
        starts_at = item.outline.starts_at or now
        return max(now, starts_at), item.workflow.rank, item.turn, item.proposal.created_at

    items = []
    with pinned_rulebook():
        for workflow, proposals in _visible(user):
            pending = proposals.filter(status=PENDING).order_by("pk")
            for proposal in pending.select_related("created_by").prefetch_related("editors"):
                items.append(Item(workflow, proposal, workflow.outline(proposal), workflow.turn(proposal)))
        return sorted(items, key=urgency)


def count_awaiting(user: User) -> int:
    """How many proposals await a decision. It takes one query, since every page shows it."""
    first, *rest = (proposals.filter(status=PENDING).values("pk") for _, proposals in _visible(user))
    return (first.union(*rest, all=True) if rest else first).count()


class Decided(NamedTuple):
    title: str
    proposal: Proposal


def decided_lately(user: User, now: datetime) -> list[Decided]:
    """The user's own proposals that someone else has just decided, latest first."""
    items = []
    for workflow, proposals in _visible(user):
        decided = proposals.filter(created_by=user, decided_at__gt=now - DECIDED_LATELY)
        for proposal in decided.exclude(decided_by=user).order_by("-decided_at")[:MOST_DECIDED]:
            with workflow.containing_faults(proposal):
                items.append(Decided(workflow.title(proposal), proposal))
    return sorted(items, key=lambda item: item.proposal.decided_at or now, reverse=True)[:MOST_DECIDED]


def last_change() -> int:
    """A number that rises with every change, since each writes to the audit log."""
    return AuditEntry.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
