from dataclasses import fields, replace
from datetime import date, time, timedelta
from itertools import pairwise

from hypothesis import strategies as st

from tests.lookup.support import SYMBOLS, bids, grant, grants, moments, temporary_facts
from tests.random_runs import given_examples
from tests.support import moment
from widthdesk.engine.busy_days import RING_DAYS
from widthdesk.engine.change_points import change_points
from widthdesk.engine.facts import Breaker, Closure, Facts
from widthdesk.engine.resolve import resolve
from widthdesk.engine.steps.width import width_steps
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.values.clock import ALWAYS, CENTRAL, INSTANT, NEVER
from widthdesk.values.money import money
from widthdesk.values.terms import PHASES

questions = st.builds(
    WidthQuestion, st.sampled_from(SYMBOLS), bids, moments, phase=st.sampled_from(PHASES), leaps=st.booleans()
)


@given_examples(short=25, long=100, facts=temporary_facts(), added=grants(), question=questions)
def test_relief_never_narrows_a_width(book, facts, added, question):
    before = book.extended(facts)
    after = before.extended(Facts(grants=[added]))
    widths = [look_up_width(each, question).max_width for each in (book, before, after)]
    assert widths == sorted(widths)


@given_examples(short=25, long=100, facts=temporary_facts(), question=questions)
def test_a_breaker_never_narrows_a_width(book, facts, question):
    book, widths = book.extended(facts), []
    for question.breaker in (False, None, True):
        widths.append(look_up_width(book, question).max_width)
    assert widths == sorted(widths)


@given_examples(short=25, long=100, facts=temporary_facts(), question=questions)
def test_the_effective_table_and_the_steps_agree_with_the_answer(book, facts, question):
    answer = look_up_width(book.extended(facts), question)
    assert answer.resolution.table().tier_for(question.bid).width == answer.max_width
    assert width_steps(answer)[-2]["value"] == money(answer.max_width)


@given_examples(short=25, long=100, facts=temporary_facts(), question=questions, known_at=moments)
def test_known_at_answers_as_if_later_facts_did_not_exist(book, facts, question, known_at):
    earlier = {
        f.name: [fact for fact in getattr(facts, f.name) if fact.recorded_at <= known_at]
        for f in fields(facts)
    }
    question.known_at = known_at
    with_all, with_earlier = (
        look_up_width(book.extended(each), question) for each in (facts, Facts(**earlier))
    )
    assert with_all.max_width == with_earlier.max_width


@given_examples(
    short=25,
    long=100,
    facts=temporary_facts(),
    symbol=st.sampled_from(SYMBOLS),
    phase=st.sampled_from(PHASES),
    probe=moments,
)
def test_tables_change_only_at_change_points(book, facts, symbol, phase, probe):
    book, start, end = book.extended(facts), moment("2013-01-09"), moment("2013-04-01")
    for first, after in pairwise([start, *change_points(book, symbol, start, end, NEVER), end]):
        times = [first, after - INSTANT, *([probe] if first <= probe < after else [])]
        assert len({resolve(book, symbol, at, NEVER, phase).table() for at in times}) == 1


@given_examples(short=25, long=100, data=st.data())
def test_the_busy_day_filter_never_hides_a_grant_or_a_breaker(book, data):
    # Around the day on which the ring of days starts over, and with closures on any of them.
    wrap = date.fromordinal(180 * RING_DAYS)
    days = st.integers(-12, 12).map(lambda offset: wrap + timedelta(days=offset))
    times = st.builds(CENTRAL.moment_on, days, st.times())
    facts = Facts(
        closures=[Closure(day, "Test", True, ALWAYS) for day in data.draw(st.sets(days, max_size=10))],
        breakers=[Breaker(1, "IBM", data.draw(times), ALWAYS)],
        grants=[
            replace(
                grant(data.draw(st.sampled_from(["IBM", ""]))),
                starts_at=data.draw(times),
                through=data.draw(days),
            )
        ],
    )
    book, (trigger,), (relief,) = book.extended(facts), facts.breakers, facts.grants
    last_breaker_day = book.edition(NEVER).calendar.next_trading_day(CENTRAL.day_of(trigger.starts_at))
    for offset in range(-13, 30):
        day = wrap + timedelta(days=offset)
        case = resolve(book, "IBM", CENTRAL.moment_on(day, time.max), NEVER, "opening")
        assert case.breaker_on == (CENTRAL.day_of(trigger.starts_at) <= day <= last_breaker_day)
        assert bool(case.grants) == (CENTRAL.day_of(relief.starts_at) <= day <= relief.through)
