"""Shorthand for making relief and seeing what it does."""

from decimal import Decimal
from secrets import token_hex

from core.models import Event
from core.rulebooks import current_rulebook, present
from relief import actions
from tests.support import moment
from widthdesk.engine.resolve import resolve
from widthdesk.values.clock import NEVER

# RG13-018, row A, column 1, for a bid of 1.50.
STANDARD, DOUBLE, TRIPLE = Decimal("0.50"), Decimal("1.00"), Decimal("1.50")


def times(multiple):
    return [{"phases": ["opening"], "series": "all", "multiple": str(multiple)}]


def asked(**fields):
    """The body of a request: 2x at the opening for IBM, from approval, with no end."""
    return {"classes": ["IBM"], "terms": times(2), "explanation": "Takeover bid pending"} | fields


def grant(clerk, approver, **fields):
    return actions.approve(approver, actions.submit(clerk, asked(**fields)).pk, 1)


def opening_width(symbol="IBM", at=None, known_at=NEVER):
    book = current_rulebook()
    at = moment(at) if isinstance(at, str) else at or present(book)
    return resolve(book, symbol, at, known_at, "opening").limit(Decimal("1.50"))[0]


def events_of(request):
    return list(Event.objects.filter(subject=request.pk).order_by("pk").values_list("kind", flat=True))


def filled(client, url, **changes):
    """What a browser would send from the page's form."""
    values = {field.name: field.value() for field in client.get(url).context["form"]}
    values |= {"key": token_hex()} | changes
    return {name: value for name, value in values.items() if value}


def listed(client, **query):
    """The requests in each section of the queue."""
    context = client.get("/desk/", query).context
    inbox = {"pending": [item.proposal for item in context["inbox"]["page"]]} if "inbox" in context else {}
    return inbox | {each["name"]: [row.request for row in each["rows"]] for each in context["sections"]}
