"""The second person for breakers, closures and withdrawals that change the past.

A closure that makes relief or a breaker last longer is treated alike, whichever was recorded first.
One person is enough for any other. See WIDTHDESK_BACKDATING.
"""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import Enum, auto
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet

from core.actors import Actor, user_of
from core.changes import Change
from core.guards import BACKDATED, Assessment, ReviewWarning, assess
from core.models import BackdatedChange, User
from core.models.proposals import APPROVED, PENDING, REJECTED
from core.typed_classes import UNKNOWN_CLASS
from core.workflow import Workflow
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS


class Stop(Enum):
    """When to stop short of a change, and only say what it would do."""

    NEVER = auto()
    # Or if it is otherwise in doubt: see `Outcome.in_doubt`.
    IF_BACKDATED = auto()
    ALWAYS = auto()


@dataclass
class Outcome:
    """What came of an action. `proposal` is set if it awaits a second person."""

    stop: Stop = Stop.NEVER
    # A digest of the change. Sent back after a stop, it confirms that change, which is not stopped again.
    digest: str = ""
    stopped: bool = False
    lines: list[str] = field(default_factory=list)
    assessment: Assessment = field(default_factory=lambda: Assessment("Changes nothing.", []))
    proposal: BackdatedChange | None = None

    @property
    def held(self) -> bool:
        return self.proposal is not None and not self.proposal.in_effect

    @property
    def in_doubt(self) -> bool:
        """Whether a page asks before it goes on: the change is backdated, or names an unknown class."""
        return any(each.code in (BACKDATED, UNKNOWN_CLASS) for each in self.assessment.cautions)

    def report(self, done: str) -> str:
        """What to tell whoever asked. `done` is what the action says of itself."""
        if self.proposal is None:
            return done
        effect = self.assessment.headline
        name = str(self.proposal)
        if self.held:
            return f"Nothing has changed yet: as {name}, it awaits a second person's approval. {effect}"
        return f"{done} {effect} As {name}, it awaits a second person's countersignature."


class _Stopped(Exception):
    """Ends an action before it writes."""


_outcome: ContextVar[Outcome] = ContextVar("outcome")


@contextmanager
def capture_outcome(stop: Stop = Stop.NEVER, confirmed: str = "") -> Iterator[Outcome]:
    """Tells what comes of the action in the block. If it is stopped, the block ends with nothing written."""
    outcome = Outcome(stop, digest=confirmed, stopped=stop is Stop.ALWAYS)
    token = _outcome.set(outcome)
    try:
        yield outcome
    except _Stopped:
        outcome.stopped = True
    finally:
        _outcome.reset(token)


def dry_run() -> AbstractContextManager[Outcome]:
    """Runs the checks of the action in the block, and stops it before it writes.

    A preview made in this way can't disagree with the action.
    """
    return capture_outcome(Stop.ALWAYS)


def lasts_longer(what: str) -> ReviewWarning:
    """The warning that sends a change to a second person, because a closure lengthens relief or a breaker."""
    return ReviewWarning(BACKDATED, f"{what} That is treated as a change to the past.", serious=True)


def days_closed_by_one_person(book: Rulebook) -> set[date]:
    """The closed days that are neither bundled nor were ever put to a second person."""
    bundled = {each.day for each in book.editions.closures if each.recorded_at == ALWAYS and each.closed}
    days = book.calendar.closures.keys() - bundled
    if days:
        seen = Q(status=APPROVED) | Q(status=PENDING, in_effect=True)
        for data in BackdatedChange.objects.filter(seen, kind="closure").values_list("data", flat=True):
            if data["closed"]:
                days.discard(date.fromisoformat(data["day"]))
    return days


class BackdatedWorkflow(Workflow[BackdatedChange]):
    """A kind of change that its action hands to `apply_or_hold`."""

    model = BackdatedChange
    template = "core/decisions/backdated.html"
    rank = 3
    in_bulk = False

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.record_type = f"backdated_{kind}"
        self.noun = f"backdated {kind}"
        self.plural = f"backdated {kind}s"

    @abstractmethod
    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        """The facts that a change's data adds to rules that don't have it yet."""

    @abstractmethod
    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        """The facts that take back what is left of a change that is in effect."""

    @abstractmethod
    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        """Stores what `added` gave. The proposal is unsaved if one person is enough."""

    @abstractmethod
    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        """Stores what `undoing` gave."""

    def is_recent(self, facts: Facts, book: Rulebook, now: datetime) -> bool:
        """Whether it is plain without the diff that these facts are not backdated."""
        return False

    def cautions(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> list[ReviewWarning]:
        """The warnings of its own kind, on a change that is not in effect yet."""
        return []

    def undone_times(self) -> set[datetime]:
        """The recorded times of the rows that stand for no decision: undone changes', and their undoings'."""
        undone = BackdatedChange.objects.filter(kind=self.kind, in_effect=True, status=REJECTED)
        times = set()
        for made_at, undone_at in undone.values_list("created_at", "decided_at"):
            times.add(made_at)
            if undone_at:
                times.add(undone_at)
        return times

    def apply_or_hold(self, change: Change, data: dict[str, Any], explanation: str = "") -> bool:
        """Makes a change, or holds it back for approval. Returns whether it is made."""
        proposal = BackdatedChange(kind=self.kind, data=data, explanation=explanation, created_at=change.now)
        book = self.rulebook(proposal)
        outcome = _outcome.get(Outcome())
        facts = self.added(data, book, change.now)
        if outcome.stop is Stop.ALWAYS or not self.is_recent(facts, book, change.now):
            outcome.assessment = self.assess(proposal, book, change.now)
        else:
            outcome.assessment = Assessment("", self.cautions(proposal, book, change.now))
        # A change from now has another time whenever it is sent, so only its warnings can be confirmed.
        asked_about = data if outcome.assessment.backdated else outcome.assessment.notes
        digest = sha256(repr(asked_about).encode()).hexdigest()
        unconfirmed = outcome.stop is Stop.IF_BACKDATED and outcome.digest != digest
        outcome.digest = digest
        if outcome.stop is Stop.ALWAYS or (outcome.in_doubt and unconfirmed):
            outcome.lines = self.describe(proposal)[1:]
            raise _Stopped
        if outcome.assessment.backdated:
            proposal = self._add_to_inbox(change, proposal, outcome.assessment)
            outcome.proposal = proposal
        if not outcome.held:
            self.write(change, proposal, book, facts)
        return not outcome.held

    def _add_to_inbox(
        self, change: Change, proposal: BackdatedChange, assessment: Assessment
    ) -> BackdatedChange:
        """Saves the proposal, and mails the approvers.

        If the same change is held back already, as by a nightly import, it gives that proposal instead.
        """
        proposal.in_effect = settings.WIDTHDESK_BACKDATING == "countersign"
        held = self.visible_to(change.actor).filter(status=PENDING, in_effect=False)
        if not proposal.in_effect:
            for earlier in held:
                if earlier.data == proposal.data:
                    return earlier
        proposal.created_by = user_of(change.actor)
        proposal.headline = assessment.headline
        proposal.cautions = assessment.cautions
        proposal.save()
        after = {"what": self.title(proposal), "effect": proposal.headline, "in_effect": proposal.in_effect}
        change.audit(f"{self.record_type}.made", proposal.pk, after=after)
        self.mail_approvers(change, [proposal])
        return proposal

    def mail_lines(self, proposal: BackdatedChange) -> list[str]:
        warnings = [ReviewWarning(*each) for each in proposal.cautions]
        return super().mail_lines(proposal) + [each.message for each in warnings if not each.serious]

    def visible_to(self, actor: Actor) -> QuerySet[BackdatedChange]:
        return super().visible_to(actor).filter(kind=self.kind)

    def starts_at(self, proposal: BackdatedChange) -> datetime | None:
        return None

    def check(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> None:
        pass

    def facts(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        return Facts() if proposal.in_effect else self.added(proposal.data, book, now)

    def assess(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Assessment:
        if proposal.in_effect:
            return Assessment(proposal.headline, [ReviewWarning(*each) for each in proposal.cautions])
        return super().assess(proposal, book, now).plus(*self.cautions(proposal, book, now))

    def store(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        self.audit_decision(change, proposal)
        if not proposal.in_effect:
            self.write(change, proposal, book, facts)

    def turned_down(self, change: Change, proposal: BackdatedChange) -> BackdatedChange:
        if proposal.in_effect and proposal.status == REJECTED:
            book = self.rulebook(proposal)
            self.write_undoing(change, proposal, book, self.undoing(proposal, book, change.now))
            # Even if it adds no row, no later change may share its time. See `undone_times`.
            change.stamp()
        return super().turned_down(change, proposal)

    def review(
        self, proposal: BackdatedChange, viewer: User, book: Rulebook, now: datetime
    ) -> dict[str, Any]:
        context: dict[str, Any] = {"title": self.title(proposal), "details": self.describe(proposal)[1:]}
        if proposal.in_effect and proposal.pending:
            context["undoing"] = assess(book, self.undoing(proposal, book, now), now).headline
        return context
