"""Asks the public API and runs commands, as a user would to see what a change did."""

import io

from django.core.management import call_command
from django.test import Client


def ask(symbol, at="2013-03-04 10:00", route="width", **parameters):
    """At the opening with a bid of 1, an ordinary class has 0.50."""
    question = {"symbol": symbol, "bid": "1", "at": at, **({"phase": "opening"} if route == "width" else {})}
    response = Client().get(f"/api/v1/{route}/", question | parameters)
    assert response.status_code == 200, response.text
    return response.json()


def width(symbol, at="2013-03-04 10:00", **parameters):
    return ask(symbol, at, **parameters)["max_width"]


def warning_codes(symbol, at="2013-03-04 10:00"):
    return [warning["code"] for warning in ask(symbol, at)["warnings"]]


def run(*words):
    """The lines that a command prints."""
    out = io.StringIO()
    call_command(*map(str, words), stdout=out)
    return out.getvalue().splitlines()
