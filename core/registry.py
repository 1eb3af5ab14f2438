"""What the apps above core add to it, each in its `AppConfig.ready()`.

They add their kinds of proposal with `core.workflow.register`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable

from django.template import Context

from widthdesk.engine.facts import Facts

# Each loads its app's facts from a range of revisions: after the first number, through the second.
fact_loaders: list[Callable[[int, int], Facts]] = []

# Sections that an app adds to the pages of another's records, by type of record. See `{% record_panels %}`.
panels: dict[str, list[Callable[[Context, int, Iterable[int]], str]]] = defaultdict(list)
