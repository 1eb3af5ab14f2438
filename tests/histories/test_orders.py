"""Relief is right after any order of changes. The model says so, and so do three laws that need no model."""

from datetime import timedelta
from random import Random

import pytest

from tests.histories import playing
from tests.histories.days import DAY, DAYS
from tests.histories.playing import (
    START,
    first_difference,
    fresh_desk,
    models_widths,
    moments_of,
    play,
    products_widths,
    shrunk,
)
from tests.histories.random_desk import RandomDesk, Step
from tests.histories.seeds import seeds

# How often each action comes in a history.
REQUESTS = {"grant": 1, "amend": 4, "renew": 3, "approve_what_waits": 3, "withdraw": 5, "undo": 3}
NOTICES = {"publish_a_notice": 1, "publish_a_change": 4, "publish_a_full_list": 1, "publish_a_rollover": 2}
CORRECTIONS = {"correct": 3, "retract": 1}
MIXES = [
    (["grant"], REQUESTS),
    (["publish_a_full_list"], REQUESTS | NOTICES | CORRECTIONS),
    (["publish_a_notice"], REQUESTS | CORRECTIONS),
    (["grant", "publish_a_notice"], NOTICES | CORRECTIONS | {"grant": 2, "withdraw": 3, "undo": 1}),
]


@pytest.fixture(autouse=True)
def _two_exchanges(exchange_desk):
    playing.set_up(exchange_desk)


def require(staff, steps, fault_in):
    """Fails with the fewest of the steps in which `fault_in` still finds a fault."""
    if not fault_in(steps):
        return
    steps = shrunk(steps, fault_in)
    with fresh_desk(staff) as (desk, clock):
        play(desk, clock, steps)
    pytest.fail("\n".join([fault_in(steps), *desk.log]), pytrace=False)


@seeds(short=1, usual=40)
def test_each_step_leaves_the_models_widths(seed, staff):
    def fault_now(desk, steps):
        moments = moments_of(steps)
        return desk.fault or first_difference(products_widths(moments), models_widths(desk, moments))

    def fault_in(steps):
        with fresh_desk(staff) as (desk, clock):
            play(desk, clock, steps)
            return fault_now(desk, steps)

    fault = ""
    with fresh_desk(staff) as (desk, clock):
        chooser = RandomDesk(desk, Random(seed), clock)
        for _ in chooser.act(*MIXES[seed % len(MIXES)]):
            fault = fault_now(desk, chooser.steps)
            if fault:
                break
    if fault:
        require(staff, chooser.steps, fault_in)
    assert not fault and chooser.steps


class ExplicitDesk(RandomDesk):
    """Spells its requests out, since what a form is filled with depends on what stood at the time."""

    edits_renewals = False

    def amended(self, old):
        starts = self.pick([None, self.pick(self.grid)])
        return vars(self.relief(self.classes, self.exchanges(), starts, self.through()))


class CorrectingDesk(ExplicitDesk):
    """Leaves out the steps that would have been other steps, had a correction been published first."""

    withdraws_wholly = False

    def corrections(self, notice):
        kinds = super().corrections(notice)
        # A renewal's first day was read off the period that was printed at the time.
        return [each for each in kinds if each != "period" or not self.has_requests(notice)]


def hold_law(staff, seed, chooser_class, mix, rewritten):
    """A history gives the same widths as the one that `rewritten` makes of it."""

    def compare(steps):
        """None if there is nothing to rewrite, or if a step of the other history is refused."""
        moments = moments_of(steps)
        with fresh_desk(staff) as (desk, clock):
            made = play(desk, clock, steps)
            widths = products_widths(moments)
        other = rewritten(made)
        with fresh_desk(staff) as (desk, clock):
            if other == made or play(desk, clock, other) != other:
                return None
            return first_difference(widths, products_widths(moments))

    random = Random(seed)
    for _ in range(20):
        with fresh_desk(staff) as (desk, clock):
            chooser = chooser_class(desk, random, clock)
            list(chooser.act(*mix))
        fault = compare(chooser.steps)
        if fault:
            require(staff, chooser.steps, compare)
        if fault is not None:
            return
    pytest.fail("No history could be compared.")


@seeds(short=None, usual=20)
def test_an_undone_change_is_as_if_never_made(seed, staff):
    def never_made(steps):
        undone = [step.arguments[0] for step in steps if step.action == "undo"]
        return [step for step in steps if step.arguments[0] not in undone]

    first, counts = MIXES[seed % len(MIXES)]
    hold_law(staff, seed, ExplicitDesk, (first, counts | {"withdraw": 5, "undo": 6}), never_made)


@seeds(short=None, usual=20)
def test_a_correction_is_as_if_published_first(seed, staff):
    def published_first(steps):
        latest = {step.arguments[0].number: step.arguments for step in steps if step.action == "publish"}
        rewritten = []
        for step in steps:
            if step.action != "publish":
                rewritten.append(step)
            elif step.arguments[0].number in latest:
                rewritten.append(step._replace(arguments=latest.pop(step.arguments[0].number)))
        return rewritten

    hold_law(staff, seed, CorrectingDesk, MIXES[1 + seed % 3], published_first)


@seeds(short=None, usual=20)
def test_notices_give_the_same_widths_in_any_order_of_entry(seed, staff):
    random = Random(seed)
    moments = moments_of([])
    with fresh_desk(staff) as (desk, clock):
        chooser = RandomDesk(desk, random, clock)
        actions = [None, "replace", "replace", "roll_over", "roll_over", *["change"] * 4]
        days = random.sample(DAYS[:12], len(actions))
        notices = [chooser.notice(f"N-{day}", action, day) for action, day in zip(actions, days, strict=True)]

    def enter(notices):
        """The widths, what was sent, and the notices that were refused."""
        with fresh_desk(staff) as (desk, clock):
            steps = [Step(START + timedelta(minutes=n), "publish", (each,)) for n, each in enumerate(notices)]
            made = play(desk, clock, steps)
            # A change with no end is refused until the list that gives it one is on file.
            play(desk, clock, [step._replace(at=step.at + DAY) for step in steps if step not in made])
            return products_widths(moments), desk.log, {each.number for each in notices} - set(desk.decisions)

    while True:
        orders = [sorted(notices, key=lambda notice: notice.issued)]
        orders += [random.sample(notices, len(notices)) for _ in range(2)]
        results = [enter(order) for order in orders]
        # One that the whole set leaves with no end gets in only in some orders.
        refused = set().union(*(numbers for _, _, numbers in results))
        if not refused:
            break
        notices = [each for each in notices if each.number not in refused]
    in_order, _, _ = results[0]
    assert len(set(in_order.values())) > 1
    for widths, log, _ in results[1:]:
        assert not first_difference(widths, in_order), "\n".join(log)
