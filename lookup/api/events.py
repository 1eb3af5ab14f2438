import re
from urllib.parse import urlencode

from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.errors import refusals
from core.models import Event
from core.values import BadValue, quoted
from lookup.api.public import PublicView
from lookup.parameters import Parameter, read_parameters

PAGE_SIZE, MAX_PAGE_SIZE = 100, 1000


def _parse_count(value: object) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", str(value).strip()):
        raise BadValue(f"{quoted(value)} is not a whole number. Give one like 25.")
    return int(str(value))


PARAMETERS = {
    "after": Parameter(_parse_count, "The id of the last event that you have seen.", "0"),
    "limit": Parameter(
        _parse_count, f"Events a page: {PAGE_SIZE} by default, {MAX_PAGE_SIZE:,} at most.", "100"
    ),
}


class EventSerializer(serializers.ModelSerializer):
    class Meta:
        model = Event
        fields = ["id", "kind", "subject", "recorded_at", "revision", "data"]
        read_only_fields = fields


class EventPageSerializer(serializers.Serializer):
    results = EventSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="The next page's URL, if there is more now.")
    last_id = serializers.IntegerField(help_text="What to send as `after` next time.")


_EVENT = {"id": 8, "kind": "relief.approved", "subject": "2", "recorded_at": "2013-01-30T00:00:00-06:00"}


class EventsView(PublicView):
    @extend_schema(
        operation_id="events",
        summary="What changed in the rules, oldest first",
        description="Ids rise in commit order, so polling with `after` misses nothing.",
        tags=["feeds"],
        parameters=[
            OpenApiParameter(name, {"type": "integer", "minimum": 0}, description=parameter.help)
            for name, parameter in PARAMETERS.items()
        ],
        responses={200: EventPageSerializer, **refusals(400)},
        examples=[
            OpenApiExample(
                "Relief", {"results": [_EVENT | {"revision": 1, "data": {}}], "next": None, "last_id": 8}
            )
        ],
    )
    def get(self, request: Request) -> Response:
        values = read_parameters(PARAMETERS, self.query())
        after, limit = values.get("after", 0), min(values.get("limit") or PAGE_SIZE, MAX_PAGE_SIZE)
        events = list(Event.objects.filter(id__gt=after).order_by("id")[: limit + 1])
        page = events[:limit]
        last_id = page[-1].id if page else after
        more = request.build_absolute_uri(f"?{urlencode({'after': last_id, 'limit': limit})}")
        results = EventSerializer(page, many=True).data
        return Response(
            {"results": results, "next": more if len(events) > limit else None, "last_id": last_id}
        )
