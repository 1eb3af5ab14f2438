from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path

from core.admin_site import site
from core.serving import errors
from core.serving.health import Health

# Each registers its pages on our admin site, which libraries know nothing of.
for app in ("core", "circulars"):
    import_module(f"{app}.admin")

api: list[URLPattern | URLResolver] = [
    path("", include("lookup.api.urls")),
    path("", include("relief.api_urls")),
    path("", include("relief.breakers.api_urls")),
    path("", include("circulars.api_urls")),
    path("", include("core.api.urls")),
    path("health/", Health.as_view(), name="api-health"),
]

urlpatterns = [
    path("api/v1/", include(api)),
    path("", include("lookup.pages.urls")),
    path("", include("lookup.quotes.urls")),
    path("", include("lookup.drafts.urls")),
    path("", include("lookup.previews.urls")),
    path("", include("relief.urls")),
    path("", include("relief.breakers.urls")),
    path("", include("circulars.urls")),
    path("", include("circulars.desk_urls")),
    path("", include("circulars.reference.urls")),
    path("", include("core.urls")),
    path("admin/", site.urls),
]

handler400, handler404, handler500 = errors.bad_request, errors.not_found, errors.server_error
