"""An undone breaker, rescission, import or closure is as if never made, in any order."""

from datetime import date
from itertools import permutations

import pytest

from circulars.actions.reference import set_closure
from core.changes import changing
from core.models import BackdatedChange
from core.rulebooks import current_rulebook
from core.workflow import workflow_named
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.models import Breaker, Rescission
from tests.asking import run, width
from tests.support import moment

pytestmark = pytest.mark.usefixtures("clock")
TRIGGER = "2013-03-04 09:00"
# The breaker's own end is at midnight on the 5th.
MOMENTS = ["03-04 09:00", "03-04 12:00", "03-05 12:00", "03-06 00:00"]


def end_of_breaker(symbol="IBM", **known):
    """The first of MOMENTS at which the class has its usual width."""
    return next(at for at in MOMENTS if width(symbol, f"2013-{at}", **known) == "0.50")


class Steps:
    """Each step returns the backdated change that it makes."""

    def __init__(self, clerk, approver, tmp_path):
        self.clerk, self.approver, self.file = clerk, approver, tmp_path / "list.txt"

    def record(self):
        record_breaker(self.clerk, "IBM", moment(TRIGGER))
        return BackdatedChange.objects.latest("pk")

    def rescind(self, at):
        first = Breaker.objects.filter(symbol="IBM").earliest("pk")
        rescind_breaker(self.clerk, first.pk, "Lifted", moment(f"2013-{at}"))
        return BackdatedChange.objects.latest("pk")

    def import_list(self, *symbols):
        rows = [f"{symbol},,Q,3/4/2013 10:00:00 AM\n" for symbol in symbols]
        self.file.write_text("Symbol,Security Name,Market Category,Trigger Time\n" + "".join(rows))
        run("import_breakers", self.file)
        return BackdatedChange.objects.latest("pk")

    def close(self, reason="A storm", closed=True):
        """Closes the last day of KYAK's relief."""
        set_closure(self.clerk, date(2013, 2, 15), reason, closed)
        return BackdatedChange.objects.latest("pk")

    def undo(self, change):
        workflow_named(change.kind).reject(self.approver, change.pk, "Not so")


@pytest.fixture
def steps(clerk, approver, tmp_path):
    return Steps(clerk, approver, tmp_path)


@pytest.mark.parametrize("order", list(permutations(["recording", "later", "sooner"])), ids="-".join)
def test_a_breaker_and_two_rescissions_are_undone_in_any_order(steps, order):
    made = {"recording": steps.record()}
    made["later"] = steps.rescind("03-05 12:00")
    made["sooner"] = steps.rescind("03-04 12:00")
    for name in order:
        steps.undo(made.pop(name))
        if "recording" not in made:
            assert end_of_breaker() == "03-04 09:00"
        elif "sooner" in made:
            assert end_of_breaker() == "03-04 12:00"
        elif "later" in made:
            assert end_of_breaker() == "03-05 12:00"
        else:
            assert end_of_breaker() == "03-06 00:00"


@pytest.mark.parametrize(
    ("undone", "end"),
    [
        (["first"], "03-06 00:00"),
        (["second"], "03-04 12:00"),
        (["second", "rescission"], "03-06 00:00"),
        (["rescission", "second"], "03-06 00:00"),
        (["rescission", "first", "second"], "03-04 09:00"),
    ],
)
def test_a_breaker_that_was_recorded_twice_runs_by_what_is_left(steps, undone, end):
    made = {"first": steps.record(), "rescission": steps.rescind("03-04 12:00"), "second": steps.record()}
    for name in undone:
        steps.undo(made[name])
    assert end_of_breaker() == end


def test_a_restored_breaker_can_be_rescinded_by_its_first_id(steps, clock):
    steps.record()
    steps.undo(steps.rescind("03-04 09:00"))
    clock("2040-03-05 09:00")
    steps.rescind("03-05 12:00")
    assert end_of_breaker() == "03-05 12:00"
    assert end_of_breaker(known_at="2040-03-05 08:59") == "03-06 00:00"


def test_an_undone_import_takes_only_its_own_breakers_and_can_be_made_again(steps):
    steps.import_list("KO")
    imported = steps.import_list("IBM", "KO")
    steps.undo(steps.rescind("03-05 12:00"))
    steps.undo(imported)
    assert (end_of_breaker("IBM"), end_of_breaker("KO")) == ("03-04 09:00", "03-06 00:00")
    again = steps.import_list("IBM", "KO")
    assert again.pending and end_of_breaker("IBM") == "03-06 00:00"


def test_an_undoing_that_adds_nothing_does_not_hide_the_next_change(steps):
    steps.record()
    later = steps.rescind("03-05 12:00")
    sooner = steps.rescind("03-04 12:00")
    steps.undo(later)
    steps.rescind("03-04 09:00")
    steps.undo(sooner)
    assert end_of_breaker() == "03-04 09:00"


def test_what_an_earlier_release_stored_in_undoing_is_no_decision(steps, approver):
    """It undid a rescission by recording the breaker again, with a copy of its other rescission."""
    steps.record()
    later = steps.rescind("03-05 12:00")
    sooner = steps.rescind("03-04 12:00")
    with changing(approver) as change:
        sooner.mark_rejected(change, "Not so")
        again = Breaker.objects.create(symbol="IBM", triggered_at=moment(TRIGGER), **change.stamp())
        Rescission.objects.create(breaker=again, at=moment("2013-03-05 12:00"), **change.stamp())
    steps.undo(later)
    assert end_of_breaker() == "03-06 00:00"


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_closing_reopening_and_closing_again_are_undone_in_any_order(steps, order):
    made = [steps.close("A storm"), steps.close("", closed=False), steps.close("A flood")]
    reasons = {0: "A storm", 1: None, 2: "A flood"}
    for index in order:
        steps.undo(made[index])
        del reasons[index]
        reason = reasons[max(reasons)] if reasons else None
        assert current_rulebook().calendar.closures.get(date(2013, 2, 15)) == reason
        assert width("KYAK", "2013-02-15 10:00") == ("0.50" if reason else "1.00")


def test_a_new_reason_does_not_keep_an_undone_closure_in_effect(steps):
    closure = steps.close("A storm")
    assert steps.close("A hurricane") == closure
    steps.undo(closure)
    assert width("KYAK", "2013-02-15 10:00") == "1.00"
