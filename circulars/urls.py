from django.urls import path

from circulars import pages
from circulars.compare.page import compare_page
from circulars.downloads import DOWNLOADS

urlpatterns = [
    path("circulars/", pages.chains, name="circulars"),
    # Numbers are in capitals, so this hides no circular.
    path("circulars/compare/", compare_page, name="compare-circulars"),
    path("circulars/<str:number>/", pages.circular, name="circular"),
    *(
        path(
            f"circulars/<str:number>/{form}/",
            pages.circular_download,
            {"form": form},
            name=f"circular-{form}",
        )
        for form in DOWNLOADS
    ),
]
