"""From the values of parameters to the engine's questions."""

from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any

from circulars.clock import CLOSE, INSTANT, NEVER, OPEN, as_moment, end_of
from circulars.terms import OPENING
from lookup.engine.bands import AprQuestion, OepwQuestion
from lookup.engine.width import WidthQuestion

Values = Mapping[str, Any]


def known_at_of(values: Values) -> datetime:
    known_at: date | datetime | None = values.get("known_at")
    if known_at is None:
        return NEVER
    return known_at if isinstance(known_at, datetime) else end_of(known_at) - INSTANT


def at_of(values: Values, now: datetime, time_of_day: time = CLOSE) -> datetime:
    return as_moment(values.get("at") or values.get("known_at") or now, time_of_day)


def _fields(values: Values, now: datetime, time_of_day: time) -> dict[str, Any]:
    when = {"at": at_of(values, now, time_of_day), "known_at": known_at_of(values)}
    return {**values, "symbol": values["symbol"].root, **when}


def width_question(values: Values, now: datetime) -> WidthQuestion:
    """An expiration, type or strike that is given outright wins over the symbol's."""
    fields = _fields(values, now, OPEN if values.get("phase") == OPENING else CLOSE)
    series = values["symbol"]
    if series.expiration:
        fields = {"expiration": series.expiration, "type": series.type, "strike": series.strike, **fields}
    return WidthQuestion(**fields)


def apr_question(values: Values, now: datetime) -> AprQuestion:
    return AprQuestion(**_fields(values, now, CLOSE))


def oepw_question(values: Values, now: datetime) -> OepwQuestion:
    return OepwQuestion(**_fields(values, now, OPEN))
