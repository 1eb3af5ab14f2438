"""Retracting a notice that was published in error. It changes widths, so it is a draft like any other."""

from dataclasses import replace

from circulars.actions.drafts import create_draft, pending_draft
from circulars.models import Draft
from circulars.published import as_document, find_circular
from core.actors import Actor, require_role
from core.changes import changing
from core.exceptions import AlreadyDecided, Conflict, StaleVersion
from core.models import Role
from widthdesk.documents.parts import NOTICES
from widthdesk.documents.write import document_to_data
from widthdesk.exceptions import BadInput


def draft_retraction(
    actor: Actor, exchange: str, number: str, version: int | None = None
) -> tuple[Draft, bool]:
    """Files the correction that retracts a published notice, or finds it pending.

    Gives the draft, and whether it is new. `version` is the one that the clerk read.
    Raises BadInput or Conflict.
    """
    require_role(actor, Role.CLERK)
    with changing(actor):
        published = find_circular(exchange, number)
        if published is None or published.chain != NOTICES:
            message = f"{number} is no published notice. Only a notice can be retracted: correct a circular."
            raise BadInput({"number": [message]})
        if published.retracted:
            raise AlreadyDecided(f"{published.number} is already retracted. To reinstate it, correct it.")
        if version not in (None, published.version):
            raise StaleVersion(f"{published.number} is now at version {published.version}. Read that first.")
        pending = pending_draft(exchange, published.number)
        if pending and pending.retracts:
            return pending, False
        if pending:
            raise Conflict(f"{published.number} has a pending correction. Discard that first.")
        retracted = replace(as_document(published), retracted=True)
        return create_draft(actor, document_to_data(retracted), correction=True), True
