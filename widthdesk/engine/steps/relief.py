"""What each grant does to a width."""

from decimal import Decimal

from widthdesk.engine.facts import Grant
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.engine.steps.common import Step, cite, step, until
from widthdesk.values.clock import NEVER, long_moment
from widthdesk.values.dates import long_date
from widthdesk.values.money import dollars
from widthdesk.values.terms import PHASE_WORDS
from widthdesk.values.trading_days import Cycle


def grant_name(grant: Grant) -> str:
    if grant.circular:
        return f"{grant.circular}'s relief"
    return f"Relief {grant.id}" if grant.id > 0 else "The relief asked for"


def relief_steps(case: Resolution, bid: Decimal, width: Decimal) -> list[Step]:
    steps = []
    for relief in case.reliefs:
        relieved = relief.width(bid)
        outcome = "" if relieved > width else f" That is no wider than {dollars(width)}, which stands."
        width = max(width, relieved)
        text = f"{_relief_sum(case, relief, bid)}{outcome} {_relief_period(case, relief)}"
        document = case.edition.documents.get(relief.grant.circular)
        if document and document.relief_assumption:
            text += f" Assumed: {document.relief_assumption}"
        steps.append(step(text, width, _relief_source(case, relief.grant)))
    if steps:
        text = (
            "Relief can be withdrawn at any time, and is granted on condition that markets stay competitive."
        )
        steps.append(step(text, width, _relief_rule(case) or steps[-1]["source"]))
    applied = {relief.grant.id for relief in case.reliefs}
    for grant, _ in case.grants:
        if grant.id not in applied:
            series = "LEAPS" if case.leaps else "near-term series"
            text = f"{grant_name(grant)} doesn't cover {series} {PHASE_WORDS[case.phase]}."
            steps.append(step(text, width, grant.circular or f"Relief {grant.id}"))
    return steps


def _relief_sum(case: Resolution, relief: Relief, bid: Decimal) -> str:
    term, base, name = relief.term, relief.base, grant_name(relief.grant)
    relieved, where = dollars(relief.width(bid)), PHASE_WORDS[case.phase]
    if term.tiers is not None:
        return f"{name} allows {relieved} {where}, in its tier “{term.tiers.tier_for(bid).bids}”."
    if term.multiple is None:
        return f"{name} allows a flat {relieved} {where}."
    text = f"{name} allows {term.amount} {dollars(base.width(bid))} {where}: {relieved}."
    if base.circular is not case.standard.circular:
        text += f" It is worked out under its own circular ({cite(base, base.widest(bid)[0].column.number)})."
    if base.breaker:
        text += " The multiple applies on top of the breaker (assumed)."
    return text


def _relief_period(case: Resolution, relief: Relief) -> str:
    grant, calendar = relief.grant, case.edition.calendar
    start = f"It runs from {long_moment(grant.starts_at)}"
    if relief.ends_at == NEVER:
        return f"{start} until withdrawn."
    if relief.ends_at < calendar.period_end(grant.through):
        return f"{start} {until(relief.ends_at)}, when it is ended early."
    if isinstance(grant.through, Cycle):
        last_day = long_date(calendar.last_day(grant.through))
        return f"{start} through the {grant.through.name} cycle (assumed to end on {last_day})."
    return f"{start} {until(relief.ends_at)}."


def _relief_rule(case: Resolution) -> str:
    """The rule that relief is granted under, from any circular on file that names it."""
    documents = (case.in_force.document, *reversed(case.edition.documents.values()))
    return next((document.relief_rule for document in documents if document.relief_rule), "")


def _relief_source(case: Resolution, grant: Grant) -> str:
    return ", ".join(filter(None, [grant.circular or grant_name(grant), _relief_rule(case)]))
