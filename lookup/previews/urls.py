from django.urls import path

from lookup.previews import api, live

urlpatterns = [
    path("desk/relief/preview/", live.live_preview, name="desk-relief-preview"),
    path("api/v1/relief/preview/", api.PreviewOfContent.as_view()),
    path("api/v1/relief/<int:id>/preview/", api.PreviewOfRequest.as_view()),
]
