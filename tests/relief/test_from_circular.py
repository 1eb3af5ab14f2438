from dataclasses import replace

import pytest
from django.utils import timezone

from circulars.publishing import record_circular
from core.changes import changing
from core.models import AuditEntry, Mail
from core.rulebooks import current_rulebook
from relief import actions
from relief.models import Grant
from relief.models.change_log import change_log
from tests.relief.support import DOUBLE, STANDARD, TRIPLE, grant, opening_width, times
from tests.support import moment
from widthdesk.documents.parts import ReliefClass
from widthdesk.engine.resolve import resolve
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import parse_terms

DURING = "2013-02-05 08:30"


@pytest.fixture
def printed(book):
    return book.editions.latest.documents["RG13-018"].relief[0]


@pytest.fixture
def correct(book, approver):
    """Publishes RG13-018 again with other relief, and checks that the draft's trial foretold the result."""

    def table(rulebook):
        return resolve(rulebook, "KYAK", moment(DURING), NEVER, "opening").table()

    def publish(*relief):
        document = replace(book.editions.latest.documents["RG13-018"], relief=relief)
        before = current_rulebook()
        foretold = table(
            before.extended(circular_facts(before, change_log(before), document, timezone.now()))
        )
        with changing(approver) as change:
            record_circular(change, before, circular_facts(before, change_log(before), document, change.now))
        assert table(current_rulebook()) == foretold
        return list(
            Grant.objects.filter(circular="RG13-018").order_by("pk").values_list("request__status", flat=True)
        )

    return publish


def test_relief_printed_unchanged_keeps_its_grant(correct, printed):
    assert correct(printed) == ["approved"]
    assert opening_width("KYAK", DURING) == DOUBLE


def test_corrected_relief_voids_the_old_grant_but_not_the_old_answers(correct, printed):
    before = timezone.now()
    assert correct(replace(printed, terms=parse_terms(times(3)))) == ["withdrawn", "approved"]
    assert (opening_width("KYAK", DURING), opening_width("KYAK", DURING, before)) == (TRIPLE, DOUBLE)
    assert not Mail.objects.exists()


def test_relief_that_is_dropped_and_printed_again_is_the_same_relief(correct, printed):
    assert correct() == correct() == ["withdrawn"]
    assert opening_width("KYAK", DURING) == STANDARD
    assert correct(printed) == correct(printed) == ["approved", "approved"]
    first, again = Grant.objects.filter(circular="RG13-018").order_by("pk")
    assert again.request.part_of == first.request
    assert opening_width("KYAK", DURING) == DOUBLE


def test_correcting_a_companys_name_does_not_revive_withdrawn_relief(correct, printed, approver):
    actions.withdraw(approver, Grant.objects.get(circular="RG13-018").pk, "Calm", at="2013-02-04")
    assert correct(replace(printed, classes=(ReliefClass("KYAK", "Kayak"),))) == ["withdrawn"]
    assert opening_width("KYAK", DURING) == STANDARD


def test_announcing_a_desk_grant_neither_grants_nor_voids_anything(correct, printed, clerk, approver):
    request = grant(clerk, approver)
    assert correct(printed, replace(printed, classes=(ReliefClass("IBM"),), grant=request.pk)) == ["approved"]
    assert AuditEntry.objects.get(action="relief.announced").record_id == str(request.pk)
    correct(printed)
    assert (opening_width("IBM", DURING), opening_width("IBM")) == (STANDARD, DOUBLE)
