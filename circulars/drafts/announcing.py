"""Relief that the desk has approved, and that a circular only announces."""

from collections.abc import Collection, Iterator

from django.conf import settings
from django.utils.module_loading import import_string

from circulars.document.parts import Document, PrintedRelief
from circulars.drafts.chain import Mistake, Published


def desk_grants(ids: Collection[int] | None = None) -> dict[int, PrintedRelief]:
    """As a circular would print them. Without ids, those that have not ended."""
    return import_string(settings.WIDTHDESK_DESK_GRANTS)(ids)


def unannounced(published: Published) -> list[PrintedRelief]:
    announced = {grant for document in published.values() for grant in document.announced_grants}
    return [relief for grant, relief in desk_grants().items() if grant not in announced]


def announcement_mistakes(document: Document, earlier: Document | None) -> Iterator[Mistake]:
    """An announcement makes no grant, so it must say exactly what was granted."""
    settled = {_substance(relief) for relief in earlier.relief} if earlier else set()
    fresh = {at: r for at, r in enumerate(document.relief) if r.grant and _substance(r) not in settled}
    granted = desk_grants([relief.grant or 0 for relief in fresh.values()]) if fresh else {}
    for at, relief in fresh.items():
        if relief.grant not in granted:
            fault = "is not on file here, or is withdrawn"
        elif _substance(granted[relief.grant]) != _substance(relief):
            fault = "has other classes, terms or dates than these"
        else:
            continue
        yield (
            f"relief.{at}.grant",
            f"Grant {relief.grant} {fault}. Remove this entry and attach the grant again, "
            "or clear the grant's number to have this circular grant the relief.",
        )


def _substance(relief: PrintedRelief) -> tuple[object, ...]:
    symbols = frozenset(named.symbol for named in relief.classes)
    return relief.grant, symbols, frozenset(relief.terms), relief.starts, relief.through
