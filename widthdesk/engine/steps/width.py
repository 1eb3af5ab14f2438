"""The steps of a width."""

from decimal import Decimal

from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.steps.common import Step, class_step, step, table_steps
from widthdesk.engine.steps.relief import relief_steps
from widthdesk.engine.width import WidthAnswer
from widthdesk.values.dates import long_date
from widthdesk.values.listings import INDEX
from widthdesk.values.money import dollars, plain, width_words
from widthdesk.values.series import CALL


def width_steps(answer: WidthAnswer) -> list[Step]:
    case, bid = answer.resolution, answer.question.bid
    steps = [class_step(case.found), _leaps_step(answer), *table_steps(case.base_limit, case.found, bid)]
    if case.breaker_on or case.recorded_breakers:
        steps.append(_breaker_step(case, answer.question.breaker, case.base_limit.width(bid)))
    if case.grants:
        steps += relief_steps(case, bid, case.base_limit.width(bid))
    steps.append(_underlying_step(answer))
    return steps


def _leaps_step(answer: WidthAnswer) -> Step:
    case, expiration = answer.resolution, answer.question.expiration
    verdict = "a LEAPS" if case.leaps else "near term"
    if answer.question.leaps is not None:
        return step(f"The series is {verdict}, as you said.", None, "Your question")
    if expiration is None:
        return step("No expiration was given, so the series counts as near term.", None, "Your question")
    if expiration < case.day:
        return step(
            f"The series expired on {long_date(expiration)}, so it counts as near term.",
            None,
            "Your question",
        )
    months = leaps_months(case.in_force.document, case.found.option_class)
    distance = f"{'at least' if case.leaps else 'under'} {months} months away"
    text = f"It expires on {long_date(expiration)}, {distance}, so it is assumed to be {verdict}."
    return step(text, None, "Our reading of LEAPS")


def _breaker_step(case: Resolution, override: bool | None, width: Decimal) -> Step:
    if not case.breaker_on:
        return step(
            "A short sale breaker is on record, but you asked to leave it out.", width, "Your question"
        )
    if override:
        text = "You asked for a short sale breaker to be in effect"
    else:
        breaker, ends_at = max(case.recorded_breakers, key=lambda recorded: recorded[1])
        triggered = case.book.clock.long_moment(breaker.starts_at)
        runs = case.book.clock.until(ends_at)
        text = f"A short sale breaker, triggered on {triggered}, runs {runs}"
    column, number = case.base_limit.breaker, case.governing.number
    if case.found.option_class.kind == INDEX:
        return step(f"{text}, but breakers don't apply to an index.", width, number)
    if column is None:
        return step(f"{text}, but {number} has no breaker column in force.", width, number)
    source = f"{column.circular}, row {case.base_limit.row}, column {column.number}"
    return step(f"{text}: {plain(column.multiple)}x gives {width_words(width)}.", width, source)


def _underlying_step(answer: WidthAnswer) -> Step:
    if not answer.resolution.underlying_exception:
        text = "There is no exception for series in the money, so the underlying's width doesn't count."
        return step(text, answer.max_width, answer.resolution.in_force.number)
    source = f"{answer.resolution.base_limit.circular.number}, below the table"
    return step(_underlying_words(answer), answer.max_width, source)


def _underlying_words(answer: WidthAnswer) -> str:
    question, underlying = answer.question, answer.underlying
    if underlying is None or question.strike is None:
        return "The underlying's width is left out: it needs the type, the strike and the underlying's quote."
    side = "ask" if question.type == CALL else "bid"
    if underlying.reference not in (question.underlying_bid, question.underlying_ask):
        side = "last sale"
    series = f"The {plain(question.strike)} {question.type} is"
    against = f"against the underlying's {side} of {dollars(underlying.reference)}"
    if not underlying.at_or_in_the_money:
        return f"{series} out of the money {against}, so the underlying's width doesn't count."
    position = "at the money (assumed)" if question.strike == underlying.reference else "in the money"
    outcome = "wider, and becomes the limit" if answer.max_width > answer.table_width else "no wider"
    return (
        f"{series} {position} {against}. The underlying's width, {dollars(underlying.width)}, is {outcome}."
    )
