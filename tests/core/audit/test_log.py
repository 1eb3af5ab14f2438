import csv
import io
import json
import re

import pytest
from django.template import Context, Template

from core.changes import changing
from core.views import audit
from relief import actions
from relief.actions.breakers import record_breaker
from tests.exchanges import flat_circular, put_on_file
from tests.relief.support import asked, times
from tests.support import moment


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


@pytest.fixture
def relief_log(client, clock, clerk, approver):
    """Relief for IBM and KO on CBOE, and relief for XOM on MIAX that is withdrawn at 11:00 in New York."""
    put_on_file(flat_circular("MIAX"))
    on_cboe = actions.submit(clerk, asked(classes=["IBM", "KO"]))
    on_miax = actions.submit(clerk, asked(classes=["XOM"], exchanges=["MIAX"], terms=times(3)))
    actions.approve(approver, on_miax.pk, 1)
    actions.withdraw(approver, on_miax.pk, "Calm again", "2040-03-06 11:00")
    client.force_login(clerk)
    return (
        on_cboe,
        on_miax,
        lambda q, **query: client.get("/desk/audit/", {"q": q, "since": "today", **query}),
    )


def test_the_search_finds_what_the_rows_show(relief_log):
    on_cboe, on_miax, search = relief_log

    def found(q):
        return {(entry.record_type, entry.record_id) for entry in search(q).context["page"]}

    for q in ("IBM, KO", "ibm,ko", "2x", "KO 2x", f"relief {on_cboe.pk}", f"Relief #{on_cboe.pk} requested"):
        assert found(q) == {("relief", str(on_cboe.pk))}, q
    for q in ("Mar 6, 2040, 11:00:00 ET", "miax withdrawn", "“calm again”"):
        assert found(q) == {("relief", str(on_miax.pk))}, q
    assert found(f"relief {on_cboe.pk}0") == found("IBM, XOM") == set()
    assert len(search("2x", format="jsonl").getvalue().splitlines()) == 1


def test_a_row_names_its_exchange_and_keeps_its_time(relief_log):
    _, _, search = relief_log
    withdrawal = search("withdrawn").text
    assert ">MIAX</div>" in withdrawal and "Mar 6, 2040, 11:00:00 ET" in withdrawal
    assert "Mar 5, 2040, 09:25 ET" in withdrawal and " CT" not in withdrawal
    assert ">CBOE</div>" in search("2x", exchange="MIAX").text
    assert "Mar 5, 2040, 08:25 CT" in search("2x", exchange="MIAX").text


def test_a_breakers_end_is_its_last_day(client, clock, clerk):
    record_breaker(clerk, "IBM", moment("2040-03-05 08:20"))
    client.force_login(clerk)
    assert re.search(r"Through</dt>\s*<dd>Mar 6, 2040<", client.get("/desk/audit/?type=breaker").text)
