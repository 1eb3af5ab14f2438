"""The public pages of published circulars."""

from dataclasses import dataclass
from datetime import date

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from circulars.clock import ONE_DAY
from circulars.document.parts import CHAIN_NAMES
from circulars.layout import document_context
from circulars.models import Circular
from circulars.stored import as_document, latest_versions


@dataclass
class Link:
    """A place in a chain. Without a circular, the number is one that is named but not on file."""

    number: str
    circular: Circular | None = None
    last_day: date | None = None
    in_force: bool = False


def chain_links(circulars: list[Circular]) -> list[Link]:
    """Oldest first, from circulars in that order."""
    on_file, today = {circular.number for circular in circulars}, timezone.localdate()
    links = []
    for circular, following in zip(circulars, [*circulars[1:], None], strict=False):
        if circular.replaces and circular.replaces not in on_file:
            links.append(Link(circular.replaces))
        last_day = following.effective - ONE_DAY if following else None
        links.append(
            Link(circular.number, circular, last_day, circular.effective <= today <= (last_day or date.max))
        )
    return links


def chains(request: HttpRequest) -> HttpResponse:
    circulars = list(latest_versions().prefetch_related(None))
    links = {
        name: chain_links([c for c in circulars if c.chain == chain])[::-1]
        for chain, name in CHAIN_NAMES.items()
    }
    return render(request, "circulars/chains.html", {"chains": links})


def circular(request: HttpRequest, number: str) -> HttpResponse:
    published = list(latest_versions().prefetch_related(None))
    found = next((each for each in published if each.number == number.upper()), None)
    if found is None:
        raise Http404
    context = {
        **document_context(as_document(latest_versions().get(pk=found.pk))),
        "circular": found,
        "replaced_is_on_file": any(each.number == found.replaces for each in published),
        "replaced_by": next((each for each in published if each.replaces == found.number), None),
    }
    return render(request, "circulars/circular.html", context)
