"""The peer over HTTP: a stock DRF view with a query serializer and one SQL query."""

from django.db.models import Q
from django.urls import path
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from circulars.models import Tier
from config.urls import urlpatterns as product
from widthdesk.values.terms import PHASES


class Query(serializers.Serializer):
    symbol = serializers.CharField()
    bid = serializers.DecimalField(12, 4)
    phase = serializers.ChoiceField(PHASES)
    at = serializers.DateTimeField()


class StockView(APIView):
    authentication_classes = []
    permission_classes = []
    renderer_classes = [JSONRenderer]

    def get(self, request: Request) -> Response:
        query = Query(data=request.query_params)
        query.is_valid(raise_exception=True)
        covering = Tier.objects.filter(Q(high=None) | Q(high__gte=query.validated_data["bid"]))
        return Response({"max_width": str(covering.values_list("width", flat=True).first())})


urlpatterns = [path("api/v1/stock/", StockView.as_view()), *product]
