"""A circular or a draft to take away: to print, as a PDF, as YAML, or its original file."""

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from circulars.layout import document_context
from circulars.models import Original
from widthdesk.documents.parts import Document
from widthdesk.documents.printing import wording
from widthdesk.documents.yaml_format import document_to_yaml

DOWNLOADS = ("print", "pdf", "yaml", "original")


def download(
    request: HttpRequest, form: str, document: Document | None, edition: str, originals: QuerySet[Original]
) -> HttpResponse:
    if form == "original" or document is None:
        original = get_object_or_404(originals)
        return _file(bytes(original.content), "application/octet-stream", original.name)
    if form == "yaml":
        return _file(document_to_yaml(document).encode(), "application/yaml", f"{document.number}.yaml")
    imprint = wording.Imprint(settings.WIDTHDESK_OPERATOR, edition)
    if form == "pdf":
        # ReportLab is slow to import, and few requests need it.
        from widthdesk.documents.printing.pdf import circular_pdf

        return _file(circular_pdf(document, imprint), "application/pdf", f"{document.number}-restated.pdf")
    context = {
        **document_context(document),
        "imprint": imprint,
        "facts": wording.facts(document),
        "notes": wording.notes(document),
    }
    return render(request, "circulars/print.html", context)


def _file(content: bytes, content_type: str, name: str) -> HttpResponse:
    return HttpResponse(
        content, content_type, headers={"Content-Disposition": content_disposition_header(True, name)}
    )
