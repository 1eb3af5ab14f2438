"""Withdrawals, undoings, amendments, renewals and corrections give the right widths in any order."""

import pytest
from django.utils import timezone

from circulars.actions.notices import issue_notice
from core.actors import Machine
from core.changes import changing
from core.exceptions import Conflict
from core.models import Event
from relief import actions
from relief.models import Grant, ReliefRequest, Withdrawal
from relief.models.requests import relief_columns
from relief.workflow import RELIEF
from tests.exchanges import QUOTED
from tests.relief.orders import entry, flat
from tests.relief.support import filled, listed
from tests.support import moment
from widthdesk.exceptions import BadInput
from widthdesk.values.terms import parse_terms

QUARTER = {"through": "2040-04-20"}


def times(multiple):
    return [{"phases": QUOTED, "multiple": str(multiple)}]


def serious_warnings(api, user, request):
    warnings = api(user).get(f"/api/v1/relief/{request.pk}/preview/").json()["warnings"]
    return {each["code"] for each in warnings if each["serious"]}


def test_a_correction_after_an_undoing_keeps_the_relief(orders):
    relief = orders.publish("N-1", entry("IBM", 10), **QUARTER)
    orders.undo(orders.withdraw(relief, "2040-02-15"))
    orders.correct("N-1", entry("IBM KO", 10), **QUARTER)
    assert orders.widths("IBM KO", "02-20", "04-20") == [10] * 4


def test_an_undoing_after_a_correction_gives_the_corrected_width(orders):
    relief = orders.publish("N-1", entry("IBM", 20), **QUARTER)
    withdrawal = orders.withdraw(relief, "2040-02-15")
    orders.correct("N-1", entry("IBM", 10), **QUARTER)
    before = timezone.now().isoformat()
    assert orders.widths("IBM", "02-14", "02-20") == [10, 5]
    orders.undo(withdrawal)
    assert orders.widths("IBM", "02-14", "02-20", "04-20", "04-23") == [10, 10, 10, 5]
    assert orders.widths("IBM", "02-20", known_at=before) == [5]


@pytest.mark.parametrize(("first", "between"), [(0, [10, 5, 5]), (1, [10, 10, 5])])
def test_two_withdrawals_are_undone_in_either_order(orders, first, between):
    relief = orders.grant("IBM", 10)
    withdrawals = [orders.withdraw(relief, "2040-02-15"), orders.withdraw(relief, "2040-02-10")]
    orders.undo(withdrawals.pop(first))
    assert orders.widths("IBM", "02-09", "02-14", "02-15") == between
    orders.undo(withdrawals.pop())
    assert orders.widths("IBM", "02-09", "02-14", "02-15", "04-20") == [10] * 4


def test_a_class_that_an_amendment_left_out_as_withdrawn_gets_its_old_terms_back(orders):
    relief = orders.grant("BA CAT", 10)
    withdrawal = orders.withdraw(relief, "2040-02-15", "CAT")
    orders.amend(relief, terms=flat(15), through="2040-05")
    orders.undo(withdrawal)
    assert orders.widths("CAT", "02-20", "03-06", "04-20", "04-23") == [10, 10, 10, 5]
    assert orders.widths("BA", "02-20", "03-06", "04-23") == [10, 15, 15]


def test_a_class_that_an_amendment_drops_on_purpose_stays_dropped_after_an_undoing(orders):
    relief = orders.grant("BA CAT", 10)
    orders.amend(relief, classes=["BA"])
    orders.undo(orders.withdraw(relief, "2040-02-15", "CAT"))
    assert orders.widths("CAT", "02-20", "03-06") == [10, 5]


def test_a_withdrawal_from_an_amendment_that_lies_ahead_ends_the_class_now(orders):
    amendment = orders.amend(orders.grant("BA CAT", 10), terms=flat(15), starts="2040-04-02")
    orders.withdraw(amendment, classes="CAT")
    assert orders.widths("CAT BA", "03-02", "03-06", "04-03") == [10, 5, 5, 10, 10, 15]


@pytest.fixture
def renewed_then_amended(orders):
    relief = orders.grant("BAC IBM", 10, through="2040-03")
    renewal = orders.renew(relief)
    return orders.amend(relief, terms=flat(15)), renewal


def test_the_page_withdraws_a_class_from_the_renewal_too(orders, renewed_then_amended, client, approver):
    amendment, renewal = renewed_then_amended
    client.force_login(approver)
    url = f"{amendment.get_absolute_url()}withdraw/"
    assert f"its renewal too (relief {renewal.pk})" in client.get(url).text
    client.post(url, filled(client, url, reason="Calm", classes="BAC"))
    assert orders.widths("BAC IBM", "03-06", "03-19") == [5, 5, 15, 15]
    assert "/desk/relief/renew/" not in client.get(amendment.get_absolute_url()).text
    with pytest.raises(Conflict, match=f"already has a renewal, relief {renewal.pk}"):
        orders.ask_to_renew(amendment)


def test_the_api_warns_that_the_renewal_goes_on(orders, renewed_then_amended, api, approver):
    amendment, renewal = renewed_then_amended
    url, body = f"/api/v1/relief/{amendment.pk}/withdraw/", {"reason": "Calm", "classes": ["BAC"]}
    for route in (f"{url}preview/", url):
        warnings = api(approver).post(route, body, format="json").json()["warnings"]
        [message] = [each["message"] for each in warnings if each["code"] == "renewed"]
        assert f"relief {renewal.pk}, still covers BAC" in message
    assert orders.widths("BAC", "03-06", "03-19") == [5, 15]
    assert api(approver).post(url, body | {"with_renewals": True}, format="json").json()["warnings"] == []
    assert orders.widths("BAC", "03-19") == [5]


@pytest.mark.parametrize("amendment_first", [True, False])
def test_a_renewal_has_the_terms_of_an_amendment_that_waited_beside_it(orders, amendment_first):
    relief = orders.grant("IBM", 0, terms=times(2), through="2040-03")
    requests = [
        orders.ask_to_amend(relief, terms=times(3), classes=["IBM", "KO"]),
        orders.ask_to_renew(relief),
    ]
    renewal = requests[1]
    for request in requests if amendment_first else requests[::-1]:
        orders.approve(request)
    assert orders.widths("IBM KO", "03-02", "03-16", "03-19", "04-23") == [10, 15, 15, 5, 5, 15, 15, 5]
    assert ReliefRequest.objects.get(pk=renewal.pk).status == "approved"


def test_a_renewal_that_was_edited_keeps_its_own_terms(orders, clerk):
    relief = orders.grant("IBM", 10, through="2040-03")
    orders.approve(actions.edit(clerk, orders.ask_to_renew(relief).pk, {"terms": flat(20)}))
    orders.amend(relief, terms=flat(15))
    assert orders.widths("IBM", "03-16", "03-19") == [15, 20]


def test_a_class_that_is_edited_out_of_a_renewal_stays_out(orders, clerk):
    relief = orders.grant("IBM KO", 10, through="2040-03")
    orders.approve(actions.edit(clerk, orders.ask_to_renew(relief).pk, {"classes": ["IBM"]}))
    orders.amend(relief, terms=flat(15))
    assert orders.widths("IBM KO", "03-19") == [15, 5]


def test_a_renewal_gets_a_class_whose_withdrawal_is_undone(orders):
    relief = orders.grant("BA CAT", 10, through="2040-03")
    withdrawal = orders.withdraw(relief, "2040-02-15", "CAT")
    orders.renew(relief)
    assert orders.widths("CAT", "03-19") == [5]
    orders.undo(withdrawal)
    assert orders.widths("CAT", "03-06", "03-19") == [10, 10]


def test_a_renewal_follows_a_correction_of_the_notice(orders):
    orders.renew(orders.publish("N-1", entry("IBM", 10), through="2040-03-16"))
    orders.correct("N-1", entry("IBM", 8), through="2040-03-16")
    assert orders.widths("IBM", "03-16", "03-19") == [8, 8]
    with pytest.raises(Conflict, match="already has a renewal"):
        orders.ask_to_renew(Grant.objects.filter(circular="N-1").latest("pk"))


def test_a_withdrawal_with_renewals_reaches_one_from_before_a_correction(orders):
    orders.renew(orders.publish("N-1", entry("BA CAT", 20), through="2040-03-16"))
    orders.correct("N-1", entry("BA", 10), entry("CAT", 20), through="2040-03-16")
    corrected = ReliefRequest.objects.get(grant__circular="N-1", classes=["BA"])
    orders.withdraw(corrected, with_renewals=True)
    assert orders.widths("BA CAT", "03-16", "03-19") == [5, 5, 20, 20]


def test_a_class_that_a_correction_adds_is_amended_and_renewed_with_the_rest(orders):
    relief = orders.publish("N-1", entry("BA", 30), through="2040-03-16")
    orders.renew(relief)
    orders.amend(relief, classes=["BA", "CAT"], terms=flat(15))
    orders.correct("N-1", entry("BA CAT GE", 30), through="2040-03-16")
    assert orders.widths("CAT GE", "03-02", "03-06", "03-19") == [30, 15, 15, 30, 30, 30]


def test_a_whole_withdrawal_leaves_a_class_that_a_correction_adds(orders):
    orders.withdraw(orders.publish("N-1", entry("BA", 30), **QUARTER))
    orders.correct("N-1", entry("BA CAT", 30), **QUARTER)
    assert orders.widths("BA CAT", "03-06") == [5, 30]


def test_a_renewal_that_waited_beside_an_amendment_gets_a_class_whose_withdrawal_is_undone(orders):
    relief = orders.grant("BA CAT", 10)
    renewal = orders.ask_to_renew(relief)
    withdrawal = orders.withdraw(relief, "2040-02-15", "CAT")
    orders.amend(relief, terms=flat(15))
    orders.approve(renewal)
    assert orders.widths("BA CAT", "04-23") == [15, 5]
    orders.undo(withdrawal)
    assert orders.widths("BA CAT", "04-23") == [15, 10]


def test_an_amendment_of_a_renewal_does_not_bring_back_what_the_renewal_has_lost(orders):
    relief = orders.grant("BA CAT", 10)
    renewal = orders.renew(relief)
    orders.amend(relief, classes=["BA"], terms=flat(15))
    orders.amend(renewal, terms=flat(20))
    assert orders.widths("BA CAT", "04-23") == [20, 5]


def test_relief_that_goes_on_beside_its_amendment_is_renewed_with_that(orders):
    relief = orders.grant("BA CAT", 10)
    withdrawal = orders.withdraw(relief, "2040-02-15", "CAT")
    amendment = orders.amend(relief, terms=flat(15))
    orders.undo(withdrawal)
    with pytest.raises(Conflict, match=f"amended by relief {amendment.pk}. Renew that one"):
        orders.ask_to_renew(relief)
    orders.renew(amendment)
    assert orders.widths("BA CAT", "04-23") == [15, 10]


def test_an_amendment_leaves_out_a_class_that_is_withdrawn_from_restored_relief_before_it_starts(orders):
    first = {"effective": "2040-03-19", **QUARTER}
    relief = orders.publish("N-1", entry("BA CAT", 10), **first)
    orders.correct("N-1", entry("BA CAT", 10), **first, retracted=True)
    orders.correct("N-1", entry("BA CAT", 10), **first)
    orders.withdraw(relief, classes="CAT")
    orders.amend(relief, terms=flat(15))
    assert orders.widths("BA CAT", "03-19") == [15, 5]


def test_a_copy_of_a_rejected_renewal_leaves_out_a_withdrawn_class(orders, client, api, clerk, approver):
    relief = orders.grant("BA CAT", 10, through="2040-03")
    rejected = actions.reject(approver, orders.ask_to_renew(relief).pk, "Not yet")
    orders.withdraw(relief, classes="CAT")
    client.force_login(clerk)
    page = client.get("/desk/relief/new/", {"copy": rejected.pk})
    assert page.context["form"]["classes"].value() == "BA"
    assert "leaves out what was withdrawn: CAT" in page.text
    assert serious_warnings(api, clerk, actions.submit(clerk, rejected.as_input())) == {"restores"}


def test_a_notice_that_names_a_withdrawn_class_warns_once(orders, api, clerk):
    def warnings_of(draft):
        return [
            each["code"]
            for each in api(clerk).get(f"/api/v1/decisions/circular/{draft.pk}/").json()["warnings"]
        ]

    orders.withdraw(orders.publish("N-1", entry("BA CAT", 10), **QUARTER), classes="CAT")
    change = {"list": "change", "issued": "2040-03-06"}
    assert "restores" in warnings_of(orders.draft("N-2", entry("CAT", 10), **change))
    orders.publish("N-3", entry("CAT", 10), **change)
    assert "restores" not in warnings_of(
        orders.draft("N-4", entry("CAT", 20), **change | {"issued": "2040-03-07"})
    )


@pytest.mark.parametrize("keeps_the_number", [True, False])
def test_a_notice_of_the_desks_grant_is_not_corrected_to_another_width(orders, clerk, keeps_the_number):
    relief = orders.grant("IBM", 10)
    issue_notice(clerk, "MIAX", [relief.pk], "N-1")
    printed = entry("IBM", 8, starts="2040-02-01", through="2040-04")
    if keeps_the_number:
        printed["grant"] = relief.pk
    with pytest.raises(BadInput, match=r"[Aa]mend (that|or withdraw) relief"):
        orders.correct("N-1", printed)
    assert orders.widths("IBM", "03-06") == [10]


def test_relief_is_one_record_however_often_it_is_undone(orders, client, api, approver):
    relief = orders.grant("BA CAT", 10)
    for classes in ("CAT", "", "BA"):
        orders.undo(orders.withdraw(relief, "2040-02-15", classes))
    shown = api().get(f"/api/v1/relief/{relief.pk}/").json()
    assert (shown["status"], shown["standing"]) == ("approved", "in_force")
    client.force_login(approver)
    assert [each for each in listed(client, show="all")["all"] if "MIAX" in each.exchanges] == [relief]
    part = relief.parts.first()
    page = client.get(f"/desk/relief/{part.pk}/", follow=True)
    titles = [line.title for line in page.context["story"]]
    assert titles == ["Asked for and granted", *["Withdrawn", "Withdrawal undone"] * 3]
    assert "Partly withdrawn" not in page.text
    orders.amend(relief, terms=flat(15))
    assert orders.widths("BA CAT", "02-20", "03-06") == [10, 15, 10, 15]


def test_an_undoing_is_announced_as_a_grant_that_takes_the_others_place(orders):
    relief = orders.grant("IBM", 10)
    orders.undo(orders.withdraw(relief, "2040-02-15"))
    approved, withdrawn = Event.objects.order_by("-pk")[:2][::-1]
    assert (approved.kind, approved.data["part_of"]) == ("relief.approved", relief.pk)
    assert (withdrawn.subject, withdrawn.data["replaced_by"]) == (str(relief.pk), int(approved.subject))


def test_a_firm_sees_its_relief_in_force_after_the_desk_amends_it(orders, client, requester):
    relief = orders.grant("IBM", 10, by=requester)
    amendment = orders.amend(relief, terms=flat(15))
    client.force_login(requester)
    assert listed(client)["in_force"] == [amendment]
    assert "In force, as amended" in client.get(relief.get_absolute_url()).text
    for url in (amendment.get_absolute_url(), "/desk/", f"/desk/relief/new/?copy={amendment.pk}"):
        page = client.get(url).text
        assert "$15" in page and "Withdrawn" not in page
        assert "More volatile" not in page and f">{orders.clerk.username}<" not in page
    assert "More volatile" not in client.get("/desk/relief/renew/", {"id": amendment.pk}).text
    assert listed(client, q="More volatile")["all"] == []
    with pytest.raises(BadInput, match="Say why it is still needed"):
        actions.renew(requester, [amendment.pk])


def test_the_inbox_says_what_amends_and_what_renews(orders, client, approver):
    relief = orders.grant("IBM", 10)
    orders.ask_to_amend(relief, terms=flat(15))
    orders.ask_to_renew(relief)
    client.force_login(approver)
    page = client.get("/desk/").text
    assert f"Amends relief {relief.pk}" in page and f"Renews relief {relief.pk}" in page


def test_a_grant_that_a_program_stored_itself_can_be_withdrawn_and_undone(orders):
    columns = relief_columns(["IBM"], parse_terms(flat(10)), moment("2040-02-01"), None, ["MIAX"])
    with changing(Machine.OPERATOR) as change:
        relief = ReliefRequest.objects.create(**columns, status="approved", created_at=change.now)
        Grant.objects.create(request=relief, **columns, **change.stamp())
    withdrawal = orders.withdraw(RELIEF.get(orders.approver, relief.pk), "2040-02-15")
    assert orders.widths("IBM", "02-14", "02-16") == [10, 5]
    orders.undo(withdrawal)
    assert orders.widths("IBM", "02-14", "02-16") == [10, 10]


def test_a_withdrawal_that_a_program_stored_itself_stands(orders):
    relief = orders.grant("BA CAT", 10)
    with changing(Machine.OPERATOR) as change:
        Withdrawal.objects.create(
            grant=relief.grant, at=moment("2040-02-15"), classes=["CAT"], **change.stamp()
        )
    orders.amend(relief, terms=flat(15))
    assert orders.widths("CAT BA", "02-14", "02-20", "03-06") == [10, 5, 5, 10, 10, 15]
