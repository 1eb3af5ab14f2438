"""Several exchanges at one instant, and the widest quote that complies on all of them."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from lookup.pages.quote import phase_answer
from lookup.pages.scopes import by_scope, old_circular
from lookup.pages.tables import SERIES, figures, resolve_class
from widthdesk.answers import Data
from widthdesk.engine.citations import published_in
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import doubt_in, record_warnings
from widthdesk.parameters import Values
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC, PHASE_NAMES
from widthdesk.values.tiers import line_up


class Venue(NamedTuple):
    """An exchange's rules, and the address of its own page for the same question."""

    book: Rulebook
    url: str

    @property
    def code(self) -> str:
        return self.book.exchange.code


def _phases(venues: Sequence[Venue]) -> list[str]:
    return [each for each in ALL_PHASES if any(each in v.book.editions.latest.scopes for v in venues)]


def compare_quote(venues: Sequence[Venue], values: Values, now: datetime) -> dict[str, Any]:
    """A row for each exchange, with a cell for the phase asked about, or else for every phase."""
    phases = [values["phase"]] if "phase" in values else _phases(venues)
    answers = {
        venue.code: by_scope(phases, partial(phase_answer, venue.book, values=values, now=now))[0]
        for venue in venues
    }
    return {
        "on_all": [
            _on_all(phase, {code: own.get(phase) for code, own in answers.items()}) for phase in phases
        ],
        "rows": [
            {
                "venue": venue,
                "circulars": list({each["circular"]: each for each in answers[venue.code].values()}.values()),
                "cells": [answers[venue.code].get(phase) for phase in phases],
            }
            for venue in venues
        ],
    }


def _on_all(phase: str, answers: dict[str, Data | None]) -> Data:
    """The answer with the least limit, the exchanges that share that limit, and those with no answer."""
    given = [answer for answer in answers.values() if answer]
    least = min(given, key=_strictness, default=None)
    return {
        "name": PHASE_NAMES[phase],
        "answer": least,
        "set_by": [each["exchange"] for each in given if least and each["max_width"] == least["max_width"]],
        "left_out": [code for code, answer in answers.items() if not answer],
    }


def _strictness(answer: Data) -> tuple[Decimal, bool, bool]:
    """Of equal limits, one that is in no doubt and rests on a current circular speaks for all."""
    return Decimal(answer["max_width"]), bool(answer["doubt"]), bool(answer["old"])


def compare_class(venues: Sequence[Venue], symbol: str, values: Values, now: datetime) -> list[Data]:
    """For each phase, a table of near-term series and one of LEAPS, with a column for each exchange."""
    phases = _phases(venues)
    tables: dict[str, list[Data]] = {phase: [] for phase in phases}
    for series, leaps in SERIES.items():
        cases = [
            (venue, by_scope(phases, partial(resolve_class, venue.book, symbol, values, now, leaps))[0])
            for venue in venues
        ]
        for phase in phases:
            covered = [(venue, own[phase]) for venue, own in cases if phase in own]
            if covered:
                left_out = [venue.code for venue, own in cases if phase not in own]
                tables[phase].append({"series": series, "left_out": left_out, **_tier_by_tier(covered)})
    return [
        {
            "phase": phase,
            "name": PHASE_NAMES[phase],
            "asked": phase == values.get("phase", ELECTRONIC),
            "tables": tables[phase],
        }
        for phase in phases
        if tables[phase]
    ]


def _tier_by_tier(covered: list[tuple[Venue, Resolution]]) -> Data:
    """The exchanges' tables side by side, with the least width in each range of bids."""
    cases = [case for _, case in covered]
    rows = []
    for bids, row in line_up([case.table() for case in cases], partial(figures, cases), join=True):
        least = min(figure.width for figure in row)
        set_by = [venue.code for (venue, _), each in zip(covered, row, strict=True) if each.width == least]
        rows.append({"bids": bids.bids, "least": least, "set_by": set_by, "figures": row})
    return {"columns": [_column(venue, case) for venue, case in covered], "rows": rows}


def _column(venue: Venue, case: Resolution) -> Data:
    notices = (published_in(case.book, relief.grant, case.known_at) for relief in case.reliefs)
    documents = [case.base_limit.circular.document, *(notice for notice in notices if notice)]
    return {
        "venue": venue,
        "documents": list({(each.exchange, each.number): each for each in documents}.values()),
        "old": old_circular(case),
        "doubt": doubt_in(record_warnings(case)),
    }
