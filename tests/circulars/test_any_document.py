"""Any document that validates can be reviewed, compared, printed and answered from."""

import json
from itertools import product

import pytest
from django.db import transaction
from hypothesis import assume
from hypothesis import strategies as st

from circulars.actions.drafts import create_draft
from circulars.published import published_documents
from circulars.review import review_data
from core.rulebooks import current_rulebook
from tests.circulars.random_documents import DAYS, SYMBOLS, documents
from tests.circulars.shapes import bands
from tests.exchanges import EVERY_PHASE
from tests.random_runs import given_examples
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import parse_options

QUOTES = [f"{symbol},{day},1,2" for symbol, day in product(SYMBOLS, DAYS)]


def opens(client, *paths, **query):
    for path in paths:
        assert client.get(path, query).status_code == 200, path


def numbered(data, exchange, number):
    """Gives a random document its number, and the number of the latest one that it can replace."""
    data = json.loads(json.dumps(data, default=str)) | {"exchange": exchange, "number": number}
    if data.pop("replaces", False):
        for other in published_documents(exchange).values():
            if other.chain == data["chain"] and bool(other.days) == ("days" in data):
                data["replaces"] = other.number
    return data


def review(client, draft):
    page = draft.get_absolute_url()
    opens(client, "/desk/", page, *(f"{page}{each}/" for each in ["edit", "print", "pdf", "text", "yaml"]))
    if not review_data(draft.data).mistakes:
        opens(client, f"{page}lookup/", q="IBM")
        opens(client, f"{page}lookup/", q="SPX 1 2")


def read_in_public(client, exchange, number):
    opens(client, "/circulars/", f"/circulars/{number}/", f"/circulars/{number}/print/", exchange=exchange)
    opens(client, "/changes/", "/api/v1/classes/IBM/history/", exchange=exchange)
    for other in published_documents(exchange):
        answer = client.get("/circulars/compare/", {"old": other, "new": number, "exchange": exchange})
        assert answer.status_code == 200
    for version in (1, 2, 3):
        assert client.get("/api/v1/rulebook/", {"version": version}).status_code in (200, 400)


def answer_from(client, exchange):
    """Every question gets a figure, or the answer that no circular covers it."""
    asked = [
        {"symbol": symbol, "at": str(day), "bid": "1", "ask": "3"} for symbol, day in product(SYMBOLS, DAYS)
    ]
    cases = product(asked, EVERY_PHASE, [False, True])
    batches = {
        "width": [each | {"phase": phase, "leaps": on, "breaker": not on} for each, phase, on in cases],
        "apr": asked,
        "oepw": asked,
    }
    for route, questions in batches.items():
        body = [each | {"exchange": exchange} for each in questions]
        answers = client.post(f"/api/v1/{route}/", body, content_type="application/json").json()
        assert len(answers) == len(questions)
        for answer in answers:
            assert "steps" in answer or answer["error"]["code"] == "no_circular", answer
    for day in DAYS:
        opens(client, "/classes/IBM/", "/relief/", "/api/v1/relief-list/", exchange=exchange, at=day)
        for sheet in ("/api/v1/sheet/", "/api/v1/sheet.csv"):
            answer = client.get(sheet, {"exchange": exchange, "at": day})
            assert answer.status_code == 200 or answer.json()["code"] == "no_circular"
    file = "\n".join(["symbol,date,bid,ask", *QUOTES]).encode()
    assert check_file(file, current_rulebook(exchange), parse_options({}))["quotes"] == len(QUOTES)


@pytest.fixture
def desk(client, approver, exchange_desk):
    exchange_desk.add("MIAX")
    client.force_login(approver)
    return exchange_desk


@given_examples(
    short=4,
    long=25,
    exchange=st.sampled_from(["CBOE", "MIAX"]),
    drawn=st.lists(documents(), min_size=1, max_size=3),
)
def test_any_document_can_be_reviewed_compared_printed_and_answered_from(
    clock, desk, client, clerk, contained_faults, exchange, drawn
):
    with transaction.atomic():
        for index, each in enumerate(drawn):
            data = numbered(each, exchange, f"ANY-{index}")
            assume(review_data(data).document)
            draft = create_draft(clerk, data)
            review(client, draft)
            decision = desk.approver.get(f"/api/v1/decisions/circular/{draft.pk}/").json()
            if contained_faults:
                raise contained_faults.pop().exc_info[1]
            if not decision["obstacle"]:
                desk.post(
                    desk.approver, f"decisions/circular/{draft.pk}/approve/", {"version": draft.version}
                )
                read_in_public(client, exchange, draft.number)
        answer_from(client, exchange)
        transaction.set_rollback(True)


@pytest.mark.parametrize(("kind", "other"), [("oepw", "apr"), ("apr", "oepw")])
def test_one_band_for_listed_days_leaves_the_other_to_the_standing_circular(
    clock, desk, client, clerk, kind, other
):
    def band(route):
        asked = {"symbol": "IBM", "bid": "1", "ask": "1.10", "at": "2040-03-07"}
        return client.get(f"/api/v1/{route}/", asked).json()["circular"]

    data = bands(kind, days=["2040-03-07"]) | {"exchange": "CBOE", "issued": "2040-03-05"}
    draft = create_draft(clerk, data)
    review(client, draft)
    desk.post(desk.approver, f"decisions/circular/{draft.pk}/approve/", {"version": 1})
    assert (band(kind), band(other)) == ("BAND-1", "RG12-095")
