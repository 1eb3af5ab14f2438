from django.urls import path

from lookup.api.events import EventsView
from lookup.api.lookups import AprView, OepwView, WidthView
from lookup.api.sheet import SheetView

urlpatterns = [
    path("width/", WidthView.as_view(), name="api-width"),
    path("apr/", AprView.as_view(), name="api-apr"),
    path("oepw/", OepwView.as_view(), name="api-oepw"),
    path("sheet/", SheetView.as_view(), name="api-sheet"),
    path("events/", EventsView.as_view(), name="api-events"),
]
