from datetime import date, timedelta

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from circulars.actions.reference import propose_root, set_closure
from core.models import Event
from tests.asking import ask, warning_codes, width
from tests.circulars.samples import approve_proposal
from widthdesk.exceptions import BadInput
from widthdesk.values.listings import RootAssignment, overlaid


def classes_of(root, *days):
    return [ask(root, day)["option_class"] for day in days]


def test_a_root_takes_its_class_for_its_days_once_approved(clerk, approver):
    proposal = propose_root(clerk, "SPXX", RootAssignment("SPX", date(2013, 3, 4), date(2013, 3, 5)), "Why")
    assert classes_of("SPXX", "2013-03-04") == ["SPXX"]
    approve_proposal(approver, proposal.pk, 1)
    assert classes_of("SPXX", "2013-03-01", "2013-03-04", "2013-03-06") == ["SPXX", "SPX", "SPXX"]
    assert Event.objects.get(kind="root.changed").subject == "SPXX"


def test_editing_a_roots_days_on_its_page_shortens_it(client, clerk, approver):
    client.force_login(clerk)
    form = client.get("/desk/classes/roots/SPXW/").context["form"]
    assert form.initial["only"]
    edit = {"symbol": "SPX", "through": "2013-03-04", "only": "on", "explanation": "Delisted"}
    page = client.post("/desk/classes/roots/SPXW/", edit).url
    assert "A root of SPX through March 4, 2013" in client.get(page).text
    approve_proposal(approver, int(page.split("/")[-2]), 1)
    assert classes_of("SPXW", "2013-03-04", "2013-03-05") == ["SPX", "SPXW"]


@pytest.mark.parametrize(
    ("root", "assignment", "words"),
    [
        ("NEW", RootAssignment("SPZ"), "not a listed class"),
        ("SPX", RootAssignment("SPX"), "its own root"),
        ("SPX", RootAssignment("NDX"), "Move SPXW first"),
        ("NEW", RootAssignment("SPXPM"), "is itself a root of SPX"),
        ("NEW", RootAssignment("SPX", date(2013, 2, 1), date(2013, 1, 1)), "before the first day"),
    ],
)
def test_a_root_that_makes_no_sense_is_refused(clerk, root, assignment, words):
    with pytest.raises(BadInput, match=words):
        propose_root(clerk, root, assignment, "Why")


def test_a_root_that_is_so_already_proposes_nothing(clerk):
    assert propose_root(clerk, "SPXW", RootAssignment("SPX"), "Why") is False


def test_two_proposals_cannot_make_a_chain_between_them(clerk, approver):
    first = propose_root(clerk, "NEW", RootAssignment("KO"), "Why")
    second = propose_root(clerk, "KO", RootAssignment("IBM"), "Why")
    approve_proposal(approver, first.pk, 1)
    with pytest.raises(BadInput, match="Move NEW first"):
        approve_proposal(approver, second.pk, 1)
    second.refresh_from_db()
    assert second.status == "pending"


DAYS = [date(2013, 1, 1) + timedelta(days=n) for n in range(8)]
ENDS = st.none() | st.sampled_from(DAYS[1:-1])


def covers(assignment, day):
    return (assignment.starts or day) <= day <= (assignment.through or day)


@given(st.lists(st.builds(RootAssignment, st.sampled_from(["", "A", "B"]), ENDS, ENDS), max_size=5))
def test_a_roots_periods_give_each_day_to_the_last_row_that_speaks_of_it(rows):
    rows = [row for row in rows if any(covers(row, day) for day in DAYS)]
    for day in DAYS:
        last = [row.symbol for row in rows if covers(row, day)][-1:]
        assert [period.symbol for period in overlaid([], rows) if covers(period, day)] == list(
            filter(None, last)
        )


def test_a_closure_needs_one_person_and_spares_what_was_known(client, clerk):
    """KYAK's relief runs through the February cycle, whose last day is the 15th."""
    before = timezone.now().isoformat()
    client.force_login(clerk)
    client.post("/desk/classes/closures/", {"day": "2013-02-15", "reason": "Storm"})
    assert "market_closed" in warning_codes("KYAK", "2013-02-15")
    assert [width("KYAK", "2013-02-15"), width("KYAK", "2013-02-15", known_at=before)] == ["0.50", "1.00"]
    assert not set_closure(clerk, date(2013, 2, 15), "Storm")
    client.post("/desk/classes/closures/", {"day": "2013-02-15", "reason": "A mistake", "reopen": "on"})
    assert width("KYAK", "2013-02-15") == "1.00"
    kinds = Event.objects.filter(subject="2013-02-15").order_by("id").values_list("kind", flat=True)
    assert list(kinds) == ["closure.added", "closure.removed"]


def test_a_weekend_is_no_closure(clerk):
    with pytest.raises(BadInput, match="Saturday"):
        set_closure(clerk, date(2013, 2, 16), "Storm")
