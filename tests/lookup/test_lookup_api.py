import pytest

from lookup.answers import MAX_QUESTIONS

KYAK = {"symbol": "KYAK", "bid": "1.50", "phase": "opening", "at": "2013-02-01"}


def ask(api, route="width", **changes):
    return api().get(f"/api/v1/{route}/", changes if route != "width" else KYAK | changes)


@pytest.mark.parametrize(
    "typed",
    [{"symbol": " kyak "}, {"symbol": "$KYAK"}, {"bid": "$1.50"}, {"at": "2/1/2013"}, {"at": "Feb 1 2013"},
     {"at": "2013-02-01T14:30:00 00:00"}, {"phase": " Opening"}, {"ask": ""}, {"symbol": "KYAK 3/16/13 C35"}],
)  # fmt: skip
def test_input_as_people_type_it_just_works(api, typed):
    answer = ask(api, **typed).json()
    assert (answer["max_width"], answer["max_ask"], answer["at"]) == (
        "1.00",
        "2.50",
        "2013-02-01T08:30:00-06:00",
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [("bid", "-1"), ("bid", "NaN"), ("bid", "1e400"), ("bid", "9" * 5000), ("bid", "1,50"), ("bid", ""),
     ("bid", ["1", "2"]), ("at", "2013-02-30"), ("at", "13/1/2013"), ("at", "2013-11-03 01:30"),
     ("at", "0001-01-01"),
     ("known_at", "soon"), ("phase", "lunch"), ("symbol", "KY\x00AK"), ("symbol", "<b>"), ("leaps", "maybe"),
     ("type", "straddle"), ("expiraton", "2014-01-18")],
)  # fmt: skip
def test_bad_input_gets_a_400_that_names_the_field(api, name, value):
    response = ask(api, **{name: value})
    assert (response.status_code, list(response.json())) == (400, [name])


def test_every_mistake_is_reported_with_its_value_and_remedy(api):
    assert ask(api, bid="-2", phaze="x").json() == {
        "bid": ["“-2” is negative. Give zero or more."],
        "phaze": ["“phaze” is not a parameter. Did you mean phase?"],
    }


@pytest.mark.parametrize(
    ("ask_price", "complies"), [("4.23", True), ("4.2301", False), ("3.43", True), ("", None)]
)
def test_a_quote_exactly_as_wide_as_the_limit_complies(api, ask_price, complies):
    assert ask(api, symbol="IBM", bid="3.43", ask=ask_price).json()["complies"] is complies


@pytest.mark.parametrize(
    ("ask_price", "complies", "code"), [("1.49", False, "crossed"), ("0", None, "no_quote")]
)
def test_a_crossed_or_one_sided_quote_is_answered_with_a_warning(api, ask_price, complies, code):
    answer = ask(api, ask=ask_price).json()
    assert (answer["complies"], [warning["code"] for warning in answer["warnings"]]) == (complies, [code])


def test_a_series_symbol_gives_the_expiration_type_and_strike(api):
    series = {"symbol": "IBM150117P00195000", "at": "2013-03-01"}
    assert ask(api, **series).json()["max_width"] == "1.00"
    assert ask(api, **series, underlying_bid="190", underlying_ask="193").json()["max_width"] == "3.00"
    assert ask(api, **series, underlying_bid="0", underlying_ask="193").json()["max_width"] == "1.00"


def test_steps_cite_the_circular_row_column_and_rule(api):
    steps = ask(api).json()["steps"]
    assert {"RG13-018, row A, column 1", "RG13-018, Rule 8.7(b)(iv)"} <= {step["source"] for step in steps}
    words = " ".join(step["text"] for step in steps)
    assert all(
        part in words
        for part in ["withdrawn", "competitive", "assumed to end on February 15, 2013", "left out"]
    )


def test_without_at_the_moment_is_known_at(api):
    answer = ask(api, at="", known_at="2012-08-01").json()
    assert (answer["circular"], answer["at"]) == ("RG12-102", "2012-08-01T08:30:00-05:00")


@pytest.mark.parametrize(
    ("offer", "booth", "route"), [("15", "true", None), ("15.01", "", "par"), ("15.01", "true", "booth")]
)
def test_a_market_order_outside_the_apr_is_routed(api, offer, booth, route):
    assert ask(api, "apr", symbol="IBM", bid="10", ask=offer, booth=booth).json()["routes_to"] == route


def test_a_crossed_opening_is_answered_with_a_warning_and_the_circulars_note(api):
    answer = ask(api, "oepw", symbol="IBM", bid="3.40", ask="3", at="2012-08-01").json()
    assert (answer["low"], answer["high"]) == ("2.80", "3.60")
    assert [warning["code"] for warning in answer["warnings"]] == ["crossed", "circular_note"]
    assert "RG12-094" in answer["warnings"][1]["message"]


def test_a_lookup_makes_one_query(api, book, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert ask(api).status_code == 200


def test_a_bad_item_in_a_batch_spoils_no_other(api, book, django_assert_num_queries):
    batch = [
        KYAK | {"bid": 1.5, "leaps": True},
        KYAK | {"bid": True},
        "KYAK",
        KYAK | {"at": "2001-01-02"},
        KYAK,
    ]
    with django_assert_num_queries(1):
        answers = api().post("/api/v1/width/", batch).json()
    outcomes = [answer.get("max_width") or answer["error"]["code"] for answer in answers]
    assert outcomes == ["2.00", "bad_input", "bad_input", "no_circular", "1.00"]
    assert list(answers[1]["error"]["fields"]) == ["bid"]


def test_a_batch_takes_ten_thousand_questions_and_no_more(api):
    assert len(api().post("/api/v1/width/", [KYAK] * 10_000).json()) == MAX_QUESTIONS
    refusal = api().post("/api/v1/width/", [KYAK] * 10_001)
    assert (refusal.status_code, refusal.json()) == (
        400,
        {"body": ["10,001 questions are too many. Send at most 10,000 a request."]},
    )


@pytest.mark.parametrize("body", [b"", b"{}", b"[", b"[NaN]", b'["\\ud800"]', b"[" * 100_000])
def test_a_body_that_is_no_list_is_refused(api, body):
    response = api().generic("POST", "/api/v1/width/", body, "application/json")
    assert (response.status_code, list(response.json())) == (400, ["body"])


def test_a_body_past_the_limit_is_refused(api, settings):
    settings.WIDTHDESK_MAX_JSON_BYTES = 50
    assert api().post("/api/v1/width/", [KYAK]).status_code == 413


def test_a_batch_refuses_parameters_in_its_url_sooner_than_ignore_them(api):
    response = api().post("/api/v1/width/?at=2013-02-01", [KYAK])
    assert (response.status_code, list(response.json())) == (400, ["at"])
