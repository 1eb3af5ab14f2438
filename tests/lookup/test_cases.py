"""Worked answers, model-derived from the circulars. An empty answer means that no circular covers it."""

import csv
from pathlib import Path

import pytest

import widthdesk

ANSWERS = {
    "width": ["max_width", "circular"],
    "apr": ["apr", "within"],
    "oepw": ["oepw", "low", "high", "opens"],
}
WORDS = {"true": True, "false": False, "": None}
BOOK = widthdesk.bundled()


def rows(route):
    return list(csv.DictReader((Path(__file__).parent / "cases" / f"{route}.csv").read_text().splitlines()))


def question(route, row):
    return {name: value for name, value in row.items() if value and name not in ["shows", *ANSWERS[route]]}


def expected(route, row):
    return {name: WORDS.get(row[name], row[name]) for name in ANSWERS[route]}


@pytest.mark.parametrize(
    ("route", "row"),
    [pytest.param(route, row, id=f"{route}: {row['shows']}") for route in ANSWERS for row in rows(route)],
)
def test_each_case_passes_through_the_api_which_says_what_the_library_does(api, route, row):
    response = api().get(f"/api/v1/{route}/", question(route, row))
    answer = response.json()
    if not row[ANSWERS[route][0]]:
        assert (response.status_code, answer["code"]) == (422, "no_circular")
        return
    assert {name: answer[name] for name in ANSWERS[route]} == expected(route, row)
    assert answer["steps"][-1]["value"] == row[ANSWERS[route][0]]
    look_up = getattr(BOOK, route)
    assert answer == look_up(**question(route, row)).as_dict()


@pytest.mark.parametrize("route", ANSWERS)
def test_a_batch_gives_the_same_answers_in_order(api, route):
    questions = [question(route, row) for row in rows(route)]
    for asked, answer in zip(questions, api().post(f"/api/v1/{route}/", questions).json(), strict=True):
        single = api().get(f"/api/v1/{route}/", asked).json()
        assert answer == ({"error": single | {"fields": {}}} if "code" in single else single)
