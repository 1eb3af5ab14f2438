"""Receiving mails and files, and their log, over HTTP."""

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers as s
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from circulars.actions.receiving import receive, tell_approvers
from circulars.models import Arrival
from circulars.originals import Upload
from core.actors import require_role
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.fields import Filter, choice
from core.api.serializers import Input, ListFilters
from core.api.views.base import ListView
from core.models import Role
from core.serving import served
from widthdesk.mail.limits import MAX_MAIL_BYTES


class ArrivalSerializer(s.Serializer):
    id = s.IntegerField()
    file = s.CharField(source="name")
    attachment = s.CharField(source="part", help_text="Its name, if the notice was attached to a mail.")
    subject = s.CharField()
    outcome = s.CharField(help_text="On arrival: `ready`, `needs_clerk`, `duplicate` or `unrelated`.")
    reason = s.CharField()
    number = s.SerializerMethodField(help_text="Of the draft that it made, or of what it repeats.")
    exchange = s.CharField(source="draft.exchange", allow_null=True, help_text="Whose draft that is.")
    exchanges = s.ListField(child=s.CharField(), help_text="All that it was read to be for.")
    draft_status = s.CharField(source="draft.status", allow_null=True)
    draft_url = s.CharField(source="draft.get_absolute_url", allow_null=True)
    sender = s.CharField()
    authenticity = s.CharField(help_text="What the mail server said of the sender.")
    sent_at = s.DateTimeField(allow_null=True)
    received_at = s.DateTimeField()
    via = s.CharField(help_text="`mailbox`, `command`, `api` or `page`.")
    uploaded_by = s.CharField(allow_null=True)
    overruled_by = s.CharField(allow_null=True)
    url = s.CharField(source="get_absolute_url", help_text="The path of its page.")

    @extend_schema_field(s.CharField(allow_null=True))
    def get_number(self, arrival: Arrival) -> str | None:
        return (arrival.draft.number if arrival.draft else arrival.number) or None


class ReceivedSerializer(ArrivalSerializer):
    others = ArrivalSerializer(many=True, default=list, help_text="Any further notices in the same mail.")


class ArrivalUploadSerializer(Input):
    file = s.FileField(allow_empty_file=True, help_text="A mail (.eml), text, HTML, a PDF or a spreadsheet.")


class ArrivalFilters(ListFilters):
    outcome = choice(Arrival.Outcome.values)
    q = Filter(help_text="Words to find in the subject, sender, text, file name, number or reason.")


@served(file_bytes=MAX_MAIL_BYTES)
class Received(ListView):
    role = Role.CLERK
    parser_classes = [MultiPartParser]
    filters = ArrivalFilters
    serializer_class = ArrivalUploadSerializer

    @extend_schema(
        operation_id="received_list",
        summary="List all that has arrived, newest first",
        parameters=[ArrivalFilters],
        responses={200: ArrivalSerializer(many=True), **error_responses(401, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        require_role(self.user, Role.CLERK)
        arrivals = Arrival.objects.search(self.query.get("q") or "", self.query.get("outcome") or "")
        return self.get_paginated_response(
            ArrivalSerializer(self.paginate_queryset(arrivals), many=True).data
        )

    @extend_schema(
        operation_id="received_create",
        summary="Sort a mail or a file, and draft the notices in it",
        description="A draft counts as yours, so another must approve it. Sent again, it is a duplicate.",
        responses={201: ReceivedSerializer, **error_responses(*BODY_ERRORS, 403)},
    )
    def post(self, request: Request) -> Response:
        file = ArrivalUploadSerializer.read(request.data)["file"]
        first, *others = receive(self.user, Upload(file.name, file.read()), Arrival.Via.API)
        tell_approvers()
        data = ArrivalSerializer(first).data | {"others": ArrivalSerializer(others, many=True).data}
        return Response(data, 201)
