from django.urls import path
from django.views.generic import TemplateView

from core.api.schema import SchemaView

urlpatterns = [
    path("schema/", SchemaView.as_view(), name="api-schema"),
    path("docs/", TemplateView.as_view(template_name="core/api_docs.html"), name="api-docs"),
]
