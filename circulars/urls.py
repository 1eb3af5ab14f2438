from django.urls import path

from circulars import pages

urlpatterns = [
    path("circulars/", pages.chains, name="circulars"),
    path("circulars/<str:number>/", pages.circular, name="circular"),
]
