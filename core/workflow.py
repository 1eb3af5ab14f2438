"""The one approval workflow. Each kind of proposal subclasses Workflow, and is given to `register`."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, Generic, NamedTuple, TypeVar

from django import db
from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404

from core.actors import Actor, require_role
from core.changes import Change, changing
from core.exceptions import Conflict, in_a_sentence
from core.guards import Assessment, ReviewWarning, assess
from core.mail import mail_users
from core.models import Role, User
from core.models.proposals import PENDING, Proposal
from core.rulebooks import current_rulebook
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.text import parse_prose
from widthdesk.values.validation import Node

logger = logging.getLogger(__name__)

P = TypeVar("P", bound=Proposal)

# How many can be approved in one step.
MOST_TOGETHER = 200
WHY_REJECTED = "Say why it is rejected."
NOT_ASSESSED = (
    "Its effect can't be worked out, because of a fault in widthdesk. "
    "Cancel or reject it, and tell the operator: the error is in the server's log."
)


class Outline(NamedTuple):
    """What lists and mail say of a proposal."""

    title: str
    label: str
    lines: list[str]
    starts_at: datetime | None


class Workflow(ABC, Generic[P]):
    """Approves, rejects and cancels one kind of proposal, and sends the mail about it."""

    model: type[P]
    # Its name in the API.
    kind: str
    # Its type of record in the audit log.
    record_type: str
    # What one is called, and several.
    noun: str
    plural: str
    # Its review page, which extends core/decisions/review.html.
    template: str
    # Who may see and cancel one.
    role = Role.CLERK
    # Of proposals that are needed at the same moment, the lowest rank is the most urgent.
    rank: int
    # Whether a row of the inbox says enough to approve a routine one.
    in_bulk = True
    # The serious warnings that can be acknowledged in the backlog's list, without opening the review.
    acknowledged_in_bulk: tuple[str, ...] = ()
    # The serious warnings that even a program must acknowledge. Released clients acknowledge nothing,
    # so none belongs here that a proposal of their time could have.
    always_acknowledged: tuple[str, ...] = ()

    @abstractmethod
    def title(self, proposal: P) -> str:
        """Its name, fit to start a sentence, such as "Relief 3 for IBM"."""

    @abstractmethod
    def describe(self, proposal: P) -> list[str]:
        """What it asks for, in a few lines that name no staff."""

    @abstractmethod
    def starts_at(self, proposal: P) -> datetime | None:
        """When it is to take effect, or None if at approval."""

    @abstractmethod
    def check(self, proposal: P, book: Rulebook, now: datetime) -> None:
        """Raises BadInput or Conflict if it can't be approved as things stand."""

    @abstractmethod
    def facts(self, proposal: P, book: Rulebook, now: datetime) -> Facts:
        """What approval would add to the rules. The review page previews these, and `store` stores them."""

    @abstractmethod
    def store(self, change: Change, proposal: P, book: Rulebook, facts: Facts) -> None:
        """Writes the facts' rows, with their audit entries and events. `book` doesn't have them yet."""

    @abstractmethod
    def review(self, proposal: P, viewer: User, book: Rulebook, now: datetime) -> dict[str, Any]:
        """The context of its review page."""

    def label(self, proposal: P) -> str:
        """A few words that its row of the inbox shows beside its title, or an empty string."""
        return ""

    def exchanges(self, proposal: P) -> list[str]:
        """The codes of the exchanges that it is for. Empty if it is about what all share."""
        return []

    def concerns(self, proposal: P, exchange: str) -> bool:
        exchanges = self.exchanges(proposal)
        return not exchanges or exchange in exchanges

    def turn(self, proposal: P) -> tuple[Any, ...]:
        """Its place in the order of approval, for a kind whose proposals build on one another."""
        return ()

    def assessments_in_turn(self, ids: Collection[int]) -> dict[int, tuple[str, Assessment]]:
        """By id, the obstacle and assessment of those that build on others, as in their turn."""
        return {}

    def rulebook(self, proposal: P) -> Rulebook:
        """The current rules of its first exchange. This is the `book` that the methods above get."""
        exchanges = self.exchanges(proposal)
        return current_rulebook(exchanges[0] if exchanges else None)

    def assess(self, proposal: P, book: Rulebook, now: datetime) -> Assessment:
        """The headline and the serious warnings of a pending proposal that has no obstacle."""
        return assess(book, self.facts(proposal, book, now), now)

    def notes(self, proposal: P, viewer: User) -> list[ReviewWarning]:
        """The lesser warnings, which the inbox leaves to the review."""
        return []

    @contextmanager
    def containing_faults(self, proposal: P, *expected: type[Exception]) -> Iterator[None]:
        """Logs an unexpected error and leaves the block, so that one proposal can't take the desk down."""
        try:
            yield
        except Exception as error:
            if isinstance(error, (db.Error, *expected)):
                raise
            logger.exception("The %s %s can't be assessed.", self.noun, proposal.pk)

    def outline(self, proposal: P) -> Outline:
        """Its title, label, description and start or, if those can't be worked out, only its id."""
        with self.containing_faults(proposal):
            return Outline(
                self.title(proposal), self.label(proposal), self.describe(proposal), self.starts_at(proposal)
            )
        title = f"{self.noun.capitalize()} {proposal.pk}"
        return Outline(title, label="", lines=[title], starts_at=None)

    def assessment(
        self, proposal: P, book: Rulebook, now: datetime, viewer: User | None = None
    ) -> tuple[str, Assessment]:
        """The obstacle, if any, and what can be said of the proposal. A `viewer` gets the notes too."""
        assessment = Assessment("", [])
        if not proposal.pending:
            return "", assessment
        with self.containing_faults(proposal):
            obstacle = self.obstacle(proposal, book, now)
            if not obstacle:
                assessment = self.assess(proposal, book, now)
            if viewer:
                assessment = assessment.plus(*self.notes(proposal, viewer))
            return obstacle, assessment
        return NOT_ASSESSED, Assessment("", [])

    def visible_to(self, actor: Actor) -> QuerySet[P]:
        require_role(actor, self.role)
        return self.model._default_manager.all()

    def outcome(self, proposal: P) -> tuple[str, str]:
        """What to tell whoever has just decided it, and on which page."""
        return f"{self.outline(proposal).title} is {proposal.state}.", proposal.get_absolute_url()

    def get(self, actor: Actor, pk: int) -> P:
        """The proposal, or Http404. Someone else's proposal and one that doesn't exist look the same."""
        proposal = self.visible_to(actor).filter(pk=pk).first()
        if proposal is None:
            raise Http404(f"You have no {self.noun} {pk}. Check the id.")
        return proposal

    def obstacle(self, proposal: P, book: Rulebook, now: datetime) -> str:
        """Why a pending proposal can't be approved, or an empty string."""
        try:
            if proposal.pending:
                self.check(proposal, book, now)
        except (BadInput, Conflict) as error:
            return in_a_sentence(error)
        return ""

    def approve(self, actor: Actor, pk: int, version: int, acknowledged: Collection[str] | None = None) -> P:
        """Approves a proposal and stores its facts.

        Checks again under the lock, since the rules may have changed since the review. With the codes that
        were `acknowledged`, every serious warning must be among them. Without, only a warning in
        `always_acknowledged` bars it.
        """
        require_role(actor, Role.APPROVER)
        with changing(actor) as change:
            proposal = self.get(actor, pk)
            book = self.rulebook(proposal)
            proposal.require_approvable(actor, version)
            assessment = self._require_assessment(proposal, book, change.now)
            if acknowledged is None:
                self._require_nothing_to_acknowledge(assessment)
            else:
                self._acknowledge(change, proposal, assessment, acknowledged)
            facts = self.facts(proposal, book, change.now)
            proposal.mark_approved(change, version)
            self.store(change, proposal, book, facts)
            kept = [
                f"It stays withdrawn {withdrawal.in_words(book.clock)}."
                for withdrawal in facts.withdrawals
                if withdrawal.taken_from
            ]
            self.mail_writers(change, proposal, proposal.state, *kept)
            return proposal

    def _require_assessment(self, proposal: P, book: Rulebook, now: datetime) -> Assessment:
        """Checks and assesses a proposal. What breaks its review would break lookups, so that is refused."""
        with self.containing_faults(proposal, BadInput, Conflict):
            self.check(proposal, book, now)
            return self.assess(proposal, book, now)
        raise Conflict(NOT_ASSESSED)

    def _require_nothing_to_acknowledge(self, assessment: Assessment) -> None:
        for warning in assessment.serious:
            if warning.code in self.always_acknowledged:
                codes = ", ".join(dict.fromkeys(each.code for each in assessment.serious))
                message = f"To approve it, give the codes of its serious warnings: {codes}. {warning.message}"
                raise BadInput({"acknowledged": [message]})

    def _acknowledge(
        self, change: Change, proposal: P, assessment: Assessment, codes: Collection[str]
    ) -> None:
        missed = [each.message for each in assessment.serious if each.code not in codes]
        if missed:
            raise BadInput({"acknowledged": [f"Acknowledge each serious warning first. {missed[0]}"]})
        warnings = {each.code: each.message for each in assessment.serious}
        if warnings:
            after = {"version": proposal.version, "effect": assessment.headline, **warnings}
            change.audit(f"{self.record_type}.warnings_acknowledged", proposal.pk, after=after)

    def reject(self, actor: Actor, pk: int, reason: object, version: int | None = None) -> P:
        require_role(actor, Role.APPROVER)
        with changing(actor) as change:
            proposal = self.get(actor, pk)
            text = _read_reason(reason)
            if not text:
                raise BadInput({"reason": [WHY_REJECTED]})
            proposal.mark_rejected(change, text, version)
            return self.turned_down(change, proposal)

    def cancel(self, actor: Actor, pk: int, reason: object = "") -> P:
        with changing(actor) as change:
            proposal = self.get(actor, pk)
            proposal.mark_cancelled(change, _read_reason(reason))
            return self.turned_down(change, proposal)

    def turned_down(self, change: Change, proposal: P) -> P:
        """Audits a rejection or a cancellation, and mails the proposal's writers."""
        self.audit_decision(change, proposal)
        details = [f"Reason: {proposal.reason}"] if proposal.reason else []
        self.mail_writers(change, proposal, proposal.state, *details)
        return proposal

    def audit_decision(self, change: Change, proposal: P, **details: object) -> None:
        after = {"status": proposal.status, "reason": proposal.reason, **details}
        change.audit(f"{self.record_type}.{proposal.state}", proposal.pk, {"status": PENDING}, after)

    def mail_approvers(self, change: Change, proposals: Sequence[P]) -> None:
        """Sends approvers one mail about all of these new proposals."""
        if not proposals:
            return
        if len(proposals) == 1:
            subject = f"{self.outline(proposals[0]).title} awaits a decision"
        else:
            subject = f"{len(proposals):,} {self.plural} await a decision"
        texts = [mail_text(each, self.mail_lines(each)) for each in proposals]
        body = "\n\n".join(texts)
        mail_users(User.objects.filter(role=Role.APPROVER), change.actor, subject, body)

    def mail_lines(self, proposal: P) -> list[str]:
        """What the mail to approvers says of a new proposal."""
        return self.outline(proposal).lines + _explanation(proposal)

    def mail_writers(self, change: Change, proposal: P, outcome: str, *details: str) -> None:
        writers = list(proposal.editors.exclude(role=Role.REQUESTER))
        if proposal.created_by:
            writers.insert(0, proposal.created_by)
        outline = self.outline(proposal)
        body = mail_text(proposal, [*outline.lines, *details])
        mail_users(writers, change.actor, f"{outline.title} is {outcome}", body)


def mail_text(proposal: Proposal, lines: Iterable[str]) -> str:
    return "\n".join([*lines, settings.WIDTHDESK_URL + proposal.get_absolute_url()])


# The kinds of proposal, by name.
registered_workflows: dict[str, Workflow[Any]] = {}


def register(*workflows: Workflow[Any]) -> None:
    """Adds kinds of proposal to the inbox and the API. Call it in `AppConfig.ready()`."""
    for workflow in workflows:
        registered_workflows[workflow.kind] = workflow


def workflow_named(kind: str) -> Workflow[Any]:
    if kind not in registered_workflows:
        raise Http404(f"There is no such kind of decision. Use one of: {', '.join(registered_workflows)}.")
    return registered_workflows[kind]


def _explanation(proposal: Proposal) -> list[str]:
    explanation = getattr(proposal, "explanation", "")
    return [f"Explanation: {explanation}"] if explanation else []


def parse_reason(value: object) -> str:
    return parse_prose(str(value))


def _read_reason(value: object) -> str:
    node = Node(value, "reason")
    text = node.optional(parse_reason)
    node.raise_errors()
    return text or ""
