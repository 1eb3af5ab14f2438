from django.urls import path

from lookup.pages.lookup import lookup_page
from lookup.pages.option_class import class_page
from lookup.pages.relief_list import relief_list

urlpatterns = [
    path("", lookup_page, name="lookup"),
    path("classes/<str:symbol>/", class_page, name="class"),
    path("relief/", relief_list, name="relief-list"),
    path("relief.csv", relief_list, {"as_csv": True}, name="relief-csv"),
]
