"""After any history of the desk's, `width/`, the sheet and the file check all give the model's widths."""

from copy import deepcopy
from datetime import datetime, time, timedelta
from decimal import Decimal
from itertools import product
from random import Random

import time_machine
from django.utils import timezone

from core.rulebooks import current_rulebook
from tests.histories.days import CHICAGO, DAYS, FOR_EVER, NEW_YORK, Calendar
from tests.histories.decisions import CLASSES
from tests.histories.desk import Desk
from tests.histories.model import UNDERLYINGS_WIDTH
from tests.histories.seeds import seeds
from tests.histories.tables_desk import PHASES, TablesDesk
from tests.lookup.support import documented_client
from tests.widthdesk.quotes.checking import column

INSTANT = timedelta(microseconds=1)
SYMBOLS = [*CLASSES, "SPXW", "META1"]
# Near term; a LEAPS unless on an index; a LEAPS.
MONTHS_LEFT = [1, 10, 13]
BIDS = [Decimal(bid) for bid in ("1.9999", "2", "5", "5.0001", "250")]
# How often each action comes in a history.
ACTIONS = {
    "grant": 2,
    "withdraw": 4,
    "amend": 3,
    "renew": 1,
    "approve_what_waits": 1,
    "undo": 2,
    "publish": 1,
    "publish_a_change": 1,
    "publish_a_rollover": 1,
    "correct": 2,
    "trigger_breaker": 4,
    "rescind_breaker": 2,
    "close_or_reopen_a_day": 1,
    "undo_breaker_or_closure": 2,
    "reclassify": 1,
    "move_root": 1,
    "grant_elsewhere": 1,
}
NEW_ACTIONS = {"publish_a_notice": 1, "publish_a_full_list": 1, "publish_for_listed_days": 2, "publish": 2}
IN_THE_MONEY = {
    "type": "call",
    "strike": "50",
    "underlying_bid": "100",
    "underlying_ask": str(100 + UNDERLYINGS_WIDTH),
}


def expiration(at, months_left):
    return at.date() + timedelta(days=round(30.5 * months_left))


def _figure(answer, name):
    return None if answer.get("error", {}).get("code") == "no_circular" else answer[name]


class Checks:
    """Compares the product with the model as it is now: if that is to be later, as it was `known_at`."""

    def __init__(self, desk, client, known_at=None):
        self.desk, self.client = desk, client
        self.model, self.relief = deepcopy(desk.model), desk.desk.relief_model()
        self.known = {"known_at": known_at.isoformat()} if known_at else {}
        self.known["exchange"] = desk.exchange
        self.phases = [*PHASES, "reopening"] if desk.every_shape else PHASES

    @property
    def edges(self):
        """The model's widths can change only at these."""
        return sorted({*self.desk.grid, *self.desk.moments})

    def questions(self, moments):
        """Every symbol at every moment, in the model's order of arguments."""
        pick = self.desk.pick
        return [
            (symbol, at, pick(self.phases), pick(MONTHS_LEFT), pick(BIDS), pick([True, False, False, False]))
            for at in moments
            for symbol in SYMBOLS
        ]

    def expect(self, source, questions, widths):
        for question, width in zip(questions, widths, strict=True):
            assert (Decimal(width) if width else None) == self.model.width(self.relief, *question), (
                source,
                question,
                self.known,
            )

    def lookups_and_file(self, moments):
        questions = self.questions(moments)
        rows = [
            {"symbol": symbol, "at": at.isoformat(), "phase": phase, "bid": str(bid), "ask": "300"}
            | {"expiration": str(expiration(at, months_left))}
            | (IN_THE_MONEY if in_the_money else IN_THE_MONEY | {"strike": "500"})
            for symbol, at, phase, months_left, bid, in_the_money in questions
        ]
        answers = self.client.post("/api/v1/width/", [row | self.known for row in rows]).json()
        self.expect("width/", questions, [_figure(answer, "max_width") for answer in answers])
        text = "\n".join(map(",".join, [rows[0], *(row.values() for row in rows)]))
        self.expect("file check", questions, column(current_rulebook(), text, "max_width", **self.known))

    def oepw(self, moments):
        questions = [(symbol, at, "oepw", 0, bid) for symbol, at, _, _, bid, _ in self.questions(moments)]
        rows = [{"symbol": q[0], "at": q[1].isoformat(), "bid": str(q[4]), "ask": "300"} for q in questions]
        answers = self.client.post("/api/v1/oepw/", [row | self.known for row in rows]).json()
        self.expect("oepw/", questions, [_figure(answer, "oepw") for answer in answers])

    def sheet(self, at):
        """It must be right at once, and for as long as it claims to hold."""
        sheet, max_width = (
            self.client.get("/api/v1/sheet/", {"at": at.isoformat(), **self.known}).json(),
            documented_client(),
        )
        if sheet.get("code") == "no_circular":
            assert not any(
                self.model.width(self.relief, "NEVR", at, phase, 1, BIDS[0]) for phase in self.phases
            )
            return
        until = datetime.fromisoformat(sheet["valid_until"]) if sheet["valid_until"] else FOR_EVER
        assert at < until
        moments = [at, *(edge for edge in self.edges if at < edge < until), until - INSTANT]
        phases = [phase for phase in sheet["default"]["width"] if phase != "open_outcry"]
        questions = [
            (symbol, moment, phase, months_left, self.desk.pick(BIDS))
            for moment, symbol, phase, months_left in product(moments, SYMBOLS, phases, MONTHS_LEFT[:2])
        ]
        widths = [
            max_width(
                sheet, symbol, phase, bid, expiration(moment, months_left), self.model.calendar.day_of(moment)
            )
            for symbol, moment, phase, months_left, bid in questions
        ]
        self.expect(f"sheet of {at}", questions, widths)


# The short run is a history of the exchange that has every shape of rule.
@seeds(short=1, usual=16)
def test_every_way_of_asking_gives_the_models_widths(seed, api, staff, clerk, approver):
    exchange, zone = ("HOME", NEW_YORK) if seed % 2 else ("CBOE", CHICAGO)
    counts = ACTIONS if exchange == "CBOE" else ACTIONS | NEW_ACTIONS
    start = datetime.combine(DAYS[0], time(10, 15), CHICAGO)
    with time_machine.travel(start.timestamp(), tick=False) as clock:
        desk = TablesDesk(Desk(exchange, Calendar(zone), staff), Random(seed), clock, clerk, approver)
        earlier = []
        try:
            desk.set_up()
            for action in desk.act(["grant", "publish"], counts):
                earlier.append(Checks(desk, api(), known_at=timezone.now()))
                if action in ("amend", "correct", "undo"):
                    Checks(desk, api()).sheet(desk.pick(desk.grid))
            desk.wait()
            for checks, every in [(Checks(desk, api()), 1), (desk.pick(earlier), 5)]:
                moments = [edge - gap for edge in checks.edges for gap in (INSTANT, 0 * INSTANT)][::every]
                checks.lookups_and_file(moments)
                if desk.every_shape:
                    checks.oepw(moments[::7])
                checks.sheet(desk.pick(checks.edges) - INSTANT)
        finally:
            print(*desk.desk.log, sep="\n")
    # A desk that was refused everything would prove nothing.
    assert len(earlier) > sum(counts.values()) / 3
