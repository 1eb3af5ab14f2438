"""A percentage APR through the app: the editor, review, pages, the sheet and older clients."""

import csv
import json
from decimal import Decimal

import pytest

import widthdesk
from circulars.models import Draft
from tests.asking import ask
from tests.circulars.desk.forms import Editor
from tests.exchanges import percent_circular
from widthdesk.rulebook_format import read_snapshot

WORDS = "100% of the midpoint, kept between $5.00 and $10.00"
FIGURES = {"percent": "100", "min": "5.00", "max": "10.00"}
BEFORE, DURING, AFTER = "2040-03-30", "2040-04-03", "2040-05-02"
FLAT = {"columns": [{"default": True, "rows": {"all": {"width": "6"}}}]}

pytestmark = pytest.mark.usefixtures("clock")


def cboes(**fields):
    dates = {"issued": "2040-03-05", "effective": "2040-04-02"}
    return percent_circular("CBOE", **{"replaces": "RG12-095", **dates, **fields})


def flat_again():
    tables = {"apr": FLAT, "oepw": FLAT}
    return cboes(number="BAND-2", replaces="BAND-1", effective="2040-05-01", tables=tables)


def relief(symbol, **term):
    return {
        "classes": [symbol],
        "starts": DURING,
        "through": "2040-05-31",
        "terms": [{"table": "apr"} | term],
    }


def test_a_clerk_types_one_into_the_editor(client, clerk):
    client.force_login(clerk)
    editor = Editor(client, "/desk/circulars/new/?chain=bands")
    cell = "tables.apr.columns.0.rows.all"
    assert "tables.oepw.columns.0.rows.all.percent" not in editor.fields

    editor.press("check", {"number": "BAND-1", f"{cell}.form": "percent", f"{cell}.percent": "100%"})
    assert editor.fields[f"{cell}.form"] == "percent"
    assert editor.mistake_at(f"{cell}.min") == "This is required."

    editor.press("save", {f"{cell}.min": "$5", f"{cell}.max": "10"})
    draft = Draft.objects.get()
    assert draft.data["format"] == 3
    assert f"becomes {WORDS}" in client.get(draft.get_absolute_url()).text


def test_the_review_warns_that_it_narrows_the_apr_of_high_bids(exchange_desk, client, approver):
    draft = exchange_desk.draft(cboes())
    client.force_login(approver)
    page = client.get(draft["url"]).text
    # RG12-095 gives $5.00 up to a bid of $10, and $16.00 over $50.
    assert "for bids over $2.50 to $5 it widens, most for a bid of $5.00, from $5.00 to $10.00" in page
    assert "for bids over $50 to $100, $16.00 narrows to $10.00" in page
    [decision] = exchange_desk.approver.get("/api/v1/decisions/").json()["results"]
    assert "narrows" in [warning["code"] for warning in decision["warnings"]]


def test_once_published_it_is_in_answers_on_pages_and_in_print(exchange_desk, client):
    exchange_desk.publish(cboes())
    answer = ask("IBM", DURING, "apr", bid="4", ask="12.50")
    assert (answer["apr"], answer["within"], answer["routes_to"]) == ("8.25", False, "par")
    stored = client.get("/api/v1/circulars/BAND-1/").json()
    assert stored["tables"]["apr"]["columns"][0]["rows"] == {"all": FIGURES}
    for address in [
        f"/?symbol=IBM&bid=4&ask=11&at={DURING}",
        f"/classes/IBM/?at={DURING}",
        "/circulars/BAND-1/",
        "/circulars/BAND-1/print/",
        "/circulars/BAND-1/text/",
    ]:
        assert WORDS in client.get(address).text, address


def test_the_sheet_has_its_figures_and_no_table(exchange_desk, client):
    exchange_desk.publish(cboes())
    for symbol, term in [("IBM", {"multiple": "2"}), ("KO", {"width": "7"}), ("AAPL", {"width": "12"})]:
        exchange_desk.grant(**relief(symbol, **term))
    sheet = client.get("/api/v1/sheet/", {"at": DURING}).json()
    entries = {"*": sheet["default"], **sheet["symbols"]}
    seven = {"tiers": [{"min_bid": "0.00", "max_bid": None, "width": "7.00"}]}
    expected = {
        "*": [FIGURES | {"multiple": "1"}],
        "IBM": [FIGURES | {"multiple": "2"}],
        "KO": [FIGURES | {"multiple": "1"}, seven],
    }
    for symbol, amounts in expected.items():
        assert (entries[symbol]["apr"], entries[symbol]["apr_amounts"]) == (None, amounts)
    # $12 is wider than the percentage can be.
    assert [tier["width"] for tier in sheet["tables"][entries["AAPL"]["apr"]]] == ["12.00"]
    assert "apr_amounts" not in entries["AAPL"]

    rows = csv.DictReader(client.get("/api/v1/sheet.csv", {"at": DURING}).text.splitlines())
    [row] = [row for row in rows if (row["symbol"], row["table"]) == ("KO", "apr")]
    assert (row["width"], json.loads(row["amounts"])) == ("", expected["KO"])
    assert "amounts" not in client.get("/api/v1/sheet.csv", {"at": BEFORE}).text


def test_a_preview_of_relief_shows_where_it_rises(exchange_desk):
    exchange_desk.publish(cboes())
    preview = exchange_desk.post(exchange_desk.clerk, "relief/preview/", relief("IBM", multiple="2"))
    rows = preview["groups"][0]["widths"]
    assert [(row["bids"], row["before"], row["after"], row.get("at_bid")) for row in rows] == [
        ("up to $2.50", "5.00", "10.00", None),
        ("over $2.50 to $5", "10.00", "20.00", "5.00"),
        ("over $5", "10.00", "20.00", None),
    ]


def served(client, **query):
    return client.get("/api/v1/rulebook/", query)


def answers(client, **query):
    """The APR and the OEPW of IBM before, during and after, by a book that `rulebook/` serves."""
    book = widthdesk.Book(read_snapshot(served(client, **query).content))
    found = {"apr": [], "oepw": []}
    for band, figures in found.items():
        for day in (BEFORE, DURING, AFTER):
            try:
                figures.append(getattr(getattr(book, band)("IBM", 4, 11, at=day), band))
            except widthdesk.NoCircular:
                figures.append(None)
    assert book.width("IBM", 1, phase="opening", at=DURING).max_width == Decimal("0.50")
    return found


ONLY_APR = {"apr": cboes()["tables"]["apr"]}
NEVER_IN_FORCE = flat_again() | {"number": "BAND-0", "replaces": "RG12-095", "effective": "2040-04-03"}


@pytest.mark.parametrize(
    ("circulars", "grant", "days_with_apr"),
    [
        ([cboes(), flat_again()], None, [True, False, True]),
        ([cboes(tables=ONLY_APR), flat_again()], None, [True, False, True]),
        ([cboes(), flat_again()], relief("IBM", multiple="2"), [True, False, False]),
        ([cboes(replaces="", days=[DURING])], None, [False, False, False]),
        ([NEVER_IN_FORCE, cboes(replaces="BAND-0", tables=ONLY_APR)], None, [False, False, False]),
    ],
    ids=["standing", "without an OEPW", "under relief", "for listed days", "overtaking"],
)
def test_an_older_client_gets_the_right_figure_or_none(
    exchange_desk, client, circulars, grant, days_with_apr
):
    for circular in circulars:
        exchange_desk.publish(circular)
    if grant:
        exchange_desk.grant(**grant)
    assert served(client, version=3).json()["version"] == 3
    assert served(client).json()["version"] <= 2
    assert b"percent" not in served(client).content

    older, newer = answers(client), answers(client, version=3)
    assert newer["apr"][1] == (Decimal(15) if grant else Decimal("7.50"))
    assert [figure is not None for figure in older["apr"]] == days_with_apr
    for band, figures in older.items():
        assert all(old in (None, new) for old, new in zip(figures, newer[band], strict=True))
    if any(days_with_apr):
        assert older["oepw"] == newer["oepw"]


def test_an_older_client_fetches_everything_again_only_when_more_is_left_out(exchange_desk, client):
    def can_go_on_from(held):
        return served(client, after=held["revision"]).json()["after_id"] == held["revision_id"]

    exchange_desk.publish(cboes())
    held = served(client).json()
    exchange_desk.publish(flat_again())
    assert can_go_on_from(held)
    exchange_desk.grant(**relief("IBM", multiple="2"))
    assert not can_go_on_from(held)
