from django.urls import path

from lookup.drafts import check_page, lookup_page

urlpatterns = [
    path("desk/circulars/<int:pk>/lookup/", lookup_page.trial_lookup, name="draft-lookup"),
    path("desk/circulars/<int:pk>/check/", check_page.trial_check, name="draft-check"),
]
