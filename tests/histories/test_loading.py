"""Whatever loads or writes less than everything gives just what everything would, after any history."""

from datetime import datetime, time
from functools import partial
from itertools import product
from random import Random

import time_machine
from django.utils import timezone

from core.rulebooks import current_rulebook, forget_rulebook, one_lookup
from lookup.answers import OEPW, WIDTH
from lookup.commands import subject_of
from tests.exchanges import flat_circular
from tests.histories.days import CHICAGO, DAYS, NEW_YORK, Calendar
from tests.histories.desk import Desk
from tests.histories.seeds import seeds
from tests.histories.tables_desk import PHASES, TablesDesk
from tests.histories.test_histories import ACTIONS, NEW_ACTIONS, SYMBOLS
from tests.lookup.test_rulebook_feed import written_afresh
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import read_parameters

START = datetime.combine(DAYS[0], time(10, 15), CHICAGO)
QUESTIONS_EACH = 12


def random_desk(seed, staff, clock, clerk, approver):
    """HOME's desk, whose notices and relief are often for SISTER too."""
    desk = TablesDesk(Desk("HOME", Calendar(NEW_YORK), staff), Random(seed), clock, clerk, approver)
    desk.set_up()
    return desk


def answer(lookup, question):
    try:
        return lookup.answer(question)
    except NoCircular as uncovered:
        return str(uncovered)


@seeds(short=1, usual=6)
def test_one_lookup_answers_as_the_whole_rulebook_does(seed, staff, exchange_desk, clerk, approver):
    with time_machine.travel(START.timestamp(), tick=False) as clock:
        desk = random_desk(seed, staff, clock, clerk, approver)
        exchange_desk.publish(flat_circular("SISTER"))
        times = [timezone.now() for _ in desk.act(["grant", "publish"], ACTIONS | NEW_ACTIONS)]
        asked = {}
        for exchange, symbol in product([None, "HOME", "SISTER"], SYMBOLS):
            questions = []
            for _ in range(QUESTIONS_EACH):
                question = {"exchange": exchange, "symbol": symbol, "bid": "1", "ask": "9"}
                question["at"] = desk.pick([*desk.grid, *desk.moments])
                question["known_at"] = desk.pick([None, desk.pick(times)])
                by_phase = (WIDTH, question | {"phase": desk.pick(PHASES)})
                questions.append(desk.pick([by_phase, by_phase, (OEPW, question)]))
            asked[exchange, symbol] = questions
        expected = {key: [answer(*each) for each in questions] for key, questions in asked.items()}

        forget_rulebook()
        for key, questions in asked.items():
            lookup, first = questions[0]
            with one_lookup(partial(subject_of, read_parameters(lookup.parameters, first))):
                assert [answer(*each) for each in questions] == expected[key]
                assert len(current_rulebook().classes) <= 4


@seeds(short=1, usual=4)
def test_the_feed_after_each_change_is_as_if_written_afresh(seed, staff, client, clerk, approver):
    with time_machine.travel(START.timestamp(), tick=False) as clock:
        desk = random_desk(seed, staff, clock, clerk, approver)
        for _ in desk.act(["grant", "publish"], ACTIONS | NEW_ACTIONS):
            for version in (2, 3):
                served = client.get("/api/v1/rulebook/", {"version": version}).content
                if desk.one_in(6):
                    assert served == written_afresh(version)
        for version in (2, 3):
            assert client.get("/api/v1/rulebook/", {"version": version}).content == written_afresh(version)
