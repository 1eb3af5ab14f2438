"""The public pages of published circulars and notices."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from django.conf import settings
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from circulars.early_ends import early_ends
from circulars.layout import comparison_context, document_context
from circulars.list_changes import changes_list, published_changes
from circulars.models import Circular, Draft
from circulars.originals import original_of
from circulars.published import (
    as_document,
    chain_links,
    doubt_about,
    find_circular,
    listed_day_links,
    notices_on,
    published_documents,
    with_tables,
)
from circulars.restatements import is_restatement
from circulars.review import review_data
from circulars.views.downloads import download, imprint_of
from circulars.workflow import DRAFTS
from core.exchanges import qualified_number, rulebook_of
from core.models.proposals import PENDING
from core.serving import Lane, served
from widthdesk.documents.chain import predecessor
from widthdesk.documents.compare.documents import compare_at_change_over
from widthdesk.documents.parts import CHAIN_NAMES, NOTICES, Document
from widthdesk.documents.read import read_document
from widthdesk.engine.no_effect import uncovered_relief
from widthdesk.engine.notice_comparison import Known, compare_notices
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.text import quoted, whole_number_or_none

NOTICES_A_PAGE = 25


class ComparisonChoice(NamedTuple):
    """A version or a draft that can be compared. `source` is a Circular's id, or a readable draft."""

    name: str
    source: int | Draft

    def document(self) -> Document:
        if isinstance(self.source, Draft):
            return read_document(self.source.data)
        return as_document(with_tables().get(pk=self.source))

    def known(self, book: Rulebook) -> Known | None:
        """The rules as its publication left them, or would. None for a draft with mistakes."""
        if not isinstance(self.source, Draft):
            return Known(book, Circular.objects.get(pk=self.source).recorded_at)
        return None if review_data(self.source.data).mistakes else Known(DRAFTS.rulebook_after(self.source))


@require_safe
def chains(request: HttpRequest) -> HttpResponse:
    code = rulebook_of(request).exchange.code
    context = {
        "chains": {CHAIN_NAMES[chain]: links for chain, links in chain_links(code).items() if links},
        "listed": listed_day_links(code),
        "page": Paginator(notices_on(code), NOTICES_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "circulars/chains.html", context)


def _circular_or_404(request: HttpRequest, number: str) -> Circular:
    """The page's exchange's circular of that number: the `?version=` asked for, or else the latest."""
    asked = request.GET.get("version")
    version = whole_number_or_none(asked)
    if asked and not version:
        raise Http404
    found = find_circular(rulebook_of(request).exchange.code, number, version)
    if found is None:
        raise Http404
    return found


@require_safe
def circular(request: HttpRequest, number: str) -> HttpResponse:
    found = _circular_or_404(request, number)
    document = as_document(found)
    published = published_documents(found.exchange)
    before = predecessor(document, published)
    changes = compare_at_change_over(before, document) if before else []
    versions = list(
        Circular.objects.filter(exchange=found.exchange, number=found.number)
        .order_by("-version")
        .values("version", "recorded_at", "retracted")
    )
    is_latest = found.version == versions[0]["version"]
    is_own_notice = found.chain == NOTICES and not is_restatement(found.exchange, found.number)
    book = rulebook_of(request)
    doubts = [doubt_about(found, book), *uncovered_relief(document, book)]
    context = {
        **document_context(document, [place for change in changes for place in change.new]),
        "circular": found,
        "doubts": [doubt for doubt in doubts if doubt],
        "replaced_is_on_file": found.replaces in published,
        "replaced_by": next((each for each in published.values() if each.replaces == found.number), None),
        "list_changes": published_changes(found, document, book),
        "predecessor": before,
        "changes": changes,
        "versions": versions,
        "old_version": None if is_latest else found.version,
        "early_ends": early_ends(book, document) if is_latest else [],
        "retracted_at": _retracted_at(versions),
        "announces": any(relief.grant for relief in document.relief),
        "can_retract": found.chain == NOTICES and is_latest and not found.retracted,
        "original": original_of(found).first(),
        "audit_key": qualified_number(found.exchange, found.number),
        "operator": settings.WIDTHDESK_OPERATOR if is_own_notice else "",
    }
    return render(request, "circulars/circular.html", context)


def _retracted_at(versions: Iterable[Mapping[str, Any]]) -> datetime | None:
    """When a notice was retracted, unless it has been reinstated. The versions come newest first."""
    retracted_at = None
    for version in versions:
        if not version["retracted"]:
            break
        retracted_at = version["recorded_at"]
    return retracted_at


@served(reads=Lane.HEAVY)
@require_safe
def circular_download(request: HttpRequest, number: str, form: str) -> HttpResponse:
    found = _circular_or_404(request, number)
    later = Circular.objects.filter(exchange=found.exchange, number=found.number, version__gt=found.version)
    latest = later.defer("relief").order_by("version").last()
    edition = f"Version {found.version}"
    if latest:
        edition += ", since retracted" if latest.retracted else ", since corrected"
    imprint = imprint_of(edition, is_restatement(found.exchange, found.number))
    document = as_document(found)
    list_changes = published_changes(found, document, rulebook_of(request))
    return download(request, form, document, imprint, originals=original_of(found), list_changes=list_changes)


@require_safe
@never_cache
def compare_page(request: HttpRequest) -> HttpResponse:
    is_clerk = getattr(request.user, "is_clerk", False)
    choices = _choices(rulebook_of(request).exchange.code, with_drafts=is_clerk)
    asked = {side: request.GET.get(side, "").strip().upper() for side in ("old", "new")}
    context: dict[str, Any] = {"choices": [(key, each.name) for key, each in choices.items()], "asked": asked}
    unknown = [key for key in asked.values() if key and key not in choices]
    if unknown:
        context["problem"] = f"There is no circular {quoted(unknown[0])}. Choose one from the list."
    elif asked["old"] and asked["new"]:
        old = choices[asked["old"]]
        new = choices[asked["new"]]
        context |= _compared(old, new, rulebook_of(request))
    return render(request, "circulars/compare.html", context, status=404 if unknown else 200)


def _compared(old: ComparisonChoice, new: ComparisonChoice, book: Rulebook) -> dict[str, Any]:
    """The context of a comparison. Two list notices are compared by the lists that they leave."""
    before, after = old.document(), new.document()
    context: dict[str, Any] = {}
    if changes_list(before) and changes_list(after):
        old_known, new_known = old.known(book), new.known(book)
        if old_known and new_known:
            context["list_changes"] = [compare_notices(before, old_known, after, new_known)]
    if not context or before.number == after.number:
        context["comparison"] = comparison_context(before, after, old.name, new.name)
    return context


def _choices(exchange: str, with_drafts: bool) -> dict[str, ComparisonChoice]:
    """What can be compared, by its key in the query: a number, `NUMBER@VERSION` or `DRAFT:ID`."""
    choices = {}
    if with_drafts:
        for draft in Draft.objects.filter(exchange=exchange, status=PENDING).defer("source"):
            with suppress(BadInput):
                read_document(draft.data)
                choices[f"DRAFT:{draft.pk}"] = ComparisonChoice(str(draft), draft)
    versions = list(
        Circular.objects.filter(exchange=exchange)
        .order_by("-chain", "-effective", "-version")
        .values_list("number", "version", "pk")
    )
    latest: dict[str, int] = {}
    for number, version, _ in versions:
        latest[number] = max(version, latest.get(number, 0))
    for number, version, pk in versions:
        key = number if version == latest[number] else f"{number}@{version}"
        name = number if latest[number] == 1 else f"{number}, version {version}"
        choices[key] = ComparisonChoice(name, pk)
    return choices
