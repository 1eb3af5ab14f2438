"""Everything that the lookup page shows for one quote, from the API's own answers."""

from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from typing import Any

from lookup.pages.drawings import range_drawing
from lookup.pages.tables import distinct
from widthdesk.answers import Data, apr_data, oepw_data, width_data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import APR, OEPW, WIDTH, Parameters, Values
from widthdesk.values.terms import PHASE_NAMES, PHASES

SET_BY = {"breaker": "Breaker", "relief": "Relief", "underlying": "Underlying's width"}


def quote_context(book: Rulebook, values: Values, now: datetime) -> dict[str, Any]:
    """Raises NoCircular if none covers the widths."""
    asked = _only(WIDTH, values)
    phases = [width_data(book, asked | {"phase": phase}, now) for phase in PHASES]
    # Where the underlying sets the limit, that last step belongs under each phase's figure.
    candidates = phases[0]["steps"][: -1 if phases[0]["set_by"] == "underlying" else None]
    shared = [step for step in candidates if all(_has(answer, step) for answer in phases)]
    for answer in phases:
        answer["name"], answer["widened_by"] = PHASE_NAMES[answer["phase"]], SET_BY.get(answer["set_by"])
        answer["own_steps"] = [step for step in answer["steps"] if not _has({"steps": shared}, step)]
        answer["crossed"] = any(warning["code"] == "crossed" for warning in answer["warnings"])
    bid, ask = values["bid"], values.get("ask")
    apr = _band(apr_data, book, _only(APR, values), now)
    if "apr" in apr:
        apr["drawing"] = range_drawing(bid, bid + Decimal(apr["apr"]), bid, ask or bid, None)
    # Without an ask there is no band, but the bid alone gives the OEPW.
    oepw = _band(oepw_data, book, _only(OEPW, values) | {"ask": ask or bid}, now)
    if "oepw" in oepw and ask:
        oepw["drawing"] = range_drawing(
            Decimal(oepw["low"]), Decimal(oepw["high"]), bid, ask, values.get("price")
        )
    warnings = [warning for answer in [*phases, apr, oepw] for warning in answer.get("warnings", [])]
    # The OEPW's own notes go in its card.
    oepw["notes"] = [warning for warning in oepw.get("warnings", []) if warning["code"] == "circular_note"]
    return {
        "phases": phases,
        "shared_steps": shared,
        "apr": apr,
        "oepw": oepw,
        "warnings": distinct([warning for warning in warnings if warning not in oepw["notes"]]),
    }


def _only(parameters: Parameters, values: Values) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in parameters}


def _has(answer: Data, step: Data) -> bool:
    return any((each["text"], each["source"]) == (step["text"], step["source"]) for each in answer["steps"])


def _band(
    data: Callable[[Rulebook, Values, datetime], Data], book: Rulebook, values: Values, now: datetime
) -> Data:
    try:
        return data(book, values, now)
    except NoCircular as uncovered:
        return {"uncovered": str(uncovered)}
