"""A request as the API shows it. Private fields are added to the public ones, never taken away."""

from typing import Any

from django.db.models import QuerySet, prefetch_related_objects
from django.utils import timezone

from circulars.clock import NEVER, iso
from circulars.directory import current_calendar
from core.models import User
from relief.models import ReliefRequest
from relief.models.requests import WITHDRAWN
from relief.standing import ENDED, end_of_grant, how_it_ends, standing_of


def with_related(requests: QuerySet[ReliefRequest]) -> QuerySet[ReliefRequest]:
    return requests.select_related("grant", "created_by", "decided_by")


class Answers:
    """For one viewer: None is the public."""

    def __init__(self, viewer: User | None) -> None:
        self.viewer = viewer
        self.calendar = current_calendar()
        self.now = timezone.now()

    def many(self, requests: list[ReliefRequest]) -> list[dict[str, Any]]:
        prefetch_related_objects(requests, "grant__withdrawals", "amendments")
        return [self.one(request) for request in requests]

    def one(self, request: ReliefRequest) -> dict[str, Any]:
        data, viewer = self._public(request), self.viewer
        if viewer is None or not (viewer.is_clerk or viewer.pk == request.created_by_id):
            return data
        data |= {
            "explanation": request.explanation,
            "firm": request.firm,
            "reason": request.reason,
            "created_at": iso(request.created_at),
        }
        for shown, withdrawal in zip(data["withdrawals"], _withdrawals(request), strict=True):
            shown["reason"] = withdrawal.reason
        if viewer.is_clerk:
            people = {"created_by": request.created_by, "decided_by": request.decided_by}
            data |= {name: user.username if user else None for name, user in people.items()}
        return data

    def _public(self, request: ReliefRequest) -> dict[str, Any]:
        through, grant = request.parsed_through, request.grant if request.granted else None
        starts_at = grant.starts_at if grant else request.starts_at
        ends_at = end_of_grant(request, self.calendar)
        standing = standing_of(request, self.calendar, self.now)
        withdrawn = standing == ENDED and how_it_ends(request, self.calendar) == WITHDRAWN
        return {
            "id": request.pk,
            "status": WITHDRAWN if withdrawn else request.status,
            "standing": standing,
            "version": request.version,
            "classes": request.classes,
            "all_classes": request.all_classes,
            "terms": request.terms,
            "starts": iso(starts_at) if starts_at else None,
            "through": request.through or None,
            "last_day": str(self.calendar.last_day(through)) if through else None,
            "ends_at": iso(ends_at) if ends_at < NEVER else None,
            "circular": (grant and grant.circular) or None,
            "decided_at": iso(request.decided_at) if request.decided_at else None,
            "amends": request.amends_id,
            "renews": request.renews_id,
            "replaced_by": next((new.pk for new in request.amendments.all() if new.granted), None),
            "withdrawals": [
                {"at": iso(each.at), "classes": each.classes, "recorded_at": iso(each.recorded_at)}
                for each in _withdrawals(request)
            ],
        }


def _withdrawals(request: ReliefRequest) -> list[Any]:
    return sorted(request.grant.withdrawals.all(), key=lambda each: each.pk) if request.granted else []
