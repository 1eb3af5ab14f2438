"""The relief list's downloads, imported again."""

import csv
import io
from datetime import date

import pytest

from circulars.models import ClassRecord, Draft
from core.actors import Machine
from core.changes import changing
from tests.asking import run, width
from tests.circulars.samples import publish_draft
from tests.exchanges import EVERY_PHASE, QUOTED, flat_circular, notice, put_on_file

pytestmark = pytest.mark.django_db
DAY = "2026-03-02"
TIERS = [
    {"below": "2", "width": "6"},
    {"through": "5.50", "width": "7.125"},
    {"through": "1000", "width": "1250"},
    {"width": "no limit"},
]
TERMS = {
    "FLAT": [{"phases": QUOTED, "width": "12.50"}],
    "ROOT": [{"phases": EVERY_PHASE, "width": "20"}],
    "TRUE": [{"phases": ["opening", "open_outcry", "electronic"], "multiple": "1.5"}],
    "TIER": [{"phases": ["opening", "reopening"], "tiers": TIERS}],
    "PART": [
        {"phases": ["opening"], "series": "near", "multiple": "4"},
        {"phases": ["electronic"], "series": "near", "width": "40"},
        {"phases": QUOTED, "series": "leaps", "no_limit": True},
    ],
    "BAND": [{"table": "apr", "multiple": "2"}, {"table": "oepw", "width": "3"}],
    "BOTH": [{"phases": QUOTED, "width": "10"}],
}
# It covers the same phases as BOTH's other term.
STACKED = {"classes": ["BOTH"], "terms": [{"phases": QUOTED, "multiple": "2", "stacks": True}]}


@pytest.fixture
def listed(exchange_desk):
    put_on_file(flat_circular("NYSE"), flat_circular("BOX"))
    with changing(Machine.SYSTEM) as change:
        ClassRecord.objects.create(symbol="FLAT", name='=Flat; "A", Inc.', **change.stamp())
    period = {"starts": "2026-01-05", "through": "2026-03-20"}
    entries = [{"classes": [symbol], "terms": terms} | period for symbol, terms in TERMS.items()]
    exchange_desk.publish(notice("NYSE", "N-1", *entries, STACKED | period))
    raised = {"classes": ["FLAT"], "starts": "2026-02-03", "terms": [{"phases": QUOTED, "width": "17.50"}]}
    exchange_desk.publish(notice("NYSE", "N-2", period | raised))
    return exchange_desk


def download(client, ending):
    return client.get(f"/api/v1/relief-list.{ending}", {"exchange": "NYSE", "at": DAY}).content


def saved_by_excel(separator, decimal_mark, date_format):
    """The CSV as Excel saves it again: with its country's marks and dates, and no idle zeros."""

    def save(client):
        header, *rows = csv.reader(io.StringIO(download(client, "csv").decode("utf-8-sig")))
        for row in rows:
            row[2] = row[2] and f"{float(row[2]):g}".replace(".", decimal_mark)
            row[4:6] = [date.fromisoformat(day).strftime(date_format) for day in row[4:6]]
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows([header, *rows])
        return text.getvalue().encode("cp1252")

    return save


def rows_of(client, exchange):
    rows = client.get("/api/v1/relief-list/", {"exchange": exchange, "at": DAY}).json()["results"]
    return {row["symbol"]: (row["width"], sorted(row["terms"], key=str), row["through"]) for row in rows}


def import_list(content, tmp_path, approver, *flags):
    (tmp_path / "list").write_bytes(content)
    run("import_circular", tmp_path / "list", "--number=L-1", f"--issued={DAY}", *flags)
    draft = Draft.objects.get(status="pending")
    assert draft.unread == []
    publish_draft(approver, draft.pk, draft.version)
    return draft


@pytest.mark.parametrize(
    ("save", "action"),
    [
        (lambda client: download(client, "csv"), "replace"),
        (lambda client: download(client, "xlsx"), "replace"),
        (saved_by_excel(",", ".", "%-m/%-d/%Y"), "add"),
        (saved_by_excel(";", ",", "%d.%m.%Y"), "change"),
        (saved_by_excel(",", ".", "%d/%m/%Y"), "replace"),
    ],
)
def test_a_download_gives_another_exchange_the_same_list(listed, client, approver, tmp_path, save, action):
    draft = import_list(save(client), tmp_path, approver, "--exchange=BOX", f"--list={action}")
    assert rows_of(client, "BOX") == rows_of(client, "NYSE")
    assert rows_of(client, "BOX").keys() == TERMS.keys()
    named = [each for entry in draft.data["relief"] for each in entry["classes"]]
    assert {"symbol": "FLAT", "name": '=Flat; "A", Inc.'} in named


def test_a_download_over_its_own_list_changes_no_width_past_or_present(listed, client, approver, tmp_path):
    before = rows_of(client, "NYSE")
    import_list(download(client, "csv"), tmp_path, approver, "--exchange=NYSE", "--list=replace")
    assert rows_of(client, "NYSE") == before
    days = ["2026-01-02", "2026-02-02", "2026-02-03", "2026-03-20", "2026-03-23"]
    assert [width("FLAT", day, exchange="NYSE") for day in days] == [
        "5.00",
        "12.50",
        "17.50",
        "17.50",
        "5.00",
    ]


def test_relief_with_no_end_comes_back_with_none(listed, client, approver, tmp_path):
    listed.publish(notice("NYSE", "N-3", {"classes": ["EVER"], "starts": DAY, "terms": TERMS["FLAT"]}))
    import_list(download(client, "xlsx"), tmp_path, approver, "--exchange=BOX", "--list=add")
    assert rows_of(client, "BOX")["EVER"] == rows_of(client, "NYSE")["EVER"]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_download_with_warnings_reads_back_too(listed, client, approver, tmp_path, ending):
    put_on_file(flat_circular("OLD", issued="2020-01-02"))
    entry = {"classes": ["FLAT"], "starts": "2026-01-05", "through": "2026-03-20"}
    listed.publish(notice("OLD", "N-1", entry | {"terms": [{"phases": QUOTED, "width": "20"}]}))
    asked = {"exchange": "OLD", "at": DAY}
    assert "old_circular" in client.get("/api/v1/relief-list.csv", asked).text
    content = client.get(f"/api/v1/relief-list.{ending}", asked).content
    import_list(content, tmp_path, approver, "--exchange=BOX", "--list=add")
    assert rows_of(client, "BOX") == rows_of(client, "OLD")
