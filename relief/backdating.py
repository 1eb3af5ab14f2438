"""Withdrawals in the workflow of backdated changes."""

from datetime import datetime
from typing import Any

from core.backdating import BackdatedWorkflow
from core.changes import Change
from core.guards import ReviewWarning
from core.models import BackdatedChange
from core.typed_classes import about_unknown
from relief.grants import record_relief
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from relief.standing import families_of, family_periods, require_withdrawable
from relief.warnings import about_renewals
from relief.workflow import RELIEF
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Ending, Undoing
from widthdesk.replay.proposals import change_facts
from widthdesk.values.text import listed, some_of


class WithdrawalWorkflow(BackdatedWorkflow):
    """Withdraws relief, for some classes or for all.

    A change's data has the `relief`, its `exchanges` and `scope`, the withdrawal's `at` and `classes`, and
    perhaps `with_renewals`.
    """

    def title(self, proposal: BackdatedChange) -> str:
        return f"A backdated withdrawal of relief {proposal.data['relief']} for {proposal.data['scope']}"

    def exchanges(self, proposal: BackdatedChange) -> list[str]:
        return proposal.data["exchanges"]

    def describe(self, proposal: BackdatedChange) -> list[str]:
        book = self.rulebook(proposal)
        at = datetime.fromisoformat(proposal.data["at"])
        grant = book.grants_by_id[proposal.data["relief"]]
        lines = [self.title(proposal), f"Withdrawn from {book.clock.long_moment(at)}"]
        if at <= grant.starts_at:
            lines.append(f"That erases it: it starts on {book.clock.long_moment(grant.starts_at)}")
        lines += [f"It granted {term}" for term in grant.terms]
        request = ReliefRequest.objects.get(pk=grant.id)
        periods = family_periods(request, book, _with_renewals(proposal.data))
        others = [str(each.grant.id) for each in periods if each.grant.id != grant.id]
        if others:
            lines.append(f"It holds for relief {listed(others)} too")
        return lines

    def check(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> None:
        if not proposal.in_effect:
            data = proposal.data
            request = ReliefRequest.objects.get(pk=data["relief"])
            at = datetime.fromisoformat(data["at"])
            require_withdrawable(request, book, at, data["classes"], _with_renewals(data))

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        request = ReliefRequest.objects.get(pk=data["relief"])
        families = tuple(families_of(request, book, _with_renewals(data)))
        at = datetime.fromisoformat(data["at"])
        ending = Ending(request.pk, families, at, frozenset(data["classes"]), recorded_at=now)
        return change_facts(book, change_log(book), ending)

    def cautions(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> list[ReviewWarning]:
        data = proposal.data
        request = ReliefRequest.objects.get(pk=data["relief"])
        warnings = []
        if request.all_classes:
            # It covers a misspelt class too, and the class that was meant would keep its relief.
            day = request.clock.day_of(now)
            warnings += about_unknown(book.class_on(symbol, day) for symbol in data["classes"])
        if not _with_renewals(data):
            warnings += about_renewals(request, book, data["classes"], now)
        return warnings

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        undoing = Undoing(proposal.data["relief"], made_at=proposal.created_at, recorded_at=now)
        return change_facts(book, change_log(book), undoing)

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        symbols = proposal.data["classes"]
        reason = proposal.explanation
        record_relief(change, book, facts, reason=reason, typed_classes=symbols)
        request = ReliefRequest.objects.get(pk=proposal.data["relief"])
        at = request.clock.long_moment(datetime.fromisoformat(proposal.data["at"]))
        outcome = f"withdrawn for {some_of(symbols)}" if symbols else "withdrawn"
        RELIEF.mail_writers(change, request, outcome, f"Withdrawn from {at}. Reason: {reason}")

    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        record_relief(change, book, facts, reason=proposal.reason)
        request = ReliefRequest.objects.get(pk=proposal.data["relief"])
        change.audit(
            "relief.restored", request.pk, after={"classes": proposal.data["scope"], "status": request.status}
        )
        RELIEF.mail_writers(
            change, request, "restored", f"The withdrawal for {proposal.data['scope']} is undone."
        )


def _with_renewals(data: Any) -> bool:
    # Earlier releases stored no such field.
    return data.get("with_renewals", False)


WITHDRAWALS = WithdrawalWorkflow("withdrawal")
