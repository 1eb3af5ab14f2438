from django.urls import path

from relief.breakers import api

urlpatterns = [
    path("breakers/", api.BreakerList.as_view(), name="api-breakers"),
    path("breakers/<int:id>/", api.BreakerDetail.as_view(), name="api-breaker"),
    path("breakers/<int:id>/rescind/", api.Rescind.as_view(), name="api-breaker-rescind"),
]
