from decimal import Decimal

import pytest

from core.rulebooks import current_rulebook
from relief import actions
from tests.relief.support import asked, grant, times
from widthdesk.engine.resolve import resolve
from widthdesk.values.clock import NEVER


@pytest.fixture
def preview(api, clerk):
    return lambda **fields: api(clerk).post("/api/v1/relief/preview/", asked(through="2150-03") | fields).data


def filed(api, user, request):
    return api(user).get(f"/api/v1/relief/{request.pk}/preview/").data


def lowest_tier(data, series="near"):
    """Before and after at the opening, by the classes that share the figures."""
    return {
        " ".join(group["classes"]): (row["before"], row["after"])
        for group in data["groups"]
        for row in group["widths"]
        if (row["phase"], row["series"], row["first_bid"]) == ("opening", series, "0.00")
    }


def warned(data):
    return {warning["code"]: warning["message"] for warning in data["warnings"]}


def test_classes_with_the_same_figures_share_a_table(preview):
    data = preview(classes=["IBM", "SPXW", "AAPL", "UVXY"])
    assert lowest_tier(data) == {
        "IBM AAPL": ("0.50", "1.00"),
        "SPX": ("1.00", "2.00"),
        "UVXY": ("10.00", "20.00"),
    }
    assert lowest_tier(data, "leaps")["SPX"] == ("1.00", "2.00")
    assert list(warned(data)) == ["unusual_length"]


def test_relief_for_all_classes_shows_each_column(preview):
    tables = lowest_tier(preview(classes=[], all_classes=True))
    assert tables.pop("NDX RUT SPX SPXPM") == ("1.00", "2.00")
    assert {name.split()[0]: figures for name, figures in tables.items()} == {
        "any": ("0.50", "1.00"),
        "AGQ": ("10.00", "20.00"),
    }


def test_a_backdated_multiple_is_worked_out_under_the_circular_of_its_start(preview):
    # RUT is in column 1 of RG09-145 and in column 2 since, so twice its old width is today's standard.
    data = preview(classes=["RUT"], starts="2010-06-01")
    assert lowest_tier(data) == {"RUT": ("1.00", "1.00")}
    assert {"starts_in_past", "new_circular"} <= set(warned(data))


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"classes": ["IBM", "ZZZQ"]}, "unknown_class", "directory: ZZZQ."),
        ({"terms": [{"phases": ["electronic"], "width": "5"}]}, "widens_nothing", "the circular already"),
        ({"starts": "2013-03-04"}, "starts_in_past", "March 4, 2013"),
        ({"starts": "2001-01-02", "through": "2001-01"}, "no_circular", "IBM"),
        ({"through": None}, "no_end", "until someone withdraws"),
    ],
)
def test_it_points_out_what_to_notice(preview, fields, code, words):
    assert words in warned(preview(**fields))[code]


def test_it_points_out_a_grant_that_overlaps_and_not_one_that_only_touches(preview, clerk, approver):
    other = grant(clerk, approver, classes=["IBM", "AAPL"], terms=times(3), through="2150-01-31")
    warnings = warned(preview())
    assert f"relief {other.pk} for IBM (3x" in warnings["overlap"]
    assert "as long as other relief" in warnings["widens_nothing"]
    assert warned(preview(starts="2150-02-01")) == {}


def test_only_staff_are_told_of_other_peoples_pending_requests(api, requester, clerk):
    actions.submit(clerk, asked())
    request = actions.submit(requester, asked())
    assert "pending_overlap" in warned(filed(api, clerk, request))
    assert "pending_overlap" not in warned(filed(api, requester, request))


def test_an_amendment_shows_what_narrows_what_is_dropped_and_what_returns(api, clerk, approver):
    old = grant(clerk, approver, classes=["IBM", "AAPL", "GOOG"], terms=times(3), through="2150-03")
    actions.withdraw(approver, old.pk, "Calm", classes=["GOOG"])
    new = actions.amend(clerk, old.pk, asked(classes=["IBM", "GOOG"]))
    data = filed(api, approver, new)
    assert lowest_tier(data) == {"IBM": ("1.50", "1.00"), "AAPL": ("1.50", "0.50"), "GOOG": ("0.50", "1.00")}
    assert set(warned(data)) == {"replaces", "restores", "drops", "narrows", "unusual_length"}


def test_approval_does_exactly_what_the_preview_showed(api, clerk, approver):
    grant(clerk, approver, classes=["IBM", "SPX"], terms=[{"phases": ["opening"], "width": "7"}])
    tiers = [{"through": "3", "width": "6"}, {"width": "11"}]
    terms = [*times("1.5"), {"phases": ["electronic"], "series": "leaps", "tiers": tiers}]
    request = actions.submit(clerk, asked(classes=[], all_classes=True, terms=terms))
    data, before = filed(api, approver, request), current_rulebook()
    at, after = actions.approve(approver, request.pk, 1).grant.starts_at, current_rulebook()
    assert len(data["groups"]) == 5
    for group in data["groups"]:
        for symbol, row in ((symbol, row) for symbol in group["classes"] for row in group["widths"]):
            cases = (
                resolve(book, symbol, at, NEVER, row["phase"], row["series"] == "leaps")
                for book in (before, after)
            )
            widths = [case.limit(Decimal(row["first_bid"]))[0] for case in cases]
            assert widths == [Decimal(row["before"]), Decimal(row["after"])]


def test_a_grant_shows_what_it_did(api, clerk, approver):
    request = grant(clerk, approver, starts="2013-03-04", through="2013-03")
    data = filed(api, clerk, request)
    assert (data["at"], lowest_tier(data)) == ("2013-03-04T00:00:00-06:00", {"IBM": ("0.50", "1.00")})


def test_the_live_preview_names_a_mistake_in_place_of_stale_figures(client, clerk):
    client.force_login(clerk)
    form, url = (
        {"classes": "IBM", "opening_near": "2x", "end": "none"},
        f"/desk/relief/preview/?amends={10**30}",
    )
    assert "International Business Machines" in client.post(url, form).text
    page = client.post(url, form | {"opening_near": "2"}).text
    assert "Write 2x or $2" in page and "<table" not in page
