"""A grant's classes, grouped by when their relief really ends."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.rulebook import Rulebook


class GrantSpan(NamedTuple):
    """Those of a grant's classes that it covers until one moment. A grant for all classes names none."""

    grant: Grant
    classes: list[str]
    ends_at: datetime


def spans_of(
    book: Rulebook, grant: Grant, known_at: datetime, only: Collection[str] | None = None
) -> list[GrantSpan]:
    """The spans of a grant, for all of its classes or `only` some. Those that never applied are left out."""
    if grant.recorded_at > known_at:
        return []
    edition = book.edition(known_at)
    classes_by_end: dict[datetime, list[str]] = defaultdict(list)
    if grant.classes:
        # Classes that no withdrawal names end together, so their end is worked out once.
        named = book.left_out_of(grant)
        usual_end = grant_end(book, edition, grant, UNLISTED, known_at)
        for symbol in grant.classes:
            if only is None or symbol in only:
                ends_at = grant_end(book, edition, grant, symbol, known_at) if symbol in named else usual_end
                classes_by_end[ends_at].append(symbol)
    else:
        last_end = max(grant_end(book, edition, grant, symbol, known_at) for symbol in only or [UNLISTED])
        classes_by_end[last_end] = []
    return [
        GrantSpan(grant, classes, ends_at)
        for ends_at, classes in classes_by_end.items()
        if ends_at > grant.starts_at
    ]
