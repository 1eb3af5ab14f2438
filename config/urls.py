from importlib import import_module

from django.urls import include, path

from core.admin import site
from core.views import errors

# Each registers its pages on our admin site, which libraries know nothing of.
import_module("circulars.admin")

APPS = ["lookup", "relief", "circulars", "core"]

urlpatterns = [
    *(path("api/v1/", include(f"{app}.api.urls")) for app in APPS),
    *(path("", include(f"{app}.urls")) for app in APPS),
    path("admin/", site.urls),
]

handler400, handler404, handler500 = errors.bad_request, errors.not_found, errors.server_error
