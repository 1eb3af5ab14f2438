"""The steps of the APR and the OEPW."""

from decimal import Decimal

from widthdesk.documents.parts import APR, OEPW
from widthdesk.engine.bands import BOOTH, AprAnswer, Band, OepwAnswer
from widthdesk.engine.steps.common import Step, class_step, step, table_steps
from widthdesk.engine.steps.relief import relief_steps
from widthdesk.values.exchanges import CBOE
from widthdesk.values.money import NO_LIMIT, dollars
from widthdesk.values.tiers import TierTable

_CENT = Decimal("0.01")


def apr_steps(answer: AprAnswer) -> list[Step]:
    question, number = answer.question, answer.band.base_limit.circular.number
    steps = _band_table_steps(answer.band, APR, question.bid, question.ask)
    if not question.ask:
        return steps
    width = question.ask - question.bid
    if width < 0:
        text = "The NBBO is crossed, so it is not wider than the APR."
    elif answer.within:
        equal = " (assumed for a width equal to the APR)" if width == answer.apr else ""
        text = f"The NBBO is {dollars(width)} wide, so a market order is within range{equal}."
    else:
        route = answer.band.book.exchange.out_of_range_route
        if answer.routes_to == BOOTH:
            route = "the firm's booth, as the firm chose"
        outcome = f"routes to {route}" if route else "is out of range"
        text = f"The NBBO is {dollars(width)} wide, more than the APR, so a market order {outcome}."
    return [*steps, step(text, answer.apr, number)]


def oepw_steps(answer: OepwAnswer) -> list[Step]:
    question, number = answer.question, answer.band.base_limit.circular.number
    first, *rest = _band_table_steps(answer.band, OEPW, answer.bid)
    market = f"{dollars(answer.bid)} bid and {dollars(answer.ask)} offer"
    if question.halo:
        text = f"With HAL-O active, each side takes the NBBO's price where that is better: {market}."
    elif question.nbbo_bid or question.nbbo_ask:
        text = f"HAL-O is not active, so the NBBO is ignored, and the quotes give {market}."
    else:
        text = f"The best quotes are {market}."
    steps = [first, step(f"{text} That bid picks the tier (assumed).", None, number), *rest]
    floor = ", since it stops at zero (assumed)" if answer.midpoint < answer.oepw / 2 else ""
    text = (
        f"The band is the midpoint, {dollars(answer.midpoint)}, plus and minus {dollars(answer.oepw / 2)}: "
        f"{dollars(answer.low)} to {dollars(answer.high)}{floor}."
    )
    if answer.oepw == NO_LIMIT:
        text = "With no limit, a series may open at any price."
    steps.append(step(text, answer.oepw, number))
    if question.price is not None:
        if question.price in (answer.low, answer.high):
            outcome = "on the band's edge, so the series opens (assumed)"
        elif answer.opens:
            outcome = "inside the band, so the series opens"
        else:
            outcome = "outside the band, so the series doesn't open"
        steps.append(
            step(f"An opening price of {dollars(question.price)} is {outcome}.", answer.oepw, number)
        )
    return steps


def _band_table_steps(band: Band, kind: str, bid: Decimal, ask: Decimal | None = None) -> list[Step]:
    """The steps from the class to the band's width, with any relief."""
    column, cell = table_steps(band.base_limit, band.found, bid, kind, ask)
    table = band.base_limit.widest_match(bid, ask).scale.table
    # Only the bundled circulars are known to be printed so.
    if table and band.book.exchange.code == CBOE and _is_between_cents_at_an_edge(bid, table):
        cell["text"] += " The printed ranges go by whole cents; their edges are read as row A's."
    relief = relief_steps(band, bid, band.base_limit.width(bid, ask), ask)
    return [class_step(band.found), column, cell, *relief]


def _is_between_cents_at_an_edge(bid: Decimal, table: TierTable) -> bool:
    if bid % _CENT == 0:
        return False
    return any(tier.low and abs(bid - tier.low) < _CENT for tier in table.tiers)
