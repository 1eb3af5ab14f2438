"""All that happened to one relief, for its page: asked for, amended, renewed, withdrawn and undone."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet

from relief.models import ReliefChange, ReliefRequest, Withdrawal
from widthdesk.replay.stored import PUBLICATION, UNDOING
from widthdesk.values.text import listed, some_of
from widthdesk.values.trading_days import TradingCalendar

MOST_CLASSES = 30


class StoryLine(NamedTuple):
    """One thing that happened. `request` is the record to link to, and `reason` is not public."""

    recorded_at: datetime
    title: str
    details: str
    request: ReliefRequest
    reason: str = ""
    undone: bool = False


def story_of(
    relief: ReliefRequest, visible: QuerySet[ReliefRequest], calendar: TradingCalendar
) -> list[StoryLine]:
    """The story of the relief, its amendments and its renewals, oldest first."""
    found = visible.filter(Q(pk=relief.story_id) | Q(origin=relief.story_id))
    requests = found.select_related("grant").in_bulk()
    lines = [_request_line(each, calendar) for each in requests.values() if not each.part_of_id]
    lines += _withdrawal_lines(requests)
    lines += _notice_lines(requests, calendar)
    return sorted(lines, key=lambda line: line.recorded_at)


def _request_line(request: ReliefRequest, calendar: TradingCalendar) -> StoryLine:
    if request.amends_id:
        noun, done = "Amendment", "Amended"
    elif request.renews_id:
        noun, done = "Renewal", "Renewed"
    else:
        noun, done = "Request", "Asked for and granted"
    if not request.granted:
        title = f"{noun} {request.status}"
    elif request.grant.circular:
        title = f"Granted by {request.grant.circular}"
    else:
        title = done
    return StoryLine(request.decided_at or request.created_at, title, _in_words(request, calendar), request)


def _in_words(request: ReliefRequest, calendar: TradingCalendar) -> str:
    terms = "; ".join(str(term) for term in request.parsed_terms)
    start = request.clock.long_moment(request.start) if request.start else "approval"
    scope = request.scope[0].upper() + request.scope[1:]
    return f"{scope}: {terms}, from {start} {calendar.describe(request.parsed_through)}."


def _withdrawal_lines(requests: dict[int, ReliefRequest]) -> Iterator[StoryLine]:
    rows = list(ReliefChange.objects.filter(relief__in=requests).order_by("pk"))
    undone = {row.data["made_at"] for row in rows if row.kind == UNDOING}
    for row in rows:
        request = requests[row.relief_id]
        if row.kind == UNDOING:
            made = request.clock.long_moment(datetime.fromisoformat(row.data["made_at"]))
            details = f"The withdrawal that was recorded on {made} is as if never made."
            yield StoryLine(row.recorded_at, "Withdrawal undone", details, request, row.reason)
            continue
        details = _ending_in_words(request, row.data["classes"], datetime.fromisoformat(row.data["at"]))
        renewals = [str(family) for family in row.data["families"][1:]]
        if renewals:
            details += f" The same goes for its renewal, relief {listed(renewals)}."
        is_undone = row.data["recorded_at"] in undone
        yield StoryLine(row.recorded_at, "Withdrawn", details, request, row.reason, is_undone)


def _notice_lines(requests: dict[int, ReliefRequest], calendar: TradingCalendar) -> Iterator[StoryLine]:
    """What notices, and corrections of them, ended or gave back."""
    publications = ReliefChange.objects.filter(kind=PUBLICATION).values("revision")
    parts = [each for each in requests.values() if each.part_of_id]
    given_back = set(
        publications.filter(revision__in=[each.grant.revision for each in parts]).values_list(
            "revision", flat=True
        )
    )
    for part in parts:
        if part.grant.revision in given_back:
            details = f"On {listed(part.exchanges)}. {_in_words(part, calendar)}"
            yield StoryLine(
                part.grant.recorded_at,
                "Goes on after a notice",
                details,
                requests[part.part_of_id or part.pk],
            )
    for row in Withdrawal.objects.filter(grant__in=requests, revision__in=publications).order_by("pk"):
        request = requests[row.grant_id]
        if not row.reason.startswith("Taken over"):
            details = f"{_ending_in_words(request, row.classes, row.at)} {row.reason}"
            yield StoryLine(
                row.recorded_at, "Ended by a notice", details, requests[request.part_of_id or request.pk]
            )


def _ending_in_words(request: ReliefRequest, classes: list[str], at: datetime) -> str:
    return f"From {request.clock.long_moment(at)}, for {some_of(classes, MOST_CLASSES) or 'every class'}."
