"""A desk of schema 3 whose relief was withdrawn, undone, corrected, amended and renewed, after the upgrade.

`widths.json` has what that release answered on MIAX, whose table's width is $5, at each of its revisions.
"""

import json

import pytest
from django.utils import timezone

from core.models import BackdatedChange, User
from core.rulebooks import current_rulebook
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from tests import asking
from tests.config.test_released_data import RELEASED
from tests.relief.orders import Orders, entry, flat
from widthdesk.replay.changes import Undoing
from widthdesk.replay.proposals import change_facts

pytestmark = [pytest.mark.processes, pytest.mark.django_db(transaction=True)]


def test_no_width_moves_at_any_known_at_and_the_desk_carries_on(clock):
    clock("2040-03-05 09:00")
    asking.run("restore", RELEASED / "tangled/schema-3.jsonl.gz", "--replace")
    orders = Orders(*(User.objects.get(username=name) for name in ("clerk", "approver", "second_approver")))
    released = json.loads((RELEASED / "tangled/widths.json").read_text())
    days = [day.removeprefix("2040-") for day in released["days"].split()]

    def assert_that_the_past_stands(every):
        for known_at, widths in list(released["widths_by_known_at"].items())[::-every]:
            assert orders.widths(released["symbols"], *days, known_at=known_at) == list(
                map(int, widths.split())
            )

    assert_that_the_past_stands(every=1)

    # Replaying any relief gives just what is stored, even where that release was wrong.
    book, now = current_rulebook(), timezone.now()
    for grant in book.grants_by_id.values():
        facts = change_facts(book, change_log(book), Undoing(grant.id, made_at=now, recorded_at=now))
        assert not (facts.grants or facts.withdrawals)

    # What waited is decided by today's rules.
    for withdrawal in BackdatedChange.objects.filter(status="pending"):
        orders.undo(withdrawal)
    assert orders.widths("KO CAT BA", "02-20", "04-03") == [10, 10, 10, 10, 10, 15]
    for request in ReliefRequest.objects.filter(status="pending").order_by("pk"):
        orders.approve(request)
    assert orders.widths("SPY QQQ", "03-06", "03-13", "03-20") == [15, 15, 15, 15, 5, 5]

    orders.correct("N-1", entry("IBM XOM", 10), through="2040-04-20")
    assert orders.widths("IBM XOM", "02-20") == [10, 10]
    amendment = ReliefRequest.objects.get(classes=["AAPL", "MSFT"], amends__isnull=False)
    orders.amend(amendment, terms=flat(20))
    orders.withdraw(amendment, classes="AAPL")
    assert orders.widths("AAPL", "02-20", "03-06", "04-03") == [10, 5, 5]
    assert_that_the_past_stands(every=9)
