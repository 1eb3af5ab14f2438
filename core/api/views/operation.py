"""The schema and the health check."""

from datetime import timedelta
from functools import cache
from importlib.metadata import version
from threading import Lock
from typing import Any

from django.db.models import Max
from django.utils import timezone
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import OpenApiExample, extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.exceptions import error_responses
from core.api.serializers import HealthSerializer
from core.jobs import last_beat
from core.mailbox_status import mailbox_status
from core.models import Revision
from core.serving import Lane, served

# The generator keeps state on the views, so two at once spoil each other.
_generating = Lock()


@cache
def _schema() -> Any:
    return SchemaGenerator().get_schema(request=None, public=True)


@served(reads=Lane.HEAVY)
class SchemaView(SpectacularAPIView):
    """Serves the schema from a cache: it takes a while to work out, and is the same for everyone."""

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        with _generating:
            return Response(_schema())


# Three times the longest interval that beat can be set to.
BEAT_IS_LATE_AFTER = timedelta(minutes=3)
RELEASE = version("widthdesk")


@served(reads=Lane.PROBES)
class Health(APIView):
    authentication_classes = []
    permission_classes = []

    @extend_schema(
        operation_id="health",
        summary="Whether this server can answer",
        description="200 whenever the database answers. It is not rate limited.",
        tags=["operation"],
        responses={200: HealthSerializer, 503: error_responses()[503]},
        examples=[
            OpenApiExample(
                "Well",
                {
                    "release": "1.0.0",
                    "revision": 12,
                    "beat_last_ran": "2013-02-01T08:30:00-06:00",
                    "beat_is_late": False,
                    "mailbox_last_read": "2013-02-01T08:30:00-06:00",
                    "mailbox_is_late": False,
                },
            )
        ],
    )
    def get(self, request: Request) -> Response:
        ran = last_beat()
        mailbox = mailbox_status()
        health = {
            "release": RELEASE,
            "revision": Revision.objects.aggregate(last=Max("number", default=0))["last"],
            "beat_last_ran": ran,
            "beat_is_late": ran is None or timezone.now() - ran > BEAT_IS_LATE_AFTER,
            "mailbox_last_read": mailbox.last_read if mailbox else None,
            "mailbox_is_late": mailbox.is_late if mailbox else False,
        }
        return Response(HealthSerializer(health).data, headers={"Cache-Control": "no-store"})
