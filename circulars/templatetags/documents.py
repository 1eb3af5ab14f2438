"""What pages take from the wording of a printed document, and links that keep a record's exchange."""

from typing import Any

from django import template
from django.http import QueryDict
from django.utils.http import urlencode

from circulars.page_words import remark_in_words
from core import exchanges
from widthdesk.documents.parts import ROLL_OVER, Document, PrintedRelief
from widthdesk.documents.printing import wording
from widthdesk.values.text import listed, some_of

register = template.Library()
for function in (
    listed,
    remark_in_words,
    wording.class_list,
    wording.effective,
    wording.entry_exchanges,
    wording.entry_notes,
    wording.entry_start,
    wording.exchanges_covered,
    wording.general_notes,
    wording.list_action,
    wording.relief_conditions,
    wording.removed_list,
):
    register.filter(function)


@register.simple_tag
def exchange_query(exchange: str, **query: Any) -> str:
    """A query string such as `?exchange=MIAX&chain=bands`, without empty values or the default exchange."""
    query = exchanges.exchange_query(exchange) | query
    given = urlencode({name: value for name, value in query.items() if value})
    return f"?{given}" if given else ""


@register.simple_tag
def class_query(document: Document, relief: PrintedRelief) -> str:
    """The query of a class's page, for the day and the exchange on which the entry starts."""
    return exchange_query(document.exchanges_of(relief)[0], at=relief.starts)


@register.filter
def relief_scope(document: Document) -> str:
    """The classes of all a document's relief, in a few words."""
    scopes = [relief.scope for relief in document.relief if relief.all_classes]
    if document.list_action == ROLL_OVER:
        scopes.append("the list, rolled over")
    symbols = [each.symbol for relief in document.relief for each in relief.classes]
    if symbols:
        scopes.append(some_of(list(dict.fromkeys(symbols)), 6))
    if document.removed:
        scopes.append(f"removes {some_of(list(document.removed))}")
    if document.unlisted_relief_through:
        scopes.append("classes that it doesn't name")
    return "; ".join(dict.fromkeys(scopes))


@register.simple_tag
def resolution_sent(sent: QueryDict | None, passage: int) -> str:
    """What was typed for an unread passage in a form that was not acted on."""
    return sent.get(f"resolution.{passage}", "") if sent else ""
