import csv
import io
import json

import pytest
from django.template import Context, Template

from core.changes import changing
from core.views import audit


@pytest.fixture
def log(client, clerk, approver):
    with changing(approver) as change:
        change.audit("thing.made", 7, after={"why": "Fusión <b>pending</b>", "terms": [{"multiple": "2"}]})
        change.audit("thing.edited", 7, {"end": "2013-03", "same": 1}, {"end": "2013-04", "same": 1})
    with changing(clerk) as change:
        change.audit("thing.made", "=1+1", after={"why": "100%"})
    client.force_login(clerk)
    return lambda **query: client.get("/desk/audit/", {"type": "thing", **query})


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({}, ["made =1+1", "edited 7", "made 7"]),
        ({"q": "fusión PENDING"}, ["made 7"]),
        ({"q": "2013-03"}, ["edited 7"]),
        ({"q": "%"}, ["made =1+1"]),
        ({"actor": "Clerk"}, ["made =1+1"]),
        ({"record": "7", "since": "2013-01-01"}, ["edited 7", "made 7"]),
        ({"until": "2013-01-01"}, []),
        ({"q": "a\0"}, []),
        ({"since": "soon"}, []),
    ],
)
def test_the_log_is_searched_by_words_person_record_and_day(log, query, found):
    assert [f"{e.action[6:]} {e.record_id}" for e in log(**query).context["page"]] == found


def test_the_log_shows_only_what_differs_as_text_in_fixed_queries(log, django_assert_num_queries):
    log()
    with django_assert_num_queries(8):
        text = log().text
    assert "2013-03</del> 2013-04" in text and "<dt>Same" not in text
    assert "&lt;b&gt;pending" in text and "Terms 1 multiple" in text


def test_an_export_holds_every_match_whole_and_runs_no_formula(log, monkeypatch):
    monkeypatch.setattr(audit, "BATCH", 2)
    rows = list(csv.DictReader(io.StringIO(log(format="csv").getvalue().decode())))
    assert [row["record_id"] for row in rows] == ["7", "7", "'=1+1"]
    assert json.loads(rows[1]["before"]) == {"end": "2013-03", "same": 1}
    lines = [json.loads(line) for line in log(format="jsonl", actor="clerk").getvalue().splitlines()]
    assert [(line["record_id"], line["after"]) for line in lines] == [("=1+1", {"why": "100%"})]


def test_a_trail_is_shown_to_staff_only(log, rf, clerk, requester):
    def trail(user):
        request = rf.get("/")
        request.user = user
        return Template('{% load audit %}{% audit_trail "thing" 7 %}').render(Context({"request": request}))

    assert "<strong>Edited</strong> by approver" in trail(clerk)
    assert trail(requester).strip() == trail(None).strip() == ""
