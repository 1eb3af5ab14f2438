from django.urls import path
from django.views.generic import TemplateView

from core.api.views import decisions, exchanges, operation

DECISION = "decisions/<slug:kind>/<int:id>/"

urlpatterns = [
    path("schema/", operation.SchemaView.as_view(), name="api-schema"),
    path("docs/", TemplateView.as_view(template_name="core/api_docs.html"), name="api-docs"),
    path("health/", operation.Health.as_view(), name="api-health"),
    path("exchanges/", exchanges.ExchangeList.as_view(), name="api-exchanges"),
    path("decisions/", decisions.DecisionList.as_view(), name="api-decisions"),
    path("decisions/backlog/", decisions.Backlog.as_view(), name="api-backlog"),
    path("decisions/approve/", decisions.ApproveTogether.as_view(), name="api-approve-together"),
    path(DECISION, decisions.DecisionDetail.as_view(), name="api-decision"),
    *decisions.decision_routes(DECISION, decisions.Decide, "api-decision"),
]
