from typing import Any

from rest_framework.response import Response
from rest_framework.views import APIView

from lookup.engine.edition import NoCircular


class PublicView(APIView):
    authentication_classes = []
    permission_classes = []

    def query(self) -> dict[str, Any]:
        """A parameter that is repeated stays a list, which `read_parameters` refuses."""
        return {name: values[0] if len(values) == 1 else values for name, values in self.request.GET.lists()}

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, NoCircular):
            return Response({"code": exc.code, "detail": str(exc)}, 422)
        return super().handle_exception(exc)
