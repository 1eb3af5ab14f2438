from datetime import timedelta
from importlib.metadata import version

from django.db.models import Max
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.errors import refusals
from core.heartbeat import last_beat
from core.models import Revision

# Three times the longest interval that beat can be set to.
BEAT_IS_LATE_AFTER = timedelta(minutes=3)
RELEASE = version("widthdesk")


class HealthSerializer(s.Serializer):
    release = s.CharField()
    revision = s.IntegerField(help_text="Of the rules.")
    beat_last_ran = s.DateTimeField(allow_null=True, help_text="When its schedule last reached a worker.")
    beat_is_late = s.BooleanField(help_text="Not for three minutes. Notices wait; widths are still right.")


class Health(APIView):
    authentication_classes = []
    permission_classes = []

    @extend_schema(
        operation_id="health",
        summary="Whether this server can answer",
        description="200 whenever the database answers. It is not rate limited.",
        tags=["operation"],
        responses={200: HealthSerializer, 503: refusals()[503]},
        examples=[
            OpenApiExample(
                "Well",
                {
                    "release": "1.0.0",
                    "revision": 12,
                    "beat_last_ran": "2013-02-01T08:30:00-06:00",
                    "beat_is_late": False,
                },
            )
        ],
    )
    def get(self, request: Request) -> Response:
        ran = last_beat()
        health = {
            "release": RELEASE,
            "revision": Revision.objects.aggregate(last=Max("number", default=0))["last"],
            "beat_last_ran": ran,
            "beat_is_late": ran is None or timezone.now() - ran > BEAT_IS_LATE_AFTER,
        }
        return Response(HealthSerializer(health).data, headers={"Cache-Control": "no-store"})
