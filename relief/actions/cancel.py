from core.actors import Actor
from core.approval import PENDING
from core.changes import changing
from core.shapes import Node
from relief.content import read_prose
from relief.models import ReliefRequest
from relief.notices import tell_of_decision
from relief.visibility import request_for


def cancel(actor: Actor, pk: int, reason: object = "") -> ReliefRequest:
    with changing(actor) as change:
        request = request_for(actor, pk)
        node = Node(reason, "reason")
        reason = read_prose(node)
        node.raise_mistakes()
        request.mark_cancelled(change, reason)
        change.audit(
            "relief.cancelled", pk, {"status": PENDING}, {"status": request.status, "reason": reason}
        )
        tell_of_decision(change, request, "cancelled", *([f"Reason: {reason}"] if reason else []))
        return request
