"""A circular or a draft to take away: to print, as a PDF, text or YAML, or its original file."""

from collections.abc import Sequence
from dataclasses import replace

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from circulars.layout import document_context
from circulars.models import Original
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import Document
from widthdesk.documents.printing import wording
from widthdesk.documents.printing.plain_text import circular_text
from widthdesk.documents.printing.wording import Imprint
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.engine.list_comparison import ListComparison, paragraphs_of

DOWNLOADS = ("print", "pdf", "text", "yaml", "original")


def imprint_of(edition: str, restated: bool) -> Imprint:
    """Who prints a document, and as which edition: of an exchange's own document, or of an original."""
    if restated:
        return Imprint(settings.WIDTHDESK_OPERATOR, edition)
    return Imprint.of_original(settings.WIDTHDESK_OPERATOR, edition)


def download(
    request: HttpRequest,
    form: str,
    document: Document | None,
    imprint: Imprint,
    *,
    originals: QuerySet[Original],
    list_changes: Sequence[ListComparison] = (),
) -> HttpResponse:
    """The document in one of the DOWNLOADS. A draft that can't be read has only its original."""
    if form == "original" or document is None:
        original = get_object_or_404(originals)
        return _file(bytes(original.content), "application/octet-stream", original.name)
    if form == "yaml":
        return _file(document_to_yaml(document).encode(), "application/yaml", f"{document.number}.yaml")
    calendar = current_rulebook(document.exchange).calendar
    imprint = replace(imprint, list_changes=tuple(paragraphs_of(list_changes)), calendar=calendar)
    if form == "text":
        name = imprint.file_name(document, "txt")
        return _file(circular_text(document, imprint).encode(), "text/plain; charset=utf-8", name, save=False)
    if form == "pdf":
        # ReportLab is slow to import, and few requests need it.
        from widthdesk.documents.printing.pdf import circular_pdf

        return _file(circular_pdf(document, imprint), "application/pdf", imprint.file_name(document, "pdf"))
    context = {
        **document_context(document),
        "list_changes": list_changes,
        "operator": imprint.operator,
        "title": imprint.title(document),
        "preface": imprint.preface(document),
        "facts": wording.facts(document, imprint),
        "notes": wording.notes(document, calendar),
    }
    return render(request, "circulars/print.html", context)


def _file(content: bytes, content_type: str, name: str, save: bool = True) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=save, filename=name)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
