"""Withdrawals in the workflow of backdated changes."""

from datetime import datetime
from typing import Any

from core.backdating import BackdatedWorkflow
from core.changes import Change
from core.models import BackdatedChange
from relief.grants import record_restored, record_withdrawal
from relief.models import ReliefRequest
from relief.standing import period_of_grant, require_withdrawable
from relief.workflow import RELIEF
from widthdesk.engine.facts import Facts, Withdrawal
from widthdesk.engine.proposals import restoring_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.text import some_of


class WithdrawalWorkflow(BackdatedWorkflow):
    """Withdraws a grant, for some classes or for all.

    A change's data has the `relief`, its `exchanges` and `scope`, and the withdrawal's `at` and `classes`.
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
        return lines

    def check(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> None:
        if not proposal.in_effect:
            data = proposal.data
            request = ReliefRequest.objects.get(pk=data["relief"])
            require_withdrawable(request, book, datetime.fromisoformat(data["at"]), data["classes"])

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        at = datetime.fromisoformat(data["at"])
        return Facts(withdrawals=[Withdrawal(data["relief"], at, frozenset(data["classes"]), now)])

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        [withdrawal] = self.added(proposal.data, book, proposal.created_at).withdrawals
        return restoring_facts(book, withdrawal, now)

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        [withdrawal] = facts.withdrawals
        symbols = proposal.data["classes"]
        reason = proposal.explanation
        request = ReliefRequest.objects.get(pk=withdrawal.grant_id)
        period = period_of_grant(request, book)
        record_withdrawal(change, request, period, withdrawal, reason=reason, classes=symbols)
        outcome = f"withdrawn for {some_of(symbols)}" if symbols else "withdrawn"
        details = f"Withdrawn from {request.clock.long_moment(withdrawal.at)}. Reason: {reason}"
        RELIEF.mail_writers(change, request, outcome, details)

    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        old = ReliefRequest.objects.get(pk=proposal.data["relief"])
        new = record_restored(change, book, facts, old)
        RELIEF.mail_writers(change, old, f"restored as relief {new.pk}")


WITHDRAWALS = WithdrawalWorkflow("withdrawal")
