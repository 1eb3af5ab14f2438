"""The past needs two people. The clock stands at Monday, March 5, 2040, 08:25."""

import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from circulars.actions.reference import set_closure
from core.models import AuditEntry, BackdatedChange, Event, Mail
from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.models import Breaker, Grant
from tests.asking import ask, run, width
from tests.relief.support import grant
from tests.support import approval, moment

pytestmark = pytest.mark.usefixtures("clock")
API = "/api/v1/"
LIST = "Symbol,Security Name,Market Category,Trigger Time\n"
LIST += "IBM,,Q,3/4/2013 9:34:26 AM\nKO,,Q,3/5/2013 9:40:00 AM\n"


def granted_by(circular):
    return Grant.objects.get(circular=circular).pk


def kyak_withdrawal():
    return f"relief/{granted_by('RG13-018')}/withdraw/"


# Each: its page and fields, a question that it changes, the answers before and after, and its headline.
CHANGES = {
    "breaker": (
        lambda: "/desk/breakers/",
        {"symbol": "IBM", "triggered_at": "2013-03-04 09:00"},
        ("IBM", "2013-03-04 10:00", "0.50", "1.50"),
        "Widens IBM by up to 3x, from 27 years ago.",
    ),
    "closure": (
        lambda: "/desk/classes/closures/",
        {"day": "2013-02-15", "reason": "A storm"},
        ("KYAK", "2013-02-15 10:00", "1.00", "0.50"),
        "Narrows KYAK by up to 50%, from 27 years ago.",
    ),
    "withdrawal": (
        lambda: f"/desk/{kyak_withdrawal()}",
        {"at": "2013-01-01", "reason": "Never needed"},
        ("KYAK", "2013-02-01 10:00", "1.00", "0.50"),
        "Narrows KYAK by up to 50%, from 27 years ago.",
    ),
}


class Change:
    def __init__(self, kind, client):
        url, self.fields, (self.symbol, self.at, self.before, self.after), self.headline = CHANGES[kind]
        self.kind, self.client, self.url = kind, client, url()

    def send(self, **more):
        return self.client.post(self.url, self.fields | more)

    @property
    def in_effect(self):
        return {self.before: False, self.after: True}[width(self.symbol, self.at)]


@pytest.fixture(params=CHANGES)
def change(request, client, second_approver, approver):
    client.force_login(second_approver)
    return Change(request.param, client)


@pytest.fixture
def inbox(api, clerk):
    return lambda: api(clerk).get(f"{API}decisions/").json()["results"]


def test_it_takes_effect_at_once_and_waits_for_a_countersignature(
    change, inbox, api, clerk, approver, second_approver
):
    assert change.send().status_code == 302 and change.in_effect
    [item] = inbox()
    assert (item["kind"], item["status"], item["headline"]) == (
        change.kind,
        "to_countersign",
        change.headline,
    )
    assert item["warnings"][0]["code"] == "backdated" and item["warnings"][0]["serious"]
    assert item["url"] in Mail.objects.get(to=approver.email).body
    for user, verb, body, status in [
        (clerk, "approve", {"version": 1}, 403),
        (second_approver, "approve", {"version": 1}, 403),
        (second_approver, "reject", {"reason": "Mine"}, 403),
        (second_approver, "cancel", {}, 409),
        (approver, "approve", {"version": 1}, 200),
        (approver, "reject", {"reason": "Late"}, 409),
    ]:
        assert api(user).post(item[f"{verb}_url"], body).status_code == status
    assert change.in_effect and not inbox()
    assert AuditEntry.objects.get(action=f"backdated_{change.kind}.countersigned").user == approver


def test_a_second_person_undoes_it_and_known_at_keeps_both_answers(change, inbox, client, approver, clock):
    change.send()
    clock("2040-03-05 09:00")
    client.force_login(approver)
    [item] = inbox()
    assert ("Undoing it</dt><dd>" + ("Narrows" if change.kind == "breaker" else "Widens")) in client.get(
        item["url"]
    ).text
    events = Event.objects.count()
    client.post(item["url"] + "reject/", {"version": 1, "reason": "Not so"})
    assert not change.in_effect and not inbox() and Event.objects.count() == events + 1
    assert width(change.symbol, change.at, known_at="2040-03-05 08:59") == change.after
    assert "Undone" in client.get(item["url"]).text


@pytest.mark.parametrize("verb", ["approve", "reject", "cancel"])
def test_it_can_be_made_to_wait_for_approval(change, inbox, client, approver, settings, verb):
    settings.WIDTHDESK_BACKDATING = "approve"
    events = Event.objects.count()
    assert "Nothing has changed yet" in client.post(change.url, change.fields, follow=True).text
    change.send()
    [item] = inbox()
    assert (item["status"], change.in_effect, Event.objects.count()) == ("pending", False, events)
    client.force_login(approver)
    client.post(f"{item['url']}{verb}/", approval(client.get(item["url"]).text) | {"reason": "A reason"})
    assert (change.in_effect, inbox()) == (verb == "approve", [])


def test_its_page_previews_it_and_asks_first(change, inbox):
    assert change.headline in change.send(preview="1").text
    asked = change.send(ask="1").text
    assert change.headline in asked and not change.in_effect and not inbox()
    assert change.send(ask="1", confirmed="of another change").status_code == 200
    confirmed = re.search(r'name="confirmed" value="(\w+)"', asked)[1]
    assert change.send(ask="1", confirmed=confirmed).status_code == 302 and change.in_effect


@pytest.mark.parametrize(("mode", "statuses"), [("countersign", [201, 200, 200]), ("approve", [202] * 3)])
def test_the_api_previews_and_answers_as_released_or_with_202(api, approver, settings, inbox, mode, statuses):
    old = record_breaker(approver, "KO", moment("2040-03-02 09:00"))[0]
    settings.WIDTHDESK_BACKDATING = mode
    calls = {
        "breakers/": CHANGES["breaker"][1],
        f"breakers/{old.pk}/rescind/": {"reason": "In error", "at": "2040-03-02 09:00"},
        kyak_withdrawal(): CHANGES["withdrawal"][1],
    }
    for route, body in calls.items():
        assert api(approver).post(f"{API}{route}preview/", body).json()["backdated"]
    assert not inbox()
    answers = [api(approver).post(API + route, body) for route, body in calls.items()]
    assert [each.status_code for each in answers] == statuses
    assert all(("approve_url" in each.json()) == (mode == "approve") for each in answers)
    assert [each["Link"].split(">")[0][1:] + "approve/" for each in answers] == [
        i["approve_url"] for i in inbox()
    ]


@pytest.mark.parametrize(
    ("triggered_at", "backdated"),
    [
        ("2040-03-05 08:00", False),
        ("2040-03-02 00:00", False),
        ("2040-03-01 14:59", True),
        # RG09-145 has no column for breakers, so no answer changes.
        ("2010-03-01 09:00", False),
    ],
)
def test_a_breaker_is_backdated_from_before_the_previous_trading_day(clerk, triggered_at, backdated):
    record_breaker(clerk, "IBM", moment(triggered_at))
    assert BackdatedChange.objects.exists() == backdated


@pytest.mark.parametrize(
    ("at", "backdated"), [(None, False), ("10:46", False), ("10:44", True), ("15:00", False)]
)
def test_a_narrowing_is_backdated_from_over_15_minutes_ago(clerk, approver, clock, at, backdated):
    relief, breaker = grant(clerk, approver), record_breaker(clerk, "KO", moment("2040-03-05 08:31"))[0]
    clock("2040-03-05 11:00")
    actions.withdraw(approver, relief.pk, "Calm", at and f"2040-03-05 {at}")
    rescind_breaker(clerk, breaker.pk, "Lifted", at and moment(f"2040-03-05 {at}"))
    assert BackdatedChange.objects.count() == 2 * backdated


def test_a_closure_is_backdated_only_if_it_moves_a_past_width(clerk):
    set_closure(clerk, date(2040, 3, 16), "A storm")
    set_closure(clerk, date(2013, 2, 14), "A storm")
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    set_closure(clerk, date(2013, 3, 5), "A storm")
    _, closure = BackdatedChange.objects.order_by("pk")
    assert closure.headline.startswith("Widens IBM by up to 3x") and width("IBM", "2013-03-06") == "1.50"


def test_closing_day_after_day_does_not_move_the_previous_trading_day_back(clerk):
    for day in (date(2040, 3, 2), date(2040, 3, 1)):
        set_closure(clerk, day, "A storm")
    record_breaker(clerk, "IBM", moment("2040-02-29 09:00"))
    assert BackdatedChange.objects.get().kind == "breaker"


def undo_last(api, approver):
    item = BackdatedChange.objects.latest("pk")
    assert (
        api(approver).post(f"{API}decisions/{item.kind}/{item.pk}/reject/", {"reason": "No"}).status_code
        == 200
    )


def test_undoing_a_rescission_keeps_the_breakers_other_ones(api, clerk, approver):
    breaker = record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))[0]
    rescind_breaker(clerk, breaker.pk, "Lifted", moment("2013-03-05 12:00"))
    rescind_breaker(clerk, breaker.pk, "Sooner", moment("2013-03-04 12:00"))
    undo_last(api, approver)
    assert [width("IBM", f"2013-03-05 {at}") for at in ("11:59", "12:00")] == ["1.50", "0.50"]


def test_undoing_a_withdrawal_gives_back_no_more_than_it_took(api, clerk, approver, second_approver, clock):
    relief = grant(clerk, approver, classes=["IBM", "KO", "GE"], starts="2040-02-01", through="2040-04")
    actions.withdraw(approver, relief.pk, "Planned", "2040-03-20", ["KO"])
    actions.withdraw(approver, relief.pk, "Planned", "2040-04-02")
    days = ["2040-01-31", "2040-02-01", "2040-03-19", "2040-03-20", "2040-04-02"]

    def widths():
        return [[width(symbol, day) for day in days] for symbol in ("IBM", "KO", "GE", "AAPL")]

    before = widths()
    for classes in (["KO", "GE"], None):
        actions.withdraw(approver, relief.pk, "A slip", "2040-01-01", classes)
        assert widths() != before
        undo_last(api, second_approver)
        assert widths() == before


def test_restored_relief_is_still_worked_out_under_its_own_circular(api, approver, second_approver):
    before = ask("SVXY", "2012-07-25")
    actions.withdraw(approver, granted_by("RG12-102"), "A slip", "2012-07-01")
    undo_last(api, second_approver)
    assert ask("SVXY", "2012-07-25")["max_width"] == before["max_width"] == "0.75"


def test_a_held_withdrawal_of_what_has_since_been_withdrawn_cannot_be_approved(approver, settings, inbox):
    settings.WIDTHDESK_BACKDATING = "approve"
    actions.withdraw(approver, granted_by("RG13-018"), "Early", "2013-02-10")
    settings.WIDTHDESK_BACKDATING = "countersign"
    actions.withdraw(approver, granted_by("RG13-018"), "Earlier", "2013-02-05")
    assert "already has its end" in inbox()[0]["obstacle"]


@pytest.mark.parametrize("mode", ["countersign", "approve"])
def test_an_import_is_one_item(tmp_path, settings, inbox, api, approver, capsys, mode):
    settings.WIDTHDESK_BACKDATING = mode
    (tmp_path / "list.txt").write_text(LIST)
    run("import_breakers", tmp_path / "list.txt", "--dry-run")
    assert "needs a second person" in capsys.readouterr().err and not inbox()
    for _ in "12":
        run("import_breakers", tmp_path / "list.txt")
    [item] = inbox()
    assert item["headline"].startswith("Widens 2 classes by up to 3x")
    assert Breaker.objects.count() == (2 if mode == "countersign" else 0)
    verb, body = ("reject", {"reason": "No"}) if mode == "countersign" else ("approve", {"version": 1})
    api(approver).post(item[f"{verb}_url"], body)
    assert {width("IBM"), width("KO", "2013-03-06")} == {"0.50" if mode == "countersign" else "1.50"}


def test_the_page_confirms_a_backdated_list_without_a_second_upload(client, clerk):
    client.force_login(clerk)
    url = "/desk/breakers/import/"
    asked = client.post(url, {"ask": "1", "file": SimpleUploadedFile("list.txt", LIST.encode())}).text
    assert "IBM is triggered on March 4, 2013 at 08:34 CT" in asked and not Breaker.objects.exists()
    sent = dict(re.findall(r'name="(ask|listed|confirmed)" value="([^"]+)"', asked))
    assert "Upload the file again" in client.post(url, sent | {"listed": "x"}).text
    assert "2 new" in client.post(url, sent, follow=True).text and width("IBM") == "1.50"


@pytest.mark.parametrize(
    ("at", "warned"),
    [("02 08:29", True), ("02 08:30", False), ("02 15:00", False), ("02 15:01", True), ("03 10:00", True)],
)
def test_a_trigger_outside_regular_hours_is_recorded_with_a_warning(api, clerk, at, warned):
    answer = api(clerk).post(f"{API}breakers/", {"symbol": "IBM", "triggered_at": f"2040-03-{at}"})
    assert (answer.status_code, [each["code"] for each in answer.json()["warnings"]]) == (
        201,
        ["outside_hours"] * warned,
    )
