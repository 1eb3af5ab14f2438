from datetime import date, time
from io import StringIO

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from core.models import AuditEntry, Revision
from relief.actions.breakers import rescind_breaker
from relief.models import Breaker
from tests.asking import run, width
from tests.support import moment

pytestmark = pytest.mark.django_db

NASDAQ = "Symbol,Security Name,Market Category,Trigger Time\n"
CBOE = (
    "Primary Listing Exchange,Symbol,Security Name,Trigger Date,Trigger Time,End Date,End Time,"
    "Rescinded Date,Rescinded Time\n"
)
ONE_DAY = NASDAQ + 'AMD,"Advanced Micro Devices, Inc.",Q,2/4/2013 9:34:26 AM\n20130204163005\n'


@pytest.fixture
def imported(tmp_path):
    def import_text(text, *options):
        (tmp_path / "list.txt").write_text(text)
        return run("import_breakers", tmp_path / "list.txt", *options)

    return import_text


def on_file():
    return list(Breaker.objects.order_by("id").values_list("symbol", "triggered_at"))


def test_nasdaqs_times_are_new_yorks(imported):
    assert imported(ONE_DAY) == ["Breakers: 1 new, 0 rescinded, 0 already on file."]
    assert on_file() == [("AMD", moment("2013-02-04 08:34:26"))]


def test_a_repeat_changes_nothing_even_without_seconds_or_after_a_rescission(imported, clerk):
    imported(ONE_DAY)
    rescind_breaker(clerk, Breaker.objects.get().pk, "In error", moment("2013-02-04 08:00"))
    counts = Revision.objects.count(), AuditEntry.objects.count()
    imported(ONE_DAY), imported(ONE_DAY.replace("9:34:26 AM", "9:34"))
    assert (Revision.objects.count(), AuditEntry.objects.count()) == counts


def test_the_next_days_list_adds_only_what_is_new(imported):
    imported(ONE_DAY)
    next_day = NASDAQ + "AMD,AMD,Q,2/4/2013 9:34:26 AM\n" + "AMD,AMD,Q,2/5/2013 1:00:00 PM\n" * 2
    assert imported(next_day) == ["Breakers: 1 new, 0 rescinded, 1 already on file."]
    assert width("AMD", "2013-02-06 10:00") == "1.50"


def test_an_empty_list_and_a_dry_run_change_nothing(imported):
    assert "0 new" in imported(NASDAQ + "No data available\n20130204163005\n")[-1]
    assert "AMD at 2013-02-04T08:34:26-06:00" in imported(ONE_DAY, "--dry-run")[0]
    assert on_file() == []


def test_a_later_cboe_list_rescinds_what_an_earlier_one_triggered(imported):
    row = "Z,GLD,Gold,2013-04-15,10:05:00,2013-04-16,20:00:00,"
    imported(CBOE + row + ",\n")
    later = CBOE + row + "2013-04-15,13:00:00\n"
    assert imported(later) == ["Breakers: 0 new, 1 rescinded, 1 already on file."]
    assert imported(later) == ["Breakers: 0 new, 0 rescinded, 1 already on file."]
    assert [width("GLD", "2013-04-15 11:59"), width("GLD", "2013-04-15 12:00")] == ["1.50", "0.50"]


def test_the_nyses_workbook_has_dates_and_times_in_cells_of_their_own(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Trigger Date", "Issue Symbol", "Issue Name", "SSR State", "Trigger Time"])
        sheet.write_row(1, 1, ["BRK B", "Berkshire", "Activated"])
        sheet.write_datetime(1, 0, date(2013, 7, 1), book.add_format({"num_format": "m/d/yyyy"}))
        sheet.write_datetime(1, 4, time(14, 5, 9), book.add_format({"num_format": "hh:mm:ss"}))
    run("import_breakers", tmp_path / "list.xlsx")
    assert on_file() == [("BRKB", moment("2013-07-01 13:05:09"))]


@pytest.mark.parametrize(
    "row", ["C.WS,C", "T PRA,T", "BACpL,B", "XY.U,X", "ABR$A,A", "T-A,T Preferred", "SPL,S"]
)
def test_what_has_no_breaker_on_options_is_left_out_with_a_note(imported, row):
    assert "left out" in imported(f"{NASDAQ}{row},Q,2/4/2013 9:34:26 AM\n")[0]
    assert on_file() == []


def test_every_bad_row_is_named_and_nothing_is_applied(imported):
    rows = [
        "KO,K,Q,2/4/2013 9:34 AM",
        "12,X,Q,2/4/2013 9:34 AM",
        "F,F,Q,2/30/2013 9:34 AM",
        "GE,G,Q,",
        "T,T,Q,9:34",
    ]
    with pytest.raises(CommandError) as refusal:
        imported(NASDAQ + "\n".join(rows))
    lines = str(refusal.value).splitlines()
    assert "4 rows are bad" in lines[0]
    assert [line[:7] for line in lines[1:]] == ["Line 3:", "Line 4:", "Line 5:", "Line 6:"]
    assert on_file() == []


def test_a_requester_cannot_import(imported, requester):
    with pytest.raises(CommandError, match="clerk role"):
        imported(ONE_DAY, "--as", "requester")


def test_the_page_imports_and_says_what_is_wrong(client, clerk):
    def upload(text):
        file = SimpleUploadedFile("list.csv", text.encode())
        return client.post("/desk/breakers/import/", {"file": file}, follow=True).text

    client.force_login(clerk)
    assert "No column holds the trigger time" in upload("Symbol,Name\nKO,Cola\n")
    assert "1 new" in upload(ONE_DAY)
    assert AuditEntry.objects.get(action="breaker.recorded").actor == "clerk"


def test_the_page_lists_each_bad_row_as_plain_text(client, clerk):
    client.force_login(clerk)
    file = SimpleUploadedFile("list.csv", b"Symbol,Trigger Time\nIBM,never\nKO,soon\n")
    page = client.post("/desk/breakers/import/", {"file": file}).text
    assert "<li>Line 2: “never” is not a date." in page and "<li>Line 3: “soon”" in page


def test_a_trigger_after_a_half_days_close_is_warned_of_with_that_close(tmp_path):
    rows = [
        "QRTX,Quartex Labs Inc.,Q,11/29/2024 2:45:00 PM",
        "MLBR,Millbrook Foods Corp,Q,11/29/2024 5:45:00 PM",
        "AMD,AMD,Q,11/29/2024 12:59:00 PM",
        "IBM,IBM,Q,11/28/2024 11:00:00 AM",
    ]
    (tmp_path / "list.txt").write_text(NASDAQ + "\n".join(rows))
    said = StringIO()
    call_command("import_breakers", tmp_path / "list.txt", "--dry-run", stdout=said, stderr=said)
    assert (
        "The trigger of IBM, QRTX, MLBR is outside regular trading hours. In New York, the market was "
        "closed on November 28, 2024, open from 09:30 to 13:00 on November 29, 2024."
    ) in said.getvalue()
