"""The page of a report of quoting time: the members' days, and one of them in full."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator

from core.exchanges import on_exchanges
from lookup.pages.day_chart import TIME_LABELS, day_chart
from lookup.pages.quote_reports import explaining_url
from widthdesk.engine.warnings import LEADING
from widthdesk.quotes.seconds import percent
from widthdesk.values.clock import Clock, clock_in

Row = dict[str, Any]

DAYS_ON_A_PAGE = 15
_LEAST_WORTH_SAYING = Decimal("0.0001")
# By `below_required`, the order of the list.
_RANKS = {True: 0, None: 1, False: 2}


def quoting_time_context(summary: Row, query: Mapping[str, Any], known_at: str | None) -> dict[str, Any]:
    """What the page shows of a summary.

    In `query`, `find` and `page` pick among the members' days, and `on`, `day` and `member` the one to draw.
    """
    members = sorted(summary["members"], key=_lowest_first)
    wanted = query.get("find", "").strip()
    page = Paginator(_matching(members, wanted), DAYS_ON_A_PAGE).get_page(query.get("page"))
    timelines = {_whose(each): each for each in summary["timelines"]}
    asked = (query.get("on"), query.get("day"), query.get("member", ""))
    chosen = next((each for each in (asked, *map(_whose, page)) if each in timelines), None)
    clocks = {row["exchange"]: clock_in(row["time_zone"]) for row in summary["exchanges"]}
    return {
        "warnings": sorted(summary["warnings"], key=lambda warning: warning["code"] not in LEADING),
        "exchange_words": on_exchanges(list(clocks)),
        "mixed": len(clocks) > 1,
        "has_members": any(row["member"] for row in members),
        "met_count": sum(row["below_required"] is False for row in members),
        "undecided_count": sum(row["below_required"] is None for row in members),
        "wanted": wanted,
        "can_search": len(members) > DAYS_ON_A_PAGE,
        "page": page,
        "member_days": [
            _with_shares(row) | {"has_timeline": _whose(row) in timelines, "is_drawn": _whose(row) == chosen}
            for row in page
        ],
        "drawn": _drawn_day(timelines[chosen], clocks, known_at) if chosen else None,
        "breaches": _breaches(summary["breaches"], clocks, known_at),
        "unlisted_rows": summary["unreadable"] - len(summary["bad_rows"]),
    }


def _whose(row: Row) -> tuple[Any, ...]:
    return row["exchange"], row["day"], row["member"]


def _lowest_first(row: Row) -> tuple[int, bool, Decimal]:
    """A share that is not known is no low one, and comes after those of its rank that are."""
    return _RANKS[row["below_required"]], row["share"] is None, _share_of(row, "within")


def _matching(members: list[Row], wanted: str) -> list[Row]:
    """The members' days that have each of some words in their exchange, day or member."""
    words = wanted.casefold().split()
    return [row for row in members if all(word in " ".join(_whose(row)).casefold() for word in words)]


def _share_of(row: Row, kind: str) -> Decimal:
    return Decimal(row[f"{kind}_seconds"]) / Decimal(row["open_seconds"])


def _share_in_words(row: Row, kind: str) -> str:
    """Time with no limit on file may have been within the limit, or too wide."""
    share = _share_of(row, kind)
    if row["share"] is None and kind in ("within", "too_wide"):
        return f"at least {percent(share)}" if share >= _LEAST_WORTH_SAYING else percent(None)
    return percent(share)


def _with_shares(row: Row) -> Row:
    return row | {"shares": {kind: _share_in_words(row, kind) for kind in TIME_LABELS}}


def _drawn_day(timeline: Row, clocks: dict[str, Clock], known_at: str | None) -> Row:
    times = [
        {
            "kind": kind,
            "label": label,
            "seconds": timeline[f"{kind}_seconds"],
            "share": _share_in_words(timeline, kind),
        }
        for kind, label in TIME_LABELS.items()
        if kind != "uncovered" or timeline["share"] is None
    ]
    return timeline | {
        "times": times,
        "zone": clocks[timeline["exchange"]].label(datetime.fromisoformat(timeline["opens_at"])),
        "chart": day_chart(timeline),
        "breaches": _breaches(timeline["breaches"], clocks, known_at),
    }


def _breaches(rows: list[Row], clocks: dict[str, Clock], known_at: str | None) -> list[Row]:
    return [
        row
        | {
            "url": explaining_url("/", row["lookup"], known_at),
            "day": row["start"][:10],
            "start_time": _time_of_day(row["start"]),
            "end_time": _time_of_day(row["end"]),
            "zone": clocks[row["exchange"]].label(datetime.fromisoformat(row["start"])),
        }
        for row in rows
    ]


def _time_of_day(moment: str) -> str:
    """Like 09:30:00, or 09:30:00.250. A summary's moments are in their exchange's time."""
    return datetime.fromisoformat(moment).time().isoformat("milliseconds").removesuffix(".000")
