"""No sequence of desk actions changes an answer whose `known_at` has passed."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta

import time_machine
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from circulars.actions.reference import classify, propose_root, set_closure
from circulars.models import Circular, ReferenceProposal
from core.exceptions import Conflict
from core.rulebooks import current_rulebook, forget_rulebook
from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.models import Breaker, ReliefRequest
from tests.bundle import rolled_back
from tests.circulars.samples import approve_proposal, printed_relief, publish, successor_data
from tests.random_runs import short_and_long
from tests.relief.support import asked, times
from tests.support import moment
from widthdesk.engine.resolve import resolve
from widthdesk.exceptions import BadInput
from widthdesk.values.clock import CENTRAL
from widthdesk.values.listings import Listing, RootAssignment
from widthdesk.values.terms import PHASES

START = moment("2040-03-14 09:00")
# Around the end of the March cycle, on the 16th; most of them past by the time of the later actions.
MOMENTS = [START + timedelta(days=days) for days in (-2, -1, 0.5, 2, 5)]
SYMBOLS = ["IBM", "AAPL", "ZZZQ"]
TERMS = [times(2), times(3), [{"phases": list(PHASES), "width": "20"}]]


class Desk:
    """Each method is one action. `pick` chooses from a list, by the generated numbers."""

    def __init__(self, clerk, approver, pick):
        self.clerk, self.approver, self.pick = clerk, approver, pick

    def _content(self):
        classes = self.pick([["IBM"], ["IBM", "AAPL"], SYMBOLS, []])
        starts = self.pick([*map(CENTRAL.iso, MOMENTS), None, None])
        through = self.pick(["2040-03", "2040-03-19", "2040-04", None])
        return asked(
            classes=classes, all_classes=not classes, terms=self.pick(TERMS), starts=starts, through=through
        )

    def _one(self, *statuses):
        return self.pick(list(ReliefRequest.objects.filter(status__in=statuses, pk__gt=2).order_by("pk")))

    def _approve(self, request):
        actions.approve(self.approver, request.pk, request.version)

    def request(self):
        actions.submit(self.clerk, self._content())

    def edit_and_approve(self):
        self._approve(actions.edit(self.clerk, self._one("pending").pk, self._content()))

    def reject(self):
        actions.reject(self.approver, self._one("pending").pk, "No")

    def cancel(self):
        actions.cancel(self.clerk, self._one("pending").pk)

    def grant(self):
        self._approve(actions.submit(self.clerk, self._content()))

    def withdraw(self):
        at, classes = self.pick([*map(CENTRAL.iso, MOMENTS), None]), self.pick([None, ["IBM"]])
        actions.withdraw(self.approver, self._one("approved", "expired").pk, "Calm", at, classes)

    def amend(self):
        self._approve(actions.amend(self.clerk, self._one("approved").pk, self._content()))

    def renew(self):
        self._approve(*actions.renew(self.clerk, [self._one("approved", "expired").pk]))

    def expire(self):
        actions.record_endings()

    def trigger_breaker(self):
        record_breaker(self.clerk, self.pick(SYMBOLS), self.pick(MOMENTS[:3]))

    def rescind_breaker(self):
        breaker = self.pick(list(Breaker.objects.order_by("pk")))
        rescind_breaker(self.clerk, breaker.pk, "Erroneous", self.pick(MOMENTS[:3]))

    def set_closure(self):
        set_closure(
            self.clerk, self.pick([date(2040, 3, 13), date(2040, 3, 16)]), "Storm", self.pick([True, False])
        )

    def move_class(self):
        kind, group = self.pick([("etf", "UltraLong"), ("index", ""), ("stock", "")])
        listing = Listing(kind=kind, group=group, starts=self.pick([None, CENTRAL.day_of(MOMENTS[1])]))
        self._settle(classify(self.clerk, self.pick(SYMBOLS), listing, "Reclassified"))

    def move_root(self):
        self._settle(
            propose_root(self.clerk, "ZZZQ", RootAssignment(symbol=self.pick(["SPX", "IBM", ""])), "Renamed")
        )

    def publish_or_correct_circular(self):
        relief = [printed_relief(self.pick(SYMBOLS), self.pick(["2", "3"]), "2040-03-12")]
        data = successor_data(issued=str(CENTRAL.day_of(self.pick(MOMENTS))), relief=relief)
        publish(self.clerk, self.approver, data, Circular.objects.filter(number=data["number"]).exists())

    def _settle(self, outcome):
        if isinstance(outcome, ReferenceProposal):
            approve_proposal(self.approver, outcome.pk, outcome.version)


VERBS = [name for name in vars(Desk) if not name.startswith("_")]
ENOUGH_FOR_EVERY_VERB = 16


class NothingToPick(Exception):
    pass


def tables(known_at):
    book = current_rulebook()
    cases = [
        (symbol, at, phase) for symbol in SYMBOLS for at in MOMENTS for phase in ("opening", "electronic")
    ]
    return [resolve(book, symbol, at, known_at, phase).table() for symbol, at, phase in cases]


@short_and_long("sequences", short=2, long=ENOUGH_FOR_EVERY_VERB)
def test_no_sequence_of_desk_actions_changes_a_past_answer(clerk, approver, sequences):
    done, moved = Counter(), Counter()

    @settings(max_examples=sequences)
    @given(st.randoms(use_true_random=True))
    def check(random):
        def pick(choices):
            if not choices:
                raise NothingToPick
            return random.choice(choices)

        desk = Desk(clerk, approver, pick)
        with rolled_back(), time_machine.travel(START.timestamp(), tick=False) as clock:
            told = {timezone.now(): tables(timezone.now())}
            for verb in ["grant", "request", "trigger_breaker", *random.sample(VERBS * 2, 20)]:
                clock.shift(pick([timedelta(microseconds=1), timedelta(hours=1), timedelta(hours=18)]))
                with suppress(BadInput, Conflict, NothingToPick):
                    getattr(desk, verb)()
                    done[verb] += 1
                latest = tables(timezone.now())
                moved[verb] += latest != told[max(told)]
                told[timezone.now()] = latest
            assert {known_at: tables(known_at) for known_at in told} == told
            # A process that starts later reads the same from the database.
            forget_rulebook()
            assert {known_at: tables(known_at) for known_at in told} == told

    check()
    # Sequences that changed no present answer would prove nothing.
    changed_answers = {verb for verb, times in moved.items() if times}
    should_change_answers = set(VERBS) - {"request", "reject", "cancel", "expire"}
    assert changed_answers and changed_answers <= should_change_answers
    if sequences >= ENOUGH_FOR_EVERY_VERB:
        assert set(done) == set(VERBS)
        assert changed_answers == should_change_answers
