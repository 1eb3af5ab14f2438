"""A made-up exchange whose desk publishes notices through the real actions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import count
from time import process_time
from typing import Any

from django.db import transaction
from django.test import Client

from circulars.actions.drafts import create_draft
from circulars.workflow import DRAFTS
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.models import Role, User
from core.rulebooks import current_rulebook
from widthdesk.engine.resolve import resolve
from widthdesk.values.clock import NEVER

EXCHANGE = "LIST"
TABLE = {"columns": [{"default": True, "rows": {"A": {"width": "5"}, "B": {"width": "5"}}}]}
SERIOUS_WARNINGS = ["backdated", "narrows", "previous_differs", "restores", "unusual_length", "unusual_size"]


class Desk:
    """An exchange whose table gives $5, with an approver who is signed in."""

    def __init__(self) -> None:
        add_exchange(Machine.OPERATOR, {"code": EXCHANGE, "name": EXCHANGE, "time_zone": "ET"})
        self.approver = User.objects.create_user("approver", role=Role.APPROVER)
        self.client = Client(headers={"host": "localhost"})
        self.client.force_login(self.approver)
        self._numbers = count(1)
        self.publish({"chain": "widths", "issued": "2000-01-03", "tables": {"width": TABLE}})

    def publish(self, data: dict[str, Any]) -> None:
        draft = create_draft(Machine.OPERATOR, self._numbered(data))
        DRAFTS.approve(self.approver, draft.pk, draft.version)

    def seconds_to_publish(self, data: dict[str, Any]) -> float:
        """Processor time to draft it, show its review, approve it as that page does, and load the rules."""
        current_rulebook()
        start = process_time()
        draft = create_draft(Machine.OPERATOR, self._numbered(data))
        assert self.client.get(draft.get_absolute_url()).status_code == 200
        DRAFTS.approve(self.approver, draft.pk, draft.version, acknowledged=SERIOUS_WARNINGS)
        current_rulebook()
        return process_time() - start

    def require_widths(self, widths: Mapping[str, int], day: date) -> None:
        """A quick wrong answer must not pass for a result."""
        book = current_rulebook(EXCHANGE)
        for symbol, width in widths.items():
            resolution = resolve(book, symbol, book.clock.start_of(day), NEVER, "electronic")
            assert resolution.limit(Decimal(1))[0] == width, f"{symbol} should have ${width} on {day}"

    def _numbered(self, data: dict[str, Any]) -> dict[str, Any]:
        return {"format": 3, "exchange": EXCHANGE, "number": f"N-{next(self._numbers)}", **data}


@contextmanager
def new_desk() -> Iterator[Desk]:
    """What the block stores is rolled back, so that one measure's history doesn't weigh on another."""
    with transaction.atomic():
        yield Desk()
        transaction.set_rollback(True)


def notice(action: str, widths: Mapping[str, int], day: date, through: date | None = None) -> dict[str, Any]:
    """A notice's data, with an entry for each width."""
    by_width = defaultdict(list)
    for symbol, width in widths.items():
        by_width[width].append(symbol)
    entries = [
        {"classes": classes, "terms": [{"phases": ["opening", "electronic"], "width": str(width)}]}
        for width, classes in by_width.items()
    ]
    days = {"issued": str(day), "effective": str(day), "through": through and str(through)}
    return {"chain": "notices", "list": action, "relief": entries, **days}
