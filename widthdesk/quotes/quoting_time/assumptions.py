"""What a report of quoting time assumes, in words."""

from widthdesk.quotes.options import Options
from widthdesk.values.terms import ELECTRONIC


def assumptions(options: Options, *, has_assigned: bool) -> list[str]:
    hours = "A series is open from 09:30 to 16:00 in New York, or to 13:00 on a half day."
    if options.close:
        close = options.close.isoformat("seconds" if options.close.second else "minutes")
        hours = f"A series is open from 09:30 to {close} in New York. A half day's close moves by as much."
    series = "The series that count are those that the member quoted at any time that day, which flatters."
    if has_assigned:
        series = "The series that count are those assigned, until they expire, on each day that has quotes."
    kinds = "LEAPS and adjusted series (a root with a digit) are left out. Quarterly series can't be told."
    if options.all_series:
        kinds = "LEAPS and adjusted series count too."
    empty = "An empty side keeps its last price." if options.updates else "An empty bid is 0."
    phase = (options.phase or ELECTRONIC).replace("_", " ")
    return [
        "A quote stands until the member's next in that series on that exchange, or the close. One that was "
        "entered before the open stands from the open, and none lasts overnight.",
        f"{hours} Halts are not known.",
        f"The phase is {phase}, unless a row of trading hours has its own.",
        "A series is unquoted before its first quote, and while it has no ask, is crossed, or has a size of "
        f"0 beside a price. A bid of 0 is a quote. {empty}",
        series,
        kinds,
        "This is our reading, and no exchange's own count. The percentage required is yours to give.",
    ]
