"""Breakers and withdrawals in the workflow of backdated changes."""

from datetime import datetime
from typing import Any

from core.backdating import BackdatedWorkflow
from core.changes import Change
from core.guards import Assessment
from core.models import BackdatedChange
from core.rulebooks import current_rulebook
from relief.breaker_periods import outside_hours
from relief.breakers import record_breaker_facts
from relief.grants import record_restored, record_withdrawal
from relief.models import ReliefRequest
from relief.standing import period_of_grant, require_withdrawable
from relief.workflow import RELIEF
from widthdesk.engine.facts import Facts, Withdrawal
from widthdesk.engine.proposals import breaker_facts, breaker_undoing_facts, restoring_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import start_of_recent
from widthdesk.values.text import some_of

MOST_LINES = 20
moment = datetime.fromisoformat


class BreakerWorkflow(BackdatedWorkflow):
    """Its data has `recorded`, of symbols and triggers, and `rescinded`, of symbols, triggers and ends."""

    def title(self, proposal: BackdatedChange) -> str:
        recorded, rescinded = proposal.data["recorded"], proposal.data["rescinded"]
        symbols = list(dict.fromkeys(row[0] for row in recorded + rescinded))
        what = "breaker" if recorded else "rescission of the breaker"
        return (
            f"A backdated {what} on {symbols[0]}"
            if not symbols[1:]
            else f"A list of breakers on {some_of(symbols)}"
        )

    def describe(self, proposal: BackdatedChange) -> list[str]:
        when = current_rulebook().clock.long_moment
        lines = [f"{symbol} is triggered on {when(moment(at))}" for symbol, at in proposal.data["recorded"]]
        for symbol, trigger, end in proposal.data["rescinded"]:
            fate = "never applied" if moment(end) <= moment(trigger) else f"ends on {when(moment(end))}"
            lines.append(f"The breaker on {symbol} from {when(moment(trigger))} {fate}")
        if len(lines) > MOST_LINES:
            lines[MOST_LINES - 1 :] = [f"And {len(lines) - MOST_LINES + 1:,} more"]
        return [self.title(proposal), *lines]

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        recorded = [(symbol, moment(at)) for symbol, at in data["recorded"]]
        rescinded = [(symbol, moment(at), moment(end)) for symbol, at, end in data["rescinded"]]
        return breaker_facts(book, recorded, rescinded, now)

    def is_recent(self, facts: Facts, book: Rulebook, now: datetime) -> bool:
        # A day's list can have thousands of rows, and is imported minutes before the open.
        recent = max(start_of_recent(each, now) for each in book.by_exchange.values())
        return not facts.rescissions and all(each.starts_at >= recent for each in facts.breakers)

    def assess(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Assessment:
        triggers = ((symbol, moment(at)) for symbol, at in proposal.data["recorded"])
        return super().assess(proposal, book, now).plus(*outside_hours(triggers, book.calendar))

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        triggers = {(row[0], moment(row[1])) for rows in proposal.data.values() for row in rows}
        return breaker_undoing_facts(book, triggers, proposal.created_at, now)

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        record_breaker_facts(change, facts, proposal.explanation)

    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        record_breaker_facts(change, facts, f"Undoes {proposal}: {proposal.reason}")


class WithdrawalWorkflow(BackdatedWorkflow):
    """Its data has the `relief`, its `exchanges` and `scope`, and the withdrawal's `at` and `classes`."""

    def title(self, proposal: BackdatedChange) -> str:
        return f"A backdated withdrawal of relief {proposal.data['relief']} for {proposal.data['scope']}"

    def exchanges(self, proposal: BackdatedChange) -> list[str]:
        return proposal.data["exchanges"]

    def describe(self, proposal: BackdatedChange) -> list[str]:
        book, at = self.rulebook(proposal), moment(proposal.data["at"])
        grant = book.grants_by_id[proposal.data["relief"]]
        lines = [
            f"Withdrawn from {book.clock.long_moment(at)}",
            *(f"It granted {term}" for term in grant.terms),
        ]
        if at <= grant.starts_at:
            lines.insert(1, f"That erases it: it starts on {book.clock.long_moment(grant.starts_at)}")
        return [self.title(proposal), *lines]

    def check(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> None:
        if not proposal.in_effect:
            data = proposal.data
            request = ReliefRequest.objects.get(pk=data["relief"])
            require_withdrawable(request, book, moment(data["at"]), data["classes"])

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        return Facts(
            withdrawals=[Withdrawal(data["relief"], moment(data["at"]), frozenset(data["classes"]), now)]
        )

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        [made] = self.added(proposal.data, book, proposal.created_at).withdrawals
        return restoring_facts(book, made, now)

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        [made], symbols, reason = facts.withdrawals, proposal.data["classes"], proposal.explanation
        request = ReliefRequest.objects.get(pk=made.grant_id)
        period = period_of_grant(request, book)
        record_withdrawal(change, request, period, made, reason=reason, classes=symbols)
        outcome = f"withdrawn for {some_of(symbols)}" if symbols else "withdrawn"
        details = f"Withdrawn from {request.clock.long_moment(made.at)}. Reason: {reason}"
        RELIEF.mail_writers(change, request, outcome, details)

    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        old = ReliefRequest.objects.get(pk=proposal.data["relief"])
        new = record_restored(change, book, facts, old)
        RELIEF.mail_writers(change, old, f"restored as relief {new.pk}")


BREAKERS, WITHDRAWALS = BreakerWorkflow("breaker"), WithdrawalWorkflow("withdrawal")
