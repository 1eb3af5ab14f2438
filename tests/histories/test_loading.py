"""After any history, whatever loads, writes or compares less than everything gives the same results."""

from contextlib import suppress
from datetime import datetime, time
from functools import partial
from itertools import pairwise, product
from random import Random

import time_machine

from core.rulebooks import current_rulebook, forget_rulebook, one_lookup
from lookup.answers import OEPW, WIDTH
from lookup.commands import subject_of
from lookup.rulebook_feed import rulebook_json
from tests.exchanges import flat_circular
from tests.histories.days import CHICAGO, DAYS, NEW_YORK, Calendar
from tests.histories.desk import Desk
from tests.histories.seeds import seeds
from tests.histories.tables_desk import PHASES, TablesDesk
from tests.histories.test_histories import ACTIONS, NEW_ACTIONS, SYMBOLS
from tests.lookup.test_rulebook_feed import written_afresh
from widthdesk.engine.diff import cases_of, diff_windows
from widthdesk.engine.resolve import resolve
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import read_parameters
from widthdesk.values.clock import NEVER

QUESTIONS_EACH = 20


@seeds(short=1, usual=6)
def test_the_shortcuts_change_no_result(seed, staff, exchange_desk, clerk, approver):
    start = datetime.combine(DAYS[0], time(10, 15), CHICAGO)
    with time_machine.travel(start.timestamp(), tick=False) as clock:
        # HOME's notices and relief are often for SISTER too.
        desk = TablesDesk(Desk("HOME", Calendar(NEW_YORK), staff), Random(seed), clock, clerk, approver)
        desk.set_up()
        exchange_desk.publish(flat_circular("SISTER"))
        books = []
        for _ in desk.act(["grant", "publish"], ACTIONS | NEW_ACTIONS):
            books.append(current_rulebook("HOME"))
            rulebook_json(0, desk.pick([2, 3]))
        for version in (2, 3):
            assert rulebook_json(0, version) == written_afresh(version)
        check_shared_comparisons(desk, desk.pick(books), books[-1])
        check_one_lookup(desk, [book.recorded_at for book in books])


def check_one_lookup(desk, known_ats):
    """The commands' small rulebook gives the whole one's answers, with their steps and warnings."""
    asked = []
    for exchange, symbol in product([None, "HOME", "SISTER"], SYMBOLS):
        subject = {"exchange": exchange, "symbol": symbol, "bid": "1", "ask": "9"}
        questions = [some_question(desk, subject, known_ats) for _ in range(QUESTIONS_EACH)]
        asked.append((subject, questions, [answer(*each) for each in questions]))
    forget_rulebook()
    for subject, questions, expected in asked:
        with one_lookup(partial(subject_of, read_parameters(WIDTH.parameters, subject))):
            assert [answer(*each) for each in questions] == expected
            assert len(current_rulebook().classes) < 5


def some_question(desk, subject, known_ats):
    when = {"at": desk.pick([*desk.grid, *desk.moments]), "known_at": desk.pick([None, desk.pick(known_ats)])}
    if desk.one_in(4):
        return OEPW, subject | when
    return WIDTH, subject | when | {"phase": desk.pick(PHASES)}


def answer(lookup, question):
    try:
        return lookup.answer(question)
    except NoCircular as uncovered:
        return str(uncovered)


def check_shared_comparisons(desk, before, after):
    """The spans that share one comparison each have its limits."""
    windows = {period: set(SYMBOLS) for period in pairwise(desk.grid)}
    differences = diff_windows(before, after, windows, breakers=True)
    assert any(len(difference.spans) > 1 for difference in differences)
    for difference in differences:
        for span in difference.spans:
            symbol = desk.pick(span.symbols)
            for book, limits in [(before, difference.before), (after, difference.after)]:
                scales = {case: limit.scale for case, limit in limits.items()}
                assert scales == limits_at(book, symbol, span.starts_at)


def limits_at(book, symbol, at):
    limits = {}
    for scope in book.editions.latest.scopes:
        for case in cases_of(scope):
            with suppress(NoCircular):
                limits[case] = resolve(book, symbol, at, NEVER, scope, leaps=case.leaps).scale()
    return limits
