from django.urls import path

from core.api.views.backdating import preview_route
from core.api.views.decisions import decision_routes
from relief.api.views import breakers, requests

urlpatterns = [
    path("relief/", requests.ReliefList.as_view()),
    path("relief/preview/", requests.PreviewOfContent.as_view()),
    path("relief/renew/", requests.Renew.as_view()),
    path("relief/<int:id>/", requests.ReliefDetail.as_view()),
    path("relief/<int:id>/preview/", requests.PreviewOfRequest.as_view()),
    path("relief/<int:id>/amend/", requests.Amend.as_view()),
    *decision_routes("relief/<int:id>/", requests.DecideRequest, "api-relief"),
    path("relief/<int:id>/withdraw/", requests.Withdraw.as_view()),
    preview_route("relief/<int:id>/withdraw/", requests.Withdraw, "See what a withdrawal would do"),
    preview_route("breakers/", breakers.RecordBreaker, "See what a breaker would do"),
    preview_route("breakers/<int:id>/rescind/", breakers.Rescind, "See what a rescission would do"),
    path("breakers/", breakers.BreakerList.as_view(), name="api-breakers"),
    path("breakers/<int:id>/", breakers.BreakerDetail.as_view(), name="api-breaker"),
    path("breakers/<int:id>/rescind/", breakers.Rescind.as_view(), name="api-breaker-rescind"),
]
