"""Wherever classes are typed, two symbols are two, and a word or a misspelling doesn't pass unseen."""

from datetime import date
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from circulars.list_drafts.typed import read_pasted
from core.models import BackdatedChange, Mail
from relief import actions
from relief.actions.breakers import record_breaker
from relief.models import Breaker, Withdrawal
from tests.relief.support import asked, filled, grant
from tests.support import moment
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.importing.result import Given

NEW = "/desk/relief/new/"
BREAKERS = "/desk/breakers/"
SENTENCES = ["all exept SPX", "all less SPX", "all equities", "SPX and all ETFs"]
SHORT_SALE_LIST = (
    "Symbol,Security Name,Market Category,Trigger Time\n"
    "IBM,IBM,Q,3/5/2040 9:34:26 AM\n"
    "ZZZQ,Nobody,Q,3/5/2040 9:35:00 AM\n"
)
pytestmark = pytest.mark.usefixtures("clock")


def serious(warnings):
    return [each["code"] for each in warnings if each["serious"]]


@pytest.mark.parametrize("typed", SENTENCES)
def test_all_beside_an_unknown_symbol_is_a_serious_warning(client, api, clerk, approver, typed):
    words = typed.replace(" and", "").split()
    preview = api(clerk).post("/api/v1/relief/preview/", asked(classes=words, through="2040-03")).json()
    assert serious(preview["warnings"]) == ["all_as_symbol"]

    client.force_login(clerk)
    url = client.post(NEW, filled(client, NEW, classes=typed, explanation="A stormy day")).url
    client.force_login(approver)
    assert 'name="acknowledged" value="all_as_symbol"' in client.get(url).text


@pytest.mark.parametrize("typed", SENTENCES)
def test_a_sentence_withdraws_nothing(client, clerk, approver, typed):
    relief = grant(clerk, approver, classes=[], all_classes=True)
    client.force_login(approver)
    page = client.post(f"/desk/relief/{relief.pk}/withdraw/", {"reason": "Calm", "classes": typed})
    assert "not as all classes" in page.context["form"].errors["classes"][0]
    assert not Withdrawal.objects.exists()


@pytest.mark.parametrize("two", ["IBM KO", "AGX NUGT", "IBM F", "IBM,KO"])
def test_the_api_refuses_two_symbols_where_it_wants_one(api, clerk, approver, two):
    relief = grant(clerk, approver, classes=[], all_classes=True)
    client = api(approver)
    answers = [
        client.post("/api/v1/breakers/", {"symbol": two, "triggered_at": "2040-03-05 08:45"}),
        client.post("/api/v1/relief/", asked(classes=[two])),
        client.post("/api/v1/relief/", asked(classes=[], all_classes=True, except_classes=[two])),
        client.post(f"/api/v1/relief/{relief.pk}/withdraw/", {"reason": "Calm", "classes": [two]}),
        client.get("/api/v1/breakers/", {"symbol": two}),
        client.get("/api/v1/relief/", {"symbol": two}),
        client.get(f"/api/v1/classes/{two}/"),
        client.get(f"/api/v1/classes/{two}/history/"),
    ]
    for answer in answers:
        assert answer.status_code in (400, 404) and "more than one symbol" in answer.text, answer.request


def test_a_draft_refuses_two_symbols_in_one_entry(api, clerk):
    relief = {"classes": ["BRK B", {"symbol": "IBM KO"}], "starts": "2040-03-06", "terms": asked()["terms"]}
    notice = {"format": 2, "chain": "notices", "number": "N-1", "issued": "2040-03-05", "relief": [relief]}
    assert list(api(clerk).post("/api/v1/circulars/", notice).json()) == ["relief.0.classes.1"]


def test_a_breaker_takes_one_class_and_their_search_takes_several(client, clerk):
    client.force_login(clerk)
    page = client.post(BREAKERS, {"symbol": "IBM KO", "triggered_at": "08:45"})
    assert "Give one at a time" in page.context["record"].errors["symbol"][0]
    for symbol in ("brk b", "IBM", "KO"):
        client.post(BREAKERS, {"symbol": symbol, "triggered_at": "08:45"})
    found = client.get(BREAKERS, {"q": "KO BRK B"}).context["periods"]
    assert sorted(each.breaker.symbol for each in found) == ["BRKB", "KO"]


def test_the_api_and_the_command_flag_a_breaker_on_an_unknown_class(api, clerk, tmp_path):
    trigger = {"symbol": "IBMM", "triggered_at": "2040-03-05 08:45"}
    for route in ("breakers/preview/", "breakers/"):
        warnings = api(clerk).post(f"/api/v1/{route}", trigger).json()["warnings"]
        assert [each["code"] for each in warnings] == ["unknown_class"]
    (tmp_path / "list.txt").write_text(SHORT_SALE_LIST)
    for flags in (["--dry-run"], []):
        said = StringIO()
        call_command("import_breakers", tmp_path / "list.txt", *flags, stdout=StringIO(), stderr=said)
        assert "Not in the class directory: ZZZQ." in said.getvalue()


@pytest.mark.parametrize("time", ["08:45", "now"])
def test_the_page_asks_before_it_records_a_breaker_on_an_unknown_class(client, clerk, clock, time):
    client.force_login(clerk)
    form = {"symbol": "IBMM", "triggered_at": time, "ask": "1"}
    page = client.post(BREAKERS, form)
    assert "Not in the class directory: IBMM." in page.text and not Breaker.objects.exists()
    clock("2040-03-05 08:27:40")
    client.post(BREAKERS, form | {"confirmed": page.context["record"].outcome.digest})
    assert Breaker.objects.get().symbol == "IBMM"


def test_the_page_asks_before_it_imports_an_unknown_class(client, clerk):
    client.force_login(clerk)
    file = SimpleUploadedFile("list.txt", SHORT_SALE_LIST.encode())
    page = client.post(f"{BREAKERS}import/", {"file": file, "ask": "1"})
    assert "Not in the class directory: ZZZQ." in page.text and not Breaker.objects.exists()
    form = page.context["form"]
    client.post(f"{BREAKERS}import/", {"listed": form.listed, "ask": "1", "confirmed": form.outcome.digest})
    assert Breaker.objects.count() == 2


@pytest.mark.parametrize("backdating", ["countersign", "approve"])
def test_the_second_person_is_told_of_an_unknown_class(client, settings, clerk, approver, backdating):
    settings.WIDTHDESK_BACKDATING = backdating
    record_breaker(clerk, "IBMM", moment("2040-02-01 09:00"))
    client.force_login(approver)
    assert "Unknown class" in client.get("/desk/").text
    page = client.get(BackdatedChange.objects.get().get_absolute_url())
    assert "Not in the class directory: IBMM." in page.text
    assert "Not in the class directory: IBMM." in Mail.objects.last().body


def test_the_queue_finds_each_of_several_classes(client, clerk):
    wanted = [actions.submit(clerk, asked(classes=[symbol])) for symbol in ("AGX", "NUGT")]
    actions.submit(clerk, asked(classes=["IBM"]))
    client.force_login(clerk)
    (section,) = client.get("/desk/", {"q": "agx nugt"}).context["sections"]
    assert {row.request for row in section["rows"]} == set(wanted)


@pytest.mark.parametrize("route", ["width", "apr", "oepw"])
def test_a_lookup_refuses_two_symbols_and_takes_one_with_spaces(client, db, route):
    def look_up(symbol):
        return client.get(f"/api/v1/{route}/", {"symbol": symbol, "bid": "1", "ask": "1.20"}).json()

    assert "more than one symbol" in look_up("IBM KO")["symbol"][0]
    for typed, symbol in {
        "BRK B": "BRKB",
        "SPX PM": "SPXPM",
        "IBM US Equity": "IBM",
        "RDS A": "RDSA",
    }.items():
        assert look_up(typed)["option_class"] == symbol


@pytest.mark.parametrize(
    ("classes", "warnings"),
    [
        (["all", "exept", "SPX"], ["all_as_symbol"]),
        ([{"symbol": "ALL", "name": "Allstate"}, "equities"], ["all_as_symbol"]),
        ([{"symbol": "AGX", "name": "Argan"}, {"symbol": "ALL", "name": "Allstate"}, "IBM"], []),
        ([{"symbol": "ALL", "name": "Allstate"}], []),
    ],
)
def test_a_draft_has_the_serious_warning_unless_it_names_the_companies(api, clerk, classes, warnings):
    relief = {"classes": classes, "starts": "2040-03-06", "through": "2040-03", "terms": asked()["terms"]}
    notice = {"format": 2, "chain": "notices", "number": "N-1", "issued": "2040-03-05", "relief": [relief]}
    assert api(clerk).post("/api/v1/circulars/", notice).status_code == 201
    (decision,) = api(clerk).get("/api/v1/decisions/").json()["results"]
    assert serious(decision["warnings"]) == warnings


def test_the_page_asks_before_it_withdraws_an_unknown_class_from_all(client, api, clerk, approver, clock):
    relief = grant(clerk, approver, classes=[], all_classes=True)
    body = {"reason": "Calm", "classes": ["IBMM"]}
    preview = api(approver).post(f"/api/v1/relief/{relief.pk}/withdraw/preview/", body).json()
    assert "unknown_class" in [each["code"] for each in preview["warnings"]]
    client.force_login(approver)
    url = f"/desk/relief/{relief.pk}/withdraw/"
    page = client.post(url, body | {"ask": "1"})
    assert "Not in the class directory: IBMM." in page.text and not Withdrawal.objects.exists()
    clock("2040-03-05 08:30")
    confirmed = {"ask": "1", "confirmed": page.context["form"].outcome.digest}
    client.post(url, body | confirmed | {"classes": "KOO"})
    assert not Withdrawal.objects.exists()
    client.post(url, body | confirmed)
    assert Withdrawal.objects.get().classes == ["IBMM"]


def test_the_lists_sheet_has_one_class_on_each_line(db):
    given = Given(("CBOE",), "N-1", date(2040, 3, 5), default_exchange="CBOE", on_file={"CBOE": "Cboe"})
    assert list(read_pasted("BRK B 20\nF 10\nKO no limit", given)) == ["BRKB", "F", "KO"]
    for text in ("IBM F 20", "Symbol\tWidth\nIBM F\t20", "IBM KO 20"):
        with pytest.raises((BadValue, BadInput), match=r"Give one (at a time|class on each line)"):
            read_pasted(text, given)
