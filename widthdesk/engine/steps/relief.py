"""What each grant does to a width or a band."""

from datetime import datetime
from decimal import Decimal

from widthdesk.engine.citations import citation, published_in, relief_rule
from widthdesk.engine.facts import Grant
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.common import Step, cite, step
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.money import width_words
from widthdesk.values.terms import PHASE_WORDS, SCOPE_WORDS
from widthdesk.values.trading_days import Cycle


def grant_name(grant: Grant) -> str:
    if grant.circular:
        return f"{grant.circular}'s relief"
    return f"Relief {grant.relief_id}" if grant.relief_id > 0 else "The relief asked for"


def relief_steps(case: Resolution, bid: Decimal, width: Decimal, ask: Decimal | None = None) -> list[Step]:
    """A step for each grant that covers the class. `width` is the limit before any of them."""
    steps = []
    for relief in case.reliefs:
        text = _what_relief_allows(case, relief, bid, ask)
        relieved = relief.width(bid, ask)
        if relieved > width:
            width = relieved
        else:
            text += f" That is no wider than {width_words(width)}, which stands."
        text += f" {_relief_period(case, relief)}"
        document = published_in(case.book, relief.grant, case.known_at)
        if document and document.relief_assumption:
            text += f" Assumed: {document.relief_assumption}"
        source = citation(document, case.book) if document else grant_name(relief.grant)
        rule = relief_rule(case, relief.grant)
        steps.append(step(text, width, f"{source}, {rule}" if rule else source))
    if steps:
        text = "Relief can be withdrawn at any time."
        condition = case.book.exchange.relief_condition
        if condition:
            text = f"Relief can be withdrawn at any time, and is granted on condition that {condition}."
        steps.append(step(text, width, relief_rule(case, case.reliefs[-1].grant) or steps[-1]["source"]))
    applied = {relief.grant.id for relief in case.reliefs}
    for grant, _ in case.grants:
        if grant.id not in applied and case.phase in PHASE_WORDS:
            series = "LEAPS" if case.leaps else "near-term series"
            name = relief_name(case.book, grant, case.known_at)
            text = f"{name} doesn't cover {series} {PHASE_WORDS[case.phase]}."
            steps.append(step(text, width, grant.circular or f"Relief {grant.relief_id}"))
    return steps


def relief_name(book: Rulebook, grant: Grant, known_at: datetime) -> str:
    """A grant as the subject of a sentence on `book`'s exchange."""
    document = published_in(book, grant, known_at)
    if document is None or (document.tables and document.exchange == book.exchange.code):
        return grant_name(grant)
    return f"The relief in {citation(document, book)}"


def _what_relief_allows(case: Resolution, relief: Relief, bid: Decimal, ask: Decimal | None) -> str:
    term, base = relief.term, relief.base
    name = relief_name(case.book, relief.grant, case.known_at)
    where = SCOPE_WORDS[case.phase]
    if not isinstance(term.value, Multiple):
        return f"{name} {term.value.explain_relief(bid, where)}."
    multiplied = width_words(relief.multiplies(bid, ask))
    text = f"{name} allows {term.value} {multiplied} {where}: {width_words(relief.width(bid, ask))}."
    if term.stacks:
        text += " It stacks: it multiplies the widest of the table and any relief that doesn't stack."
    if base.circular is not case.base_limit.circular:
        place = cite(base, base.widest_match(bid, ask).column.number, term.table)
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
        return f"{start} {calendar.clock.until(relief.ends_at)}, when it is ended early."
    if isinstance(grant.through, Cycle):
        last_day = long_date(calendar.last_day(grant.through))
        return f"{start} through the {grant.through.name} cycle (assumed to end on {last_day})."
    return f"{start} {calendar.clock.until(relief.ends_at)}."
