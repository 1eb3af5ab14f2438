from core.actors import Actor, require_role
from core.approval import PENDING
from core.changes import changing
from core.models import Role
from core.shapes import Node
from relief.content import read_prose
from relief.models import ReliefRequest
from relief.notices import tell_of_decision
from relief.visibility import request_for


def reject(actor: Actor, pk: int, reason: object, version: int | None = None) -> ReliefRequest:
    require_role(actor, Role.APPROVER)
    with changing(actor) as change:
        request = request_for(actor, pk)
        node = Node(reason, "reason")
        reason = read_prose(node, "Say why the request is rejected.")
        node.raise_mistakes()
        request.mark_rejected(change, reason, version)
        change.audit("relief.rejected", pk, {"status": PENDING}, {"status": request.status, "reason": reason})
        tell_of_decision(change, request, "rejected", f"Reason: {reason}")
        return request
