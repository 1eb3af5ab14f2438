"""How the apps above core plug into it. Each adds its own entries in `AppConfig.ready()`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from django.template import Context

from widthdesk.engine.facts import Facts

if TYPE_CHECKING:
    from core.workflow import Workflow

# Each gives its app's facts of the revisions after one number, through another.
fact_loaders: list[Callable[[int, int], Facts]] = []

# The kinds of proposal, by name.
workflows: dict[str, "Workflow[Any]"] = {}

# Sections that an app adds to the pages of another's records, by type of record. See `{% record_panels %}`.
panels: dict[str, list[Callable[[Context, int, Iterable[int]], str]]] = defaultdict(list)
