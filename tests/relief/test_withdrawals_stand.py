"""No amendment, renewal or correction undoes a withdrawal, or brings it forward."""

import re

import pytest
from django.utils import timezone

from circulars.actions.drafts import create_draft
from core.exceptions import Conflict
from core.models import Event, Mail
from relief import actions
from relief.models import Grant
from tests.asking import width
from tests.circulars.samples import bundled_data, printed_relief, publish, publish_draft, successor_data
from tests.relief.support import events_of, grant, times

pytestmark = pytest.mark.usefixtures("clock")

# The clock starts on March 5, 2040.
BEFORE, DUE = "2040-04-04 23:59", "2040-04-05 00:00"
ALL = {"classes": [], "all_classes": True}


def widths(symbol, *moments):
    return [width(symbol, at) for at in moments]


@pytest.fixture
def withdrawn(clerk, approver):
    """A grant of 2x for three months, withdrawn for `only` or for all, by default a month from now."""

    def make(only=None, at=DUE, **fields):
        old = grant(clerk, approver, **{"through": "2040-06"} | fields)
        return actions.withdraw(approver, old.pk, "Calm", at, only)

    return make


@pytest.fixture
def amended(clerk, approver):
    def amend(old, **changes):
        return actions.approve(
            approver, actions.amend(clerk, old.pk, {"explanation": "More"} | changes).pk, 1
        )

    return amend


@pytest.fixture
def warnings(api, approver):
    def of(request):
        data = api(approver).get(f"/api/v1/relief/{request.pk}/preview/").json()
        return {each["code"]: each["message"] for each in data["warnings"]}

    return of


def test_an_amendment_that_adds_a_class_ends_with_the_whole_grants_withdrawal(withdrawn, amended, clerk):
    new = amended(withdrawn(), classes=["IBM", "AAPL"])
    assert widths("IBM", BEFORE, DUE) == widths("AAPL", BEFORE, DUE) == ["1.00", "0.50"]
    assert events_of(new) == ["relief.approved", "relief.withdrawn"]
    assert len({event.revision for event in Event.objects.filter(subject=new.pk)}) == 1
    assert (
        "stays withdrawn for every class from April 5, 2040"
        in Mail.objects.filter(to=clerk.email).last().body
    )


def test_an_amendment_of_the_end_leaves_a_class_its_relief_until_its_withdrawal(withdrawn, amended):
    amended(withdrawn(["KO"], classes=["GE", "KO"]), through="2040-07")
    assert widths("KO", "2040-03-06", BEFORE, DUE) == ["1.00", "1.00", "0.50"]
    assert widths("GE", DUE, "2040-07-20") == ["1.00", "1.00"]


def test_a_withdrawal_outlasts_an_amendment_that_ends_before_it(withdrawn, amended, api):
    short = amended(withdrawn(), through="2040-03")
    assert api().get(f"/api/v1/relief/{short.pk}/").json()["ends_at"] == "2040-03-17T00:00:00-05:00"
    amended(short, through="2040-06")
    assert widths("IBM", BEFORE, DUE) == ["1.00", "0.50"]


def test_a_withdrawal_that_comes_due_while_the_amendment_waits_stands(clock, withdrawn, clerk, approver):
    new = actions.amend(clerk, withdrawn(["KO"], classes=["GE", "KO"]).pk, {"explanation": "More"})
    clock("2040-04-09 09:00")
    actions.approve(approver, new.pk, 1)
    assert [width(symbol, "2040-04-10") for symbol in ("GE", "KO")] == ["1.00", "0.50"]


def test_confirming_an_amendment_does_not_undo_a_withdrawal_that_lies_ahead(clerk, approver):
    old = grant(clerk, approver, classes=["GE", "KO"])
    new = actions.amend(clerk, old.pk, {"terms": times(3), "explanation": "More"})
    actions.withdraw(approver, old.pk, "Calm", DUE, ["KO"])
    with pytest.raises(Conflict, match="after this request was written"):
        actions.approve(approver, new.pk, 1)
    actions.approve(approver, new.pk, actions.edit(clerk, new.pk, {}).version)
    assert widths("KO", BEFORE, DUE) == ["1.50", "0.50"]


def test_a_class_stays_out_of_an_amendment_or_a_renewal_for_all_classes(withdrawn, amended, clerk, approver):
    new = amended(withdrawn(["META"], at=None, **ALL), through="2040-03")
    actions.approve(approver, actions.renew(clerk, [new.pk])[0].pk, 1)
    assert widths("META", "2040-03-06", DUE) == ["0.50", "0.50"]
    assert widths("IBM", "2040-03-06", DUE) == ["1.00", "1.00"]


def test_a_new_request_undoes_a_withdrawal(withdrawn, clerk, approver):
    withdrawn()
    grant(clerk, approver, starts=DUE)
    assert width("IBM", DUE) == "1.00"


def test_the_approver_is_told_of_each_withdrawal_that_stands(withdrawn, clerk, warnings):
    old = withdrawn(["KO"], classes=["GE", "KO"])
    told = warnings(actions.amend(clerk, old.pk, {"through": "2040-07", "explanation": "More"}))
    assert set(told) == {"replaces", "keeps_withdrawal"}
    assert "stays withdrawn for KO from April 5, 2040" in told["keeps_withdrawal"]
    told = warnings(actions.amend(clerk, withdrawn().pk, {"through": None, "explanation": "More"}))
    assert "for every class from April 5, 2040" in told["keeps_withdrawal"]
    assert "no_end" not in told


def test_the_approver_is_told_of_a_class_that_loses_its_relief_before_its_withdrawal(
    withdrawn, clerk, warnings
):
    new = actions.amend(
        clerk, withdrawn(["KO"], classes=["GE", "KO"]).pk, {"classes": ["GE"], "explanation": "x"}
    )
    assert warnings(new)["drops"].endswith("for KO.")


def test_the_approver_is_told_when_a_renewal_would_bring_back_a_withdrawn_grant(clerk, approver, warnings):
    old = grant(clerk, approver, through="2040-03")
    [renewal] = actions.renew(clerk, [old.pk])
    actions.withdraw(approver, old.pk, "Calm")
    assert f"covers IBM again, for which relief {old.pk} was withdrawn" in warnings(renewal)["restores"]


def test_the_preview_has_the_widths_of_a_class_that_stays_withdrawn(withdrawn, clerk, api):
    new = actions.amend(
        clerk, withdrawn(["META"], at=None, **ALL).pk, {"terms": times(3), "explanation": "x"}
    )
    groups = api(clerk).get(f"/api/v1/relief/{new.pk}/preview/").json()["groups"]
    assert [group["widths"] for group in groups if "META" in group["classes"]] == [[]]


# RG12-102 gives UVXY 1.5 times $10, and SVXY 1.5 times $0.50, from July 23 through August 17, 2012.
ENTRY = bundled_data("RG12-102")["relief"][0]
NEAR, LEAPS = ({"phases": ["opening"], "series": series, "multiple": "1.5"} for series in ("near", "leaps"))
UVXY, SVXY = ({**ENTRY, "classes": [symbol]} for symbol in ("UVXY", "SVXY"))


def words(page, section):
    html = page.split(f'id="{section}"')[1].split("</section>")[0]
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


@pytest.fixture
def correct(client, clerk, approver):
    """Publishes RG12-102 again with this relief. Gives the review page; its trials must come true."""
    client.force_login(approver)
    cases = [(symbol, at) for symbol in ("UVXY", "SVXY", "IBM") for at in ("2012-07-31", "2012-08-06")]

    def publish_with(*relief):
        draft = create_draft(clerk, bundled_data("RG12-102") | {"relief": list(relief)}, correction=True)
        address = draft.get_absolute_url()
        trials = (client.get(f"{address}lookup/", {"q": f"{symbol} 1", "at": at}) for symbol, at in cases)
        foretold, page = [each.context["phases"][0]["max_width"] for each in trials], client.get(address).text
        publish_draft(approver, draft.pk, draft.version)
        assert [width(*case) for case in cases] == foretold
        return page

    return publish_with


@pytest.fixture
def withdraw(approver):
    """From August 1, 2012, from one of RG12-102's grants: by default the newest."""

    def from_grant(classes=None, index=-1):
        printed = list(Grant.objects.filter(circular="RG12-102").order_by("pk"))[index]
        return actions.withdraw(approver, printed.pk, "Calm", "2012-08-01", classes)

    return from_grant


@pytest.mark.parametrize(
    "relief",
    [
        [ENTRY | {"through": "2012-09"}],
        [ENTRY | {"through": None, "starts": "2012-07-20"}],
        [ENTRY | {"terms": [NEAR, LEAPS]}],
        [ENTRY | {"classes": ["IBM", "SVXY", "UVXY1"]}],
        [SVXY, UVXY],
        [ENTRY | ALL],
    ],
    ids=["through", "starts", "terms", "classes", "split", "all classes"],
)
def test_a_correction_keeps_the_withdrawal_of_a_class_that_it_prints_again(correct, withdraw, relief):
    withdraw(["UVXY"])
    for printed in (relief, [ENTRY | {"through": "2012-08-20"}]):
        page = correct(*printed)
        assert widths("UVXY", "2012-07-31", "2012-08-06") == ["15.00", "10.00"]
        assert width("SVXY", "2012-08-06") == "0.75"
    assert "stays withdrawn for UVXY from August 1, 2012" in words(page, "classes")


def test_the_order_of_terms_and_classes_is_no_change(correct, withdraw):
    correct(ENTRY | {"terms": [NEAR, LEAPS]})
    withdraw(["UVXY"])
    grants = Grant.objects.count()
    page = correct(ENTRY | {"terms": [LEAPS, NEAR], "classes": ENTRY["classes"][::-1]})
    assert (width("UVXY", "2012-08-06"), Grant.objects.count()) == ("10.00", grants)
    assert words(page, "classes").endswith("None.")
    assert "Relief is" not in words(page, "changes")


def test_a_whole_withdrawal_stands_for_its_classes_and_spares_one_that_the_correction_adds(correct, withdraw):
    withdraw()
    correct(ENTRY | {"classes": ["UVXY", "SVXY", "IBM"]})
    assert [width(symbol, "2012-08-06") for symbol in ("UVXY", "SVXY", "IBM")] == ["10.00", "0.50", "0.75"]


def test_a_withdrawal_stands_though_one_correction_drops_the_class_and_the_next_prints_it(correct, withdraw):
    withdraw(["UVXY"])
    correct(SVXY)
    correct(ENTRY)
    assert widths("UVXY", "2012-07-31", "2012-08-06") == ["15.00", "10.00"]


@pytest.mark.parametrize(
    ("other", "phase", "at"),
    [
        ({"terms": [{"phases": ["electronic"], "multiple": "2"}]}, "electronic", "2012-08-06"),
        ({"terms": times(2), "starts": "2012-10-01"}, "opening", "2012-10-02"),
    ],
    ids=["another phase", "another period"],
)
def test_a_withdrawal_does_not_spread_to_the_classs_other_relief(correct, withdraw, other, phase, at):
    correct(UVXY, UVXY | other | {"through": "2012-10"})
    withdraw(index=-2)
    correct(UVXY | other | {"through": "2012-11"}, UVXY | {"through": "2012-09"})
    assert (width("UVXY", "2012-08-06"), width("UVXY", at, phase=phase)) == ("10.00", "20.00")


def test_a_correction_does_not_bring_back_printed_relief_that_an_amendment_replaced(amended, clerk, approver):
    data = successor_data(
        issued="2040-03-01", relief=[printed_relief(starts="2040-03-01", through="2040-04")]
    )
    publish(clerk, approver, data)
    amended(Grant.objects.get(circular="RG14-001").request, terms=times(2))
    data["relief"][0]["through"] = "2040-05"
    publish(clerk, approver, data, correction=True)
    # Three times, and then twice, the circular's $0.60.
    assert widths("IBM", "2040-03-02", "2040-03-06") == ["1.80", "1.20"]


def test_a_correction_that_grants_what_it_only_announced_keeps_the_withdrawal(correct, clerk, approver):
    desk = grant(clerk, approver, starts="2012-07-23", through="2012-08")
    entry = {"classes": ["IBM"], "starts": "2012-07-23", "through": "2012-08", "terms": times(2)}
    correct(ENTRY, entry | {"grant": desk.pk})
    actions.withdraw(approver, desk.pk, "Calm", "2012-08-01")
    correct(ENTRY, entry | {"through": "2012-09"})
    assert widths("IBM", "2012-07-31", "2012-08-06") == ["1.00", "0.50"]


def test_a_correction_that_ends_before_the_withdrawal_expires_and_keeps_it_for_the_next(correct, withdraw):
    withdraw()
    before = timezone.now()
    correct(ENTRY | {"through": "2012-07-27"})
    actions.record_endings()
    assert Grant.objects.order_by("pk").last().request.status == "expired"
    correct(ENTRY)
    assert widths("UVXY", "2012-07-31", "2012-08-06") == ["15.00", "10.00"]
    assert width("UVXY", "2012-07-31", known_at=before.isoformat()) == "15.00"


def test_the_review_page_names_the_widths_that_a_corrections_relief_changes(correct, withdraw):
    withdraw(["UVXY"])
    page = correct(ENTRY | {"through": "2012-09"})
    changes, _, kept = words(page, "classes").partition("The relief stays")
    assert "SVXY From Aug 18, 2012, 00:00 CT through Sep 21, 2012" in changes
    assert "Opening, near term: for bids under $2, $0.50 widens to $0.75;" in changes
    assert "UVXY" not in changes and "None." not in changes and "UVXY" in kept
    assert re.search(
        r"UVXY Grant [^$]*? Withdrawn or replaced from Aug 1, 2012, 00:00 CT Corrected", words(page, "grants")
    )
    assert "$0.75 narrows to $0.50" in words(correct(), "classes")


def test_a_drafts_live_grants_leave_out_what_is_withdrawn_or_replaced(
    withdrawn, amended, client, clerk, approver
):
    partly = withdrawn(["KO"], at=None, classes=["GE", "KO"])
    due = withdrawn(["SPY"], classes=["SPY", "QQQ"])
    old = grant(clerk, approver, through="2040-03")
    actions.renew(clerk, [partly.pk, old.pk])
    new = amended(old, terms=times(3))
    client.force_login(clerk)
    draft = create_draft(clerk, successor_data(issued="2040-03-05"))
    shown = words(client.get(draft.get_absolute_url()).text, "grants")
    rows = re.findall(r"(\w+) Grant (\d+) : [^.:]*?LEAPS(\. Withdrawn or replaced from Apr 5)?", shown)
    assert {(symbol, int(pk), bool(ends)) for symbol, pk, ends in rows} == {
        ("GE", partly.pk, False),
        ("QQQ", due.pk, False),
        ("SPY", due.pk, True),
        ("IBM", new.pk, False),
    }
    assert "KO" not in shown


def test_a_drafts_live_grants_name_the_classes_withdrawn_from_a_grant_for_all(withdrawn, client, clerk):
    withdrawn(["META"], at=None, **ALL)
    client.force_login(clerk)
    page = client.get(create_draft(clerk, successor_data(issued="2040-03-05")).get_absolute_url()).text
    assert "(granted for all classes, and withdrawn for META)" in words(page, "grants")
    assert words(page, "grants").count("META") == 1


def test_the_queue_shows_what_is_withdrawn_beside_a_pending_renewal(
    withdrawn, amended, client, clerk, approver
):
    grants = [
        withdrawn(["KO"], at=None, classes=["GE", "KO"]),
        withdrawn(["SPY"], classes=["SPY", "QQQ"]),
        withdrawn(["META"], at=None, **ALL),
        grant(clerk, approver, through="2040-06"),
    ]
    actions.renew(clerk, [each.pk for each in grants])
    new = amended(grants[3], starts="2040-03-12")
    client.force_login(clerk)
    rows = client.get("/desk/", {"show": "in_force"}).text.split("</table>")[0].split("<tr>")[:1:-1]
    shown = [" ".join(re.sub(r"<[^>]+>", " ", row).split()) for row in rows]
    assert [(row.split(" #")[0], row.split("In force ")[1]) for row in shown] == [
        ("GE", "partly withdrawn renewal pending"),
        ("SPY, QQQ", "withdrawal due for SPY: runs through Apr 4, 2040 renewal pending"),
        ("All classes except META", "partly withdrawn renewal pending"),
        ("IBM", f"to be replaced by #{new.pk} renewal pending"),
    ]


def test_a_withdrawal_from_a_grant_ends_its_amendment_too(amended, client, clerk, approver):
    old = grant(clerk, approver)
    amended(old, starts="2040-03-12")
    client.force_login(approver)
    assert "ends the classes in all of them" in client.get(f"{old.get_absolute_url()}withdraw/").text
    actions.withdraw(approver, old.pk, "Calm")
    assert widths("IBM", "2040-03-06", "2040-03-13") == ["0.50", "0.50"]


def test_the_reminder_names_only_the_classes_that_still_have_relief(withdrawn, clerk):
    withdrawn(["KO"], at=None, classes=["GE", "KO"], through="2040-03-07")
    actions.remind()
    mail = Mail.objects.filter(to=clerk.email).last()
    assert (mail.subject.endswith("ends soon for GE"), "KO" in mail.body) == (True, False)
