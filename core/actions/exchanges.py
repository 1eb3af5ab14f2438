"""Adding an exchange. It has no rules until a circular is approved, so one person is enough."""

from typing import Any

from core.actors import Actor, require_role
from core.api.serializers import ExchangeSerializer
from core.changes import changing
from core.models import Exchange, Role
from core.rulebooks import current_rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import MAX_EXCHANGES


def add_exchange(actor: Actor, data: Any) -> Exchange:
    """Adds an exchange, from `data` with the API's fields. Raises BadInput."""
    require_role(actor, Role.CLERK)
    fields = ExchangeSerializer.read(data)
    with changing(actor) as change:
        code = fields["code"]
        on_file = current_rulebook().by_exchange
        if code in on_file:
            name = on_file[code].exchange.name
            raise BadInput({"code": [f"{code} is on file already, as {name}. Give another code."]})
        if len(on_file) >= MAX_EXCHANGES:
            raise BadInput({"code": [f"There are {MAX_EXCHANGES} exchanges on file, which is the limit."]})
        exchange = Exchange.objects.create(**fields, **change.stamp())
        change.audit("exchange.added", code, after=fields)
        change.announce("exchange.added", code, fields, [code])
        return exchange
