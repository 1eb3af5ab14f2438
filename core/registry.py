"""What the apps above core add to it, each in its `AppConfig.ready()`.

They add their kinds of proposal with `core.workflow.register`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.template import Context

from widthdesk.engine.facts import Facts


class Subject(NamedTuple):
    """What one lookup is about. No fact of another exchange or class is needed to answer it."""

    exchange: str
    classes: set[str]


# Each loads its app's facts from a range of revisions: after the first number, through the second.
# Given a subject, it may leave out those that can't bear on it.
fact_loaders: list[Callable[[int, int, Subject | None], Facts]] = []

# Sections that an app adds to the pages of another's records, by type of record. See `{% record_panels %}`.
panels: dict[str, list[Callable[[Context, int, Iterable[int]], str]]] = defaultdict(list)
