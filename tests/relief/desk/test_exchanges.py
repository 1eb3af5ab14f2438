"""The desk's pages with several exchanges on file, and with every shape of relief."""

import re

import pytest
from django.utils.html import strip_tags

from relief import actions
from relief.models import ReliefRequest
from tests.exchanges import notice
from tests.relief.support import asked, filled, grant, listed, times

NEW, PREVIEW = "/desk/relief/new/", "/desk/relief/preview/"
BOTH = ["MIAX", "EMERALD"]
# All that a script written for the first release sends.
RELEASED = {"classes": "IBM", "explanation": "Why", "opening_near": "2x", "end": "none"}
EVERY_SHAPE = {
    "classes": [],
    "all_classes": True,
    "except_classes": ["AAPL", "SPX"],
    "starts": "2040-03-06 10:15",
    "terms": [
        {"phases": ["opening"], "multiple": "2", "stacks": True},
        {"phases": ["electronic"], "multiple": "2"},
        {"phases": ["reopening"], "series": "leaps", "no_limit": True},
        {"table": "apr", "tiers": [{"below": "5", "width": "2"}, {"width": "no limit"}]},
        {"table": "oepw", "multiple": "3"},
    ],
}
pending = ReliefRequest.objects.filter(status="pending")


@pytest.fixture(autouse=True)
def _signed_in(clock, client, approver):
    client.force_login(approver)


def words(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("><", "> <")).split())


def previewed(client, **changes):
    return words(client.post(PREVIEW, filled(client, NEW, **{"classes": "IBM"} | changes)))


def test_a_request_is_for_the_pages_exchange_unless_others_are_ticked(client, desk):
    url = NEW + "?exchange=MIAX"
    page = client.get(url)
    assert f'action="{url}"' in page.text and f"{PREVIEW}?exchange=MIAX&" in page.text
    assert "Chicago time on CBOE; New York time on EMERALD, ISE and MIAX." in page.text
    client.post(url, filled(client, url, **RELEASED))
    client.post(url, RELEASED)
    client.post(NEW, RELEASED)
    client.post(url, filled(client, url, **RELEASED, exchanges=["EMERALD", "MIAX"]))
    assert [each.exchanges for each in pending.order_by("pk")] == [["MIAX"], ["MIAX"], ["CBOE"], BOTH]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"exchanges": []}, "exchanges"),
        ({"exchanges": ["CBOE", "MIAX"]}, "exchanges"),
        ({"exchanges": ["PEARL"]}, "exchanges"),
        ({"except_classes": "AAPL"}, "except_classes"),
        ({"classes": "", "all_classes": "on", "except_classes": ","}, "except_classes"),
        ({"oepw": "$2 stacks"}, "oepw"),
        ({"reopening_near": "3"}, "reopening_near"),
    ],
    ids=str,
)
def test_a_mistake_is_shown_beside_its_field(client, desk, changes, field):
    assert f'id="id_{field}_error"' in client.post(NEW, filled(client, NEW, **RELEASED | changes)).text
    assert not pending.exists()


def test_a_typed_time_is_in_the_ticked_exchanges_zone(client, desk):
    changes = {"exchanges": ["MIAX"], "starts": "2040-03-06 10:15"}
    assert "at Mar 6, 2040, 10:15 ET" in previewed(client, **changes)
    record = client.post(NEW, filled(client, NEW, **RELEASED | changes), follow=True)
    assert "Starts Mar 6, 2040, 10:15 ET" in words(record)


def test_the_form_shows_the_limits_that_the_ticked_exchanges_have(client, desk):
    def shown(code):
        form = client.get(NEW, {"exchange": code}).context["form"]
        return [row.name for row in form.grid() + form.bands() if row.shown]

    assert shown("CBOE") == ["Opening", "Open outcry", "Electronic", "OEPW", "APR"]
    assert shown("MIAX") == ["Opening", "Electronic"]
    assert shown("ISE") == ["Opening", "Electronic", "Reopening"]


def test_a_desk_of_cboe_alone_has_no_boxes_for_exchanges_and_folds_the_bands(client):
    page = client.get(NEW)
    assert "Exchanges</legend>" not in page.text and "Reopening" not in page.text
    assert '<details class="bands">' in page.text
    assert "CBOE" not in words(page) + words(client.get("/desk/", {"show": "all"}))


@pytest.mark.parametrize("exchanges", [BOTH, ["CBOE"]], ids=str)
def test_an_untouched_form_loses_nothing(client, desk, settings, clerk, approver, exchanges):
    settings.WIDTHDESK_EXCHANGE = "ISE"
    old = grant(clerk, approver, **EVERY_SHAPE, exchanges=exchanges)
    url = old.get_absolute_url() + "amend/"
    assert '<details class="bands" open>' in client.get(url).text
    form = filled(client, url, explanation=old.explanation)
    assert "It ends relief" in client.post(f"{PREVIEW}?amends={old.pk}", form).text
    url = client.post(url, form).url + "edit/"
    assert client.post(url, filled(client, url)).status_code == 302
    form = filled(client, url)
    later = ("every_field", "exchanges", "except_classes", "reopening_leaps", "apr", "oepw")
    assert client.post(url, {name: form[name] for name in form if name not in later}).status_code == 302
    assert (pending.get().as_input(), pending.get().version) == (old.as_input(), 3)


def test_exchanges_with_the_same_figures_stand_together_in_the_preview(client, desk):
    text = previewed(client, exchanges=["EMERALD", "ISE", "MIAX"])
    assert "On EMERALD and MIAX Opening, by bid Near term LEAPS any bid 5.00 → 10.00 5.00 → 10.00" in text
    assert "On ISE" in text and "under $2 0.75 → 1.50 No limit" in text and "10000000" not in text
    assert "On MIAX" not in previewed(client, exchanges=["MIAX"])
    # A class that only one of them has heard of doesn't part them.
    desk.grant(**asked(classes=["ZZZQ"], exchanges=["MIAX"], starts="2040-03-01", through="2040-03-02"))
    assert "On EMERALD and MIAX" in previewed(client, classes="", all_classes="on", exchanges=sorted(BOTH))


def test_the_preview_has_one_figure_in_each_row_of_a_band(client):
    text = previewed(client, opening_near="", oepw="no limit")
    assert re.search(r"OEPW, by bid Every series under \$2 [\d.]+ → No limit \$2", text)
    assert "LEAPS" not in text


def test_an_edge_that_two_tables_treat_differently_is_one_price(client):
    text = previewed(client, opening_near="under $10: $3\n$10 and up: $6")
    assert "exactly $10" in text and "$10 to $10" not in text


def test_each_page_of_a_grant_says_where_and_what_it_excepts_in_its_own_zone(client, desk, clerk, approver):
    old = grant(clerk, approver, **EVERY_SHAPE, exchanges=BOTH, through="2040-03")
    url, central = old.get_absolute_url(), grant(clerk, approver, through="2040-03")
    for page in (url, url + "withdraw/"):
        text = words(client.get(page))
        assert "Exchanges MIAX, EMERALD Classes All classes except AAPL, SPX" in text
        assert "Starts Mar 6, 2040, 10:15 ET" in text and "Times are New York's" in text
    text = words(client.get("/desk/relief/renew/", {"id": [old.pk, central.pk]}))
    assert "All classes except AAPL, SPX Exchanges MIAX, EMERALD" in text and "Exchange CBOE" in text
    assert text.count("From Mar 17, 2040") == 2


def test_a_grant_links_to_the_notice_on_the_exchange_that_issued_it(client, desk):
    entry = {"classes": ["IBM"], "starts": "2040-03-05", "through": "2040-03-09", "terms": times(2)}
    desk.publish(notice("MIAX", "2040-01", entry | {"exchanges": ["EMERALD"]}))
    printed = ReliefRequest.objects.latest("pk")
    url = printed.get_absolute_url()
    for page in (url, url + "withdraw/", f"/desk/relief/renew/?id={printed.pk}"):
        assert (
            '<a href="/circulars/2040-01/?exchange=MIAX">Notice 2040-01 of MIAX</a>' in client.get(page).text
        )
    assert "Issue a notice" not in client.get(url).text
    assert "/?q=IBM&amp;exchange=EMERALD" in client.get(url).text


def test_a_clerk_is_offered_a_notice_until_one_announces_the_grant(client, desk, requester, approver):
    granted = grant(requester, approver, exchanges=BOTH, through="2040-03")
    url, issue = granted.get_absolute_url(), "/desk/circulars/issue/?exchange=MIAX"
    client.force_login(requester)
    assert "Issue a notice" not in client.get(url).text
    client.force_login(approver)
    assert f'href="{issue}&amp;grant={granted.pk}">Issue a notice' in client.get(url).text
    published = client.post(issue, {"grants": granted.pk}).url
    page = client.get(url).text
    assert f'<a href="{published}">Notice ' in page and "Issue a notice" not in page


def test_the_queue_has_every_offered_exchange_and_all_that_is_pending(
    client, desk, settings, clerk, approver
):
    cboe, both, ise = (grant(clerk, approver, exchanges=codes) for codes in (["CBOE"], BOTH, ["ISE"]))
    waiting = actions.submit(clerk, asked(exchanges=["CBOE"], starts="2040-03-07"))
    actions.submit(
        clerk, asked(exchanges=["ISE"], starts="2040-03-06", terms=[{"table": "apr", "width": "9"}])
    )
    assert listed(client)["in_force"] == listed(client, exchange="all")["in_force"] == [ise, both, cboe]
    text = words(client.get("/desk/"))
    assert f"#{both.pk} MIAX, EMERALD" in text and "From March 6, 2040 until" in text
    narrowed = listed(client, exchange="emerald")
    assert narrowed["in_force"] == [both] and waiting in narrowed["pending"]
    assert 'name="exchange" value="ISE"' in client.get("/desk/?exchange=ISE").text
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    assert listed(client)["in_force"] == [ise, both] and waiting in listed(client)["pending"]


def test_the_queue_is_filtered_by_any_phase_or_band(client, desk, clerk):
    terms = {
        "opening": times(2),
        "reopening": [{"phases": ["reopening"], "multiple": "2"}],
        "oepw": [{"table": "oepw", "multiple": "2"}],
    }
    requests = {scope: actions.submit(clerk, asked(terms=each)) for scope, each in terms.items()}
    for scope, request in requests.items():
        assert f'<option value="{scope}"' in client.get("/desk/").text
        assert listed(client, phase=scope)["pending"] == [request]


def test_another_exchanges_desk_never_speaks_of_cboe(client, desk, settings, clerk, approver):
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    desk.post(desk.clerk, "breakers/", {"symbol": "IBM", "triggered_at": "2040-03-02 10:00"})
    granted, waiting = grant(clerk, approver, through="2040-03"), actions.submit(clerk, asked())
    breaker = desk.clerk.get("/api/v1/breakers/").json()["results"][0]["id"]
    pages = ["", "?show=all", "relief/new/", f"relief/renew/?id={granted.pk}", f"relief/{waiting.pk}/"]
    pages += [f"relief/{granted.pk}/{verb}" for verb in ("", "amend/", "withdraw/")]
    for page in [*pages, "breakers/", "breakers/import/", f"breakers/{breaker}/"]:
        response = client.get(f"/desk/{page}")
        assert response.status_code == 200
        assert not re.findall(r"(?i:cboe)|Chicago|\b(?:PAR|CT|RG\d\d)\b", response.text), page
