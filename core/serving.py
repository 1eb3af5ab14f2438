"""How a view says which lane of `serve` runs it, and how large a file it takes. See docs/serving.md."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from django.urls import Resolver404, ResolverMatch, resolve

View = TypeVar("View")


class Lane(Enum):
    """A kind of work that has threads of its own."""

    LOOKUPS = auto()
    KNOWN_AT = auto()
    BATCHES = auto()
    PROBES = auto()
    HEAVY = auto()
    CHANGES = auto()
    PAGES = auto()
    STATIC = auto()


class Serving(NamedTuple):
    """What a view has said with `served`."""

    reads: Lane = Lane.PAGES
    writes: Lane = Lane.CHANGES
    file_bytes: int = 0
    file_by_sender: bool = False


def served(
    *,
    reads: Lane = Lane.PAGES,
    writes: Lane = Lane.CHANGES,
    file_bytes: int = 0,
    file_by_sender: bool = False,
) -> Callable[[View], View]:
    """Decorates a view function, or a view class and so its subclasses.

    `reads` is the lane of GET, HEAD and OPTIONS, and `writes` that of the other methods. `file_bytes` is the
    largest file that it takes. With `file_by_sender`, that is the setting for users or the one for guests,
    and the view must itself refuse a request by its Content-Length.
    """

    def mark(view: View) -> View:
        view.serving = Serving(reads, writes, file_bytes, file_by_sender)  # type: ignore[attr-defined]
        return view

    return mark


def route_of(path: str) -> ResolverMatch | None:
    try:
        return resolve(path)
    except Resolver404:
        return None


def serving_of(path: str) -> Serving:
    """What the view at a path has said, or the defaults."""
    route = route_of(path)
    if route is None:
        return Serving()
    view = getattr(route.func, "view_class", route.func)
    return getattr(view, "serving", Serving())
