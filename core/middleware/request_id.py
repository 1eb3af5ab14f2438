"""An id for each request: in its answer's X-Request-ID, and in every line that is logged for it."""

import os
import re

from django.http import HttpRequest, HttpResponseBase

from core.logs import request_id
from core.views.errors import Handler

# A caller's or a proxy's own id is kept, if it is fit for a header and a log.
_USABLE = re.compile(r"[\w.:=-]{1,60}", re.ASCII)


class RequestId:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        sent = request.META.get("HTTP_X_REQUEST_ID")
        own = sent if sent and _USABLE.fullmatch(sent) else os.urandom(8).hex()
        token = request_id.set(own)
        try:
            response = self.get_response(request)
        finally:
            request_id.reset(token)
        response["X-Request-ID"] = own
        return response
