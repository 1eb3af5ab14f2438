"""The desk's list page, without JavaScript."""

from datetime import date

import pytest

from circulars.list_drafts.offers import offer_for
from circulars.models import Draft
from tests.circulars.desk.forms import Editor
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice, symbols, width_of, words_of
from tests.exchanges import QUOTED
from widthdesk.engine.list_periods import FullList, ListPeriods
from widthdesk.values.trading_days import TradingCalendar

PAGE = "/desk/list/?exchange=MIAX"


def form(desk, action):
    return Editor(desk, f"{PAGE}&draft={action}")


def printed(draft):
    """Each class that a draft prints, with the width of its first term."""
    entries = draft.data.get("relief", [])
    return {each["symbol"]: entry["terms"][0].get("width") for entry in entries for each in entry["classes"]}


def approve(miax, draft):
    miax.post(miax.approver, f"circulars/{draft.number}/approve/?exchange=MIAX", {"version": draft.version})


def test_the_list_is_shown_on_any_day(listed, desk):
    today = words_of(desk.get(PAGE))
    assert "4 classes. The list runs through Mar 31, 2040, by Notice Q1" in today
    assert "$40.00" in today
    lapsed = words_of(desk.get(f"{PAGE}&at=2040-04-02"))
    assert "The list ended on Mar 31, 2040" in lapsed
    assert "Draft the next quarter" in lapsed
    assert "0 classes" in words_of(desk.get(f"{PAGE}&at=2039-12-30"))
    assert "soon" in desk.get(f"{PAGE}&at=soon").text


def test_a_figure_that_is_not_on_file_is_shown_until_it_is_entered(listed, desk):
    listed.publish(list_notice("N-1", "change", {"classes": ["AAPL"], "unstated": True}))
    assert "AAPL" in words_of(desk.get(PAGE))
    form(desk, "change").press("", {"add": "AAPL 15", "effective": "2040-03-05"})
    approve(listed, Draft.objects.get(status="pending"))
    assert 'class="notice warn"' not in desk.get(PAGE).text
    assert width_of(desk, "AAPL", "2040-03-05") == "15.00"


def test_an_exchange_with_no_list_is_offered_its_first(miax, desk):
    page = words_of(desk.get(f"{PAGE}&draft=roll_over"))
    assert "no list on this day to roll over" in page
    assert "Enter the first list" in page
    form(desk, "replace").press("", {"sheet": "IBM 20\r\nKO, $7.50\r\n"})
    draft = Draft.objects.get()
    assert (draft.data["effective"], draft.data["through"]) == ("2040-03-05", "2040-03-31")
    assert printed(draft) == {"IBM": "20.00", "KO": "7.50"}


def test_the_next_quarter_prints_only_its_changes(listed, desk):
    typed = {"width.BA": "20", "width.IBM": "$20", "remove": ["KO"], "add": "aapl\t10"}
    form(desk, "roll_over").press("", typed)
    draft = Draft.objects.get(status="pending")
    assert printed(draft) == {"AAPL": "10.00", "BA": "20.00"}
    assert draft.data["relief"][0]["terms"][0]["phases"] == QUOTED
    heading = {name: draft.data[name] for name in ("number", "list", "effective", "through", "removed")}
    assert heading == {
        "number": "2040-001",
        "list": "roll_over",
        "effective": "2040-04-01",
        "through": "2040-06-30",
        "removed": ["KO"],
    }
    assert draft.data["exchanges"] == ["MIAX", "EMERALD"]


def test_a_change_after_the_rollover_was_published_is_carried_over(listed, desk):
    form(desk, "roll_over").press("", {"width.BA": "20"})
    approve(listed, Draft.objects.get(status="pending"))
    assert "Draft the next quarter" not in desk.get(PAGE).text
    form(desk, "change").press("", {"width.KO": "15", "remove": ["CAT"]})
    approve(listed, Draft.objects.get(status="pending"))
    for exchange in ("MIAX", "EMERALD"):
        widths = {
            day: [width_of(desk, symbol, day, exchange) for symbol in ("BA", "CAT", "IBM", "KO")]
            for day in ("2040-03-05", "2040-03-06", "2040-04-02")
        }
        assert widths == {
            "2040-03-05": ["10.00", "10.00", "20.00", "40.00"],
            "2040-03-06": ["10.00", "5.00", "20.00", "15.00"],
            "2040-04-02": ["20.00", "5.00", "20.00", "15.00"],
        }


def test_a_past_quarter_is_entered_later(listed, desk):
    form(desk, "replace").press("", {"width.BA": "30", "remove": ["KO"]})
    draft = Draft.objects.get(status="pending")
    assert (draft.data["effective"], draft.data["through"]) == ("2039-10-01", "2039-12-31")
    approve(listed, draft)
    assert [width_of(desk, each, "2039-11-01") for each in ("BA", "IBM", "KO")] == ["30.00", "20.00", "5.00"]
    assert [width_of(desk, each, "2040-01-03") for each in ("BA", "IBM", "KO")] == ["10.00", "20.00", "40.00"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Symbol\tName\tWidth\r\nBA\tBoeing\t$10.00\r\nIBM\t\t$40.00\r\nKO\t\t$40.00\r\n",
        "Ticker;Width\n\nBA;10\nIBM;40\nKO;40\n;\n",
        "BA 10\nibm  40\nKO\t40.00\n\n",
        "Symbol,Width,Starts,Through\nBA,10,2040-01-01,2040-03-31\nIBM,40,2040-02-01,2040-03-31\nKO,40,,\n",
    ],
)
def test_a_pasted_sheet_is_the_whole_list(listed, desk, sheet):
    form(desk, "roll_over").press("", {"sheet": sheet, "width.KO": "30"})
    draft = Draft.objects.get(status="pending")
    assert (printed(draft), draft.data["removed"]) == ({"IBM": "40.00", "KO": "30.00"}, ["CAT"])
    assert {each["through"] for each in draft.data["relief"]} == {"2040-06-30"}


def test_the_lists_own_download_can_be_pasted_back(listed, desk):
    sheet = desk.get("/api/v1/relief-list.csv?exchange=MIAX").getvalue().decode()
    form(desk, "roll_over").press("", {"sheet": sheet})
    data = Draft.objects.get(status="pending").data
    assert (data.get("relief"), data.get("removed"), data["through"]) == (None, None, "2040-06-30")


def test_a_sheet_holds_for_exchanges_whose_lists_have_drifted(listed, desk):
    drift = list_notice(
        "E-1", "change", entry("15", "BA", "AAPL"), exchange="EMERALD", effective="2040-03-06"
    )
    listed.publish(drift)
    form(desk, "roll_over").press("", {"sheet": "BA 10\nCAT 10\nIBM 20\nKO 40"})
    draft = Draft.objects.get(status="pending")
    assert (printed(draft), draft.data["removed"]) == ({"BA": "10.00"}, ["AAPL"])


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"width.BA": "ten"}, "BA : “ten” is not a width"),
        ({"width.KO": "5"}, "both removed and given a width"),
        ({"add": "CAT 30"}, "It has another width under"),
        ({"sheet": "BA 10\nIBM"}, "Line 2, “IBM”: This row has no figure"),
        ({"sheet": "Symbol\tWidth\nBA\t10\nBA\t20"}, "BA is given two figures"),
        ({"sheet": "Symbol\tWidth\n"}, "no class with a figure"),
        ({"through": "2040-03-01"}, "before it takes effect"),
        ({"effective": "2039-01-03"}, "no list before this day"),
        ({"number": "Q1"}, "Q1 is already used"),
        ({"number": ""}, "required"),
    ],
)
def test_a_mistake_is_named_and_loses_nothing(listed, desk, typed, message):
    typed = {"width.CAT": "25", "remove": ["KO"], "add": "AAPL 10"} | typed
    page = form(desk, "roll_over").press("", typed)
    assert message in words_of(page.response)
    for name, value in typed.items():
        kept = page.fields[name]
        assert (kept if name == "remove" else kept.strip().replace("\r", "")) == (
            value if name == "remove" else value.strip()
        )
    assert not Draft.objects.filter(status="pending")


def test_a_change_of_nothing_is_refused(listed, desk):
    assert "Nothing differs from the list" in form(desk, "change").press("").response.text


def test_sending_it_twice_gives_one_draft_and_a_second_thought_is_asked_about(listed, desk):
    first, again, rethought = (form(desk, "roll_over") for _ in range(3))
    first.press("", {"width.BA": "20"})
    assert again.press("", {"width.BA": "20"}).response.url == first.response.url

    rethought.press("", {"width.BA": "30"})
    draft = Draft.objects.get(status="pending")
    assert (rethought.response.status_code, printed(draft)) == (409, {"BA": "20.00"})
    assert "Relief is listed for BA: $30.00" in rethought.response.text
    rethought.press("", {"keep_mine": f"{draft.pk}.{draft.version}"})
    assert printed(Draft.objects.get(status="pending")) == {"BA": "30.00"}


def test_coming_back_shows_what_was_sent_until_its_draft_is_decided(listed, desk):
    typed = {"width.BA": "20", "remove": ["KO"], "sheet": "BA 10"}
    form(desk, "change").press("", typed)
    back = form(desk, "change")
    assert {name: back.fields[name] for name in ("width.BA", "remove")} == {
        "width.BA": "20",
        "remove": ["KO"],
    }
    assert back.fields["sheet"].strip() == "BA 10"
    back.press("", {"start_again": ""})
    assert form(desk, "change").fields["width.BA"] == ""

    form(desk, "change").press("", typed)
    approve(listed, Draft.objects.get(status="pending"))
    assert form(desk, "change").fields["width.BA"] == ""


@pytest.mark.parametrize("count", [600, pytest.param(5000, marks=pytest.mark.long)])
def test_a_long_list_is_edited_in_every_row(miax, desk, count):
    names = symbols(count)
    miax.publish(list_notice("Q1", "replace", entry("10", *names), **FIRST_QUARTER))
    typed = {f"width.{name}": "20" for name in names[::2]} | {"remove": names[1::2]}
    review = desk.get(form(desk, "roll_over").press("", typed).response.url)
    assert f"{count // 2:,} raised and {count // 2:,} removed" in review.text


@pytest.mark.parametrize(
    ("last_day", "offered"),
    [
        ("2026-03-31", ("2026-04-01", "2026-06-30")),
        # The last trading day of September.
        ("2028-09-29", ("2028-09-30", "2028-12-31")),
        # Third Fridays. June 19 is a holiday.
        ("2026-03-20", ("2026-03-21", "2026-06-18")),
        ("2026-06-18", ("2026-06-19", "2026-09-18")),
        ("2026-02-10", ("2026-02-11", "2026-05-12")),
    ],
)
def test_the_next_quarter_ends_as_this_one_does(last_day, offered):
    first_day = date(2026, 1, 2)
    running = FullList(("MIAX", "Q1"), first_day, first_day, date.fromisoformat(last_day))
    periods = ListPeriods([running], [], TradingCalendar({date(2026, 6, 19): "Juneteenth"}))
    offer = offer_for("roll_over", periods, first_day, first_day)
    assert (str(offer.effective), str(offer.through)) == offered
