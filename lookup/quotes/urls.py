from django.urls import path

from lookup.quotes.web import api, pages

urlpatterns = [
    path("check/", pages.upload, name="check-quotes"),
    path("check/<uuid:check_id>/", pages.show, name="quote-check"),
    path("check/<uuid:check_id>/result/", pages.download, name="quote-check-result"),
    path("check/<uuid:check_id>/remove/", pages.remove, name="quote-check-remove"),
    path("check/<uuid:check_id>/<int:run>/attach/<int:grant_id>/", pages.attach, name="quote-check-attach"),
    path("api/v1/checks/", api.Checks.as_view(), name="api-checks"),
    path("api/v1/checks/<uuid:check_id>/", api.OneCheck.as_view(), name="api-check"),
    path("api/v1/checks/<uuid:check_id>/result/", api.Result.as_view(), name="api-check-result"),
    path("api/v1/checks/<uuid:check_id>/attach/", api.Attach.as_view(), name="api-check-attach"),
]
