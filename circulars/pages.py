"""The public pages of published circulars."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from circulars.chains import chain_links
from circulars.compare.documents import compare
from circulars.document.parts import CHAIN_NAMES
from circulars.downloads import download
from circulars.drafts.originals import original_of
from circulars.drafts.review import predecessor, published_documents
from circulars.layout import document_context
from circulars.models import Circular
from circulars.stored import as_document
from circulars.versions import find_circular


@require_safe
def chains(request: HttpRequest) -> HttpResponse:
    links = {CHAIN_NAMES[chain]: links for chain, links in chain_links().items()}
    return render(request, "circulars/chains.html", {"chains": links})


def _asked_for(request: HttpRequest, number: str) -> Circular:
    version = request.GET.get("version", "")
    if version and not (version.isascii() and version.isdigit() and len(version) < 10 and int(version)):
        raise Http404
    found = find_circular(number, int(version) if version else None)
    if found is None:
        raise Http404
    return found


@require_safe
def circular(request: HttpRequest, number: str) -> HttpResponse:
    found = _asked_for(request, number)
    document, published = as_document(found), published_documents()
    before = predecessor(document, published)
    changes = compare(before, document) if before else []
    versions = list(
        Circular.objects.filter(number=found.number).order_by("-version").values("version", "recorded_at")
    )
    context = {
        **document_context(document, [place for change in changes for place in change.new]),
        "circular": found,
        "replaced_is_on_file": found.replaces in published,
        "replaced_by": next((each for each in published.values() if each.replaces == found.number), None),
        "predecessor": before,
        "changes": changes,
        "versions": versions,
        "superseded": found.version != versions[0]["version"],
        "original": original_of(found.number).first(),
    }
    return render(request, "circulars/circular.html", context)


@require_safe
def circular_download(request: HttpRequest, number: str, form: str) -> HttpResponse:
    found = _asked_for(request, number)
    corrected = Circular.objects.filter(number=found.number, version__gt=found.version).exists()
    edition = f"Version {found.version}" + (", since corrected" if corrected else "")
    return download(request, form, as_document(found), edition, original_of(found.number))
