from django.urls import include, path

from core.audit.pages import audit_log
from core.webhooks.pages import webhook_detail, webhook_list

urlpatterns = [
    path("", include("core.accounts.urls")),
    path("desk/audit/", audit_log, name="desk-audit"),
    path("desk/webhooks/", webhook_list, name="desk-webhooks"),
    path("desk/webhooks/<int:pk>/", webhook_detail, name="desk-webhook"),
]
