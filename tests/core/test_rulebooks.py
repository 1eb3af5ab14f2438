import threading
import time

import pytest
from django.db import connection, transaction
from django.utils import timezone

from core.actors import Machine
from core.changes import changing
from core.rulebooks import current_rulebook, rulebook_for
from relief.models import Breaker
from tests.support import moment

pytestmark = pytest.mark.django_db


def trigger(symbol, before_commit=lambda: None):
    with changing(Machine.OPERATOR) as change:
        Breaker.objects.create(symbol=symbol, triggered_at=moment("2013-03-05 10:15"), **change.stamp())
        before_commit()


def test_a_change_is_seen_by_the_next_lookup_without_reloading_the_rest(book):
    trigger("IBM")
    after = current_rulebook()
    assert (after.revision, list(after.breakers), list(book.breakers)) == (book.revision + 1, ["IBM"], [])
    assert after.classes is book.classes


def test_a_revision_that_was_rolled_back_is_not_mistaken_for_the_next_of_its_number(book):
    with transaction.atomic():
        trigger("IBM")
        current_rulebook()
        transaction.set_rollback(True)
    trigger("AAPL")
    assert list(current_rulebook().breakers) == ["AAPL"]


@pytest.mark.django_db(transaction=True)
def test_a_past_known_at_waits_for_a_change_that_was_stamped_but_not_yet_committed():
    stamped = threading.Event()

    def slowly():
        trigger("IBM", lambda: (stamped.set(), time.sleep(0.3)))
        connection.close()

    current_rulebook()
    writer = threading.Thread(target=slowly)
    writer.start()
    assert stamped.wait(10)
    seen = list(rulebook_for(timezone.now()).breakers)
    writer.join()
    assert seen == ["IBM"]


def test_rules_that_are_read_in_the_middle_of_a_change_are_not_kept_for_its_revision(book):
    with changing(Machine.OPERATOR):
        trigger("IBM")
        assert list(current_rulebook().breakers) == ["IBM"]
        trigger("AAPL")
    assert set(current_rulebook().breakers) == {"IBM", "AAPL"}
