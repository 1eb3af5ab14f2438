"""Arrivals with real commits: in a race, and through a backup."""

from functools import partial

import pytest

from circulars.models import Arrival, ReceivedFile
from tests.asking import run
from tests.circulars.arrivals.desk import approve, arrive, forwarded, mail, pending, relief, widths
from tests.relief.test_races import race

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("exchanges")]


def at_once(*mails, **options):
    return sorted(each.outcome for each in race(*(partial(arrive, each, **options) for each in mails)))


def test_copies_that_arrive_at_once_make_one_draft():
    assert at_once(mail(), mail(), forwarded()) == ["duplicate", "duplicate", "ready"]
    assert (len(pending()), ReceivedFile.objects.count()) == (1, 2)


def test_copies_for_each_exchange_that_arrive_at_once_cover_both(approver):
    copies = [mail(relief(exchange=name)) for name in ("MIAX Options", "MIAX Emerald")]
    assert at_once(*copies) == ["duplicate", "ready"]
    approve(approver, *pending())
    assert widths("MIAX", "EMERALD") == ["10.00", "10.00"]


def test_notices_that_arrive_at_once_get_a_number_each():
    assert at_once(mail(), mail(relief("$20"))) == ["ready", "ready"]
    assert len({each.number for each in pending()}) == 2


def test_two_polls_of_one_mail_log_it_once():
    assert at_once(mail(), mail(), mailbox_key="1:7") == ["ready", "ready"]
    assert Arrival.objects.count() == 1


def test_the_log_and_its_mails_are_in_a_backup(tmp_path):
    content = bytes(mail())
    arrive(content)
    before = list(Arrival.objects.values())
    run("backup", tmp_path / "out.gz")
    arrive(mail(relief("$20")))
    run("restore", tmp_path / "out.gz", "--replace")
    assert (list(Arrival.objects.values()), bytes(ReceivedFile.objects.get().content)) == (before, content)
    assert arrive(forwarded()).outcome == "duplicate"
