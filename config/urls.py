from importlib import import_module

from django.urls import include, path

from core.admin import site
from core.views import errors

# It registers its pages on our admin site. Django's autodiscovery would import the libraries' pages too.
import_module("circulars.admin")

APPS = ["lookup", "relief", "circulars", "core"]

urlpatterns = [
    *(path("api/v1/", include(f"{app}.api.urls")) for app in APPS),
    *(path("", include(f"{app}.urls")) for app in APPS),
    path("admin/", site.urls),
]

handler400 = errors.bad_request
handler404 = errors.not_found
handler500 = errors.server_error
