from django.urls import path

from relief.breakers import pages

urlpatterns = [
    path("desk/breakers/", pages.breaker_list, name="desk-breakers"),
    path("desk/breakers/import/", pages.import_list, name="desk-import-breakers"),
    path("desk/breakers/<int:pk>/", pages.breaker_detail, name="desk-breaker"),
]
