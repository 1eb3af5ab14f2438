"""`steps=false`, `id`, and the short ways to an answer."""

from itertools import product

import pytest

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import WHEN, read_parameters
from widthdesk.values.clock import parse_when

ASKED = {"symbol": "IBM", "bid": "3.00", "ask": "3.40", "at": "2013-02-01"}
each_route = pytest.mark.parametrize("url", ["/api/v1/width/", "/api/v1/apr/", "/api/v1/oepw/"])


@each_route
def test_steps_false_leaves_out_the_steps_and_nothing_else(api, url):
    whole = api().get(url, ASKED).json()
    short = {name: value for name, value in whole.items() if name != "steps"}
    assert whole["steps"]
    assert api().get(url, ASKED | {"steps": "false"}).json() == short
    assert api().post(f"{url}?steps=false", [ASKED, ASKED | {"steps": True}]).json() == [short, whole]
    assert list(api().post(f"{url}?steps=few", [ASKED]).json()) == ["steps"]


@each_route
def test_an_id_comes_back_as_it_was_sent_with_an_answer_or_an_error(api, url):
    ids = ["a", " 007 ", "", "<é>", 0, -3, 1.5, 2**63]
    for change, code in [({}, None), ({"bid": "x"}, "bad_input"), ({"at": "1999-01-04"}, "no_circular")]:
        answers = api().post(url, [ASKED | change | {"id": each} for each in ids]).json()
        assert [repr(answer["id"]) for answer in answers] == list(map(repr, ids))
        assert {answer.get("error", {}).get("code") for answer in answers} == {code}
    assert not any("id" in answer for answer in api().post(url, [ASKED, ASKED | {"id": None}]).json())


@pytest.mark.parametrize("bad", ["true", "[1]", f'"{"x" * 101}"', "1" * 25])
def test_an_id_that_cant_come_back_unchanged_is_refused(api, bad):
    body = f'[{{"symbol": "IBM", "bid": 1, "id": {bad}}}]'
    (answer,) = api().generic("POST", "/api/v1/width/", body, "application/json").json()
    assert (list(answer), list(answer["error"]["fields"])) == (["error"], ["id"])


def test_a_lookup_that_skips_rest_framework_has_the_same_answer_and_headers(api):
    # HEAD takes the long way.
    short, long = api().get("/api/v1/width/", ASKED), api().head("/api/v1/width/", ASKED)
    assert short.json() == long.data
    for name in ("Allow", "Content-Type", "Content-Length", "Content-Security-Policy"):
        assert short[name] == long[name]
    assert short.headers.keys() == long.headers.keys()


def _outcome(parse, text):
    try:
        return parse(text).isoformat()
    except BadValue as error:
        return str(error)
    except BadInput as error:
        return error.errors["at"][0]


def test_an_iso_time_is_read_as_any_other():
    days = ["2013-02-01T", "2013-02-30T", "2013-13-01T", "1969-02-01T", "2200-02-01T"]
    times = ["00:00:00", "23:59:59.5", "08:30:00.1234567", "24:00:00", "08:60:00", "08:30:60"]
    for text in map("".join, product(days, times, ["", "Z", "-06:00", "+05:30", "+24:00", "+01:60"])):
        assert _outcome(lambda at: read_parameters(WHEN, {"at": at})["at"], text) == _outcome(
            parse_when, text
        )
