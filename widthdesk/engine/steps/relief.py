"""What each grant does to a width or a band."""

from datetime import datetime
from decimal import Decimal

from widthdesk.engine.citations import citation, published_in, relief_rule
from widthdesk.engine.facts import Grant
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.common import Step, cite, step, until
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.money import width_words
from widthdesk.values.terms import PHASE_WORDS, SCOPE_WORDS
from widthdesk.values.trading_days import Cycle


def grant_name(grant: Grant) -> str:
    if grant.circular:
        return f"{grant.circular}'s relief"
    return f"Relief {grant.id}" if grant.id > 0 else "The relief asked for"


def relief_steps(case: Resolution, bid: Decimal, width: Decimal) -> list[Step]:
    steps = []
    for relief in case.reliefs:
        relieved, document = relief.width(bid), published_in(case.book, relief.grant, case.known_at)
        outcome = "" if relieved > width else f" That is no wider than {width_words(width)}, which stands."
        width = max(width, relieved)
        text = f"{_relief_sum(case, relief, bid)}{outcome} {_relief_period(case, relief)}"
        if document and document.relief_assumption:
            text += f" Assumed: {document.relief_assumption}"
        source = citation(document, case.book) if document else grant_name(relief.grant)
        steps.append(step(text, width, ", ".join(filter(None, [source, relief_rule(case, relief.grant)]))))
    if steps:
        text = "Relief can be withdrawn at any time."
        if condition := case.book.exchange.relief_condition:
            text = f"{text[:-1]}, and is granted on condition that {condition}."
        steps.append(step(text, width, relief_rule(case, case.reliefs[-1].grant) or steps[-1]["source"]))
    applied = {relief.grant.id for relief in case.reliefs}
    for grant, _ in case.grants:
        if grant.id not in applied and case.phase in PHASE_WORDS:
            series = "LEAPS" if case.leaps else "near-term series"
            name = relief_name(case.book, grant, case.known_at)
            text = f"{name} doesn't cover {series} {PHASE_WORDS[case.phase]}."
            steps.append(step(text, width, grant.circular or f"Relief {grant.id}"))
    return steps


def relief_name(book: Rulebook, grant: Grant, known_at: datetime) -> str:
    """A grant as the subject of a sentence on `book`'s exchange."""
    document = published_in(book, grant, known_at)
    if document is None or (document.tables and document.exchange == book.exchange.code):
        return grant_name(grant)
    return f"The relief in {citation(document, book)}"


def _relief_sum(case: Resolution, relief: Relief, bid: Decimal) -> str:
    term, base, name = relief.term, relief.base, relief_name(case.book, relief.grant, case.known_at)
    relieved, where = width_words(relief.width(bid)), SCOPE_WORDS[case.phase]
    if term.tiers is not None:
        return f"{name} allows {relieved} {where}, in its tier “{term.tiers.tier_for(bid).bids}”."
    if term.multiple is None:
        return f"{name} {'lifts the limit' if term.no_limit else f'allows a flat {relieved}'} {where}."
    text = f"{name} allows {term.amount} {width_words(relief.multiplies(bid))} {where}: {relieved}."
    if term.stacks:
        text += " It stacks: it multiplies the widest of the table and any relief that doesn't stack."
    if base.circular is not case.base_limit.circular:
        place = cite(base, base.widest(bid)[0].column.number, term.table)
        text += f" It is worked out under its own circular ({place})."
    if base.breaker:
        text += " The multiple applies on top of the breaker (assumed)."
    return text


def _relief_period(case: Resolution, relief: Relief) -> str:
    grant, calendar = relief.grant, case.edition.calendar
    start = f"It runs from {calendar.clock.long_moment(grant.starts_at)}"
    if relief.ends_at == NEVER:
        return f"{start} until withdrawn."
    if relief.ends_at < calendar.period_end(grant.through):
        return f"{start} {until(relief.ends_at, calendar.clock)}, when it is ended early."
    if isinstance(grant.through, Cycle):
        last_day = long_date(calendar.last_day(grant.through))
        return f"{start} through the {grant.through.name} cycle (assumed to end on {last_day})."
    return f"{start} {until(relief.ends_at, calendar.clock)}."
