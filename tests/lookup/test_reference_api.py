"""The expected classes, roots and closures are those of the rulings."""

import pytest


@pytest.fixture
def get(api):
    return lambda route, **query: api().get(f"/api/v1/{route}/", query)


def symbols(response):
    return [each["symbol"] for each in response.json()["results"]]


def test_classes_are_listed_by_kind_group_and_words(get):
    assert (
        symbols(get("classes", kind="index")) == "DJX DXL MNX NDX OEX RUT SPL SPX SPXPM VIX XEO XSP".split()
    )
    assert get("classes", group="ultralong").json()["count"] == 25
    assert symbols(get("classes", q="group one")) == ["SVXY", "UVXY"]
    assert symbols(get("classes", q="kya")) == ["KYAK"]


def test_a_class_is_found_by_any_root_as_of_a_day(get):
    spx = get("classes/spxw").json()
    assert (spx["symbol"], spx["kind"], spx["roots"]) == ("SPX", "index", ["SPXQ", "SPXW"])
    assert [get("classes/SPXPM", on=day).json()["symbol"] for day in ("2011-10-03", "2011-10-04")] == [
        "SPX",
        "SPXPM",
    ]
    assert "SPXPM" not in symbols(get("classes", kind="index", on="2011-10-03"))
    assert [get(f"classes/{each}").status_code for each in ("NOSUCH", "12")] == [404, 404]


def test_closures_include_the_unscheduled_ones(get):
    days = [each["day"] for each in get("closures", year=2012).json()["results"]]
    assert days == sorted(days) and {"2012-10-29", "2012-10-30"} < set(days) and days[0] == "2012-01-02"
    assert list(get("closures", year="soon").json()) == ["year"]
