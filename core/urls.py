from django.urls import include, path

from core.audit.pages import audit_log

urlpatterns = [
    path("", include("core.accounts.urls")),
    path("desk/audit/", audit_log, name="desk-audit"),
]
