from collections.abc import Iterable
from dataclasses import replace

from circulars.directory import current_calendar
from core.actors import Actor
from core.changes import changing
from core.refusals import Conflict
from core.shapes import Node
from relief.actions.submit import record_request, submission_of, submitted_before
from relief.content import Relief, read_prose
from relief.models import ReliefRequest
from relief.notices import tell_of_requests
from relief.standing import remaining_classes
from relief.succession import renewal_period, why_not_renew
from relief.visibility import request_for

MAX_RENEWALS = 500


def renew(actor: Actor, pks: Iterable[int], explanation: object = "", key: str = "") -> list[ReliefRequest]:
    """A pending request for each grant, or none at all. With no explanation, each keeps its own."""
    node = Node(explanation, "explanation")
    explanation = read_prose(node)
    node.raise_mistakes()
    with changing(actor) as change:
        calendar = current_calendar()
        requests, fresh, obstacles = [], [], []
        for pk in dict.fromkeys(pks):
            old, submission = request_for(actor, pk), submission_of(actor, key, "renewal", pk, explanation)
            if request := submitted_before(submission):
                requests.append(request)
            elif obstacle := why_not_renew(old):
                obstacles.append(obstacle)
            else:
                starts_at, through = renewal_period(old, calendar, change.now)
                classes = tuple(remaining_classes(old))
                relief = replace(Relief.of(old), classes=classes, starts_at=starts_at, through=through)
                columns = relief.columns() | {"explanation": explanation or old.explanation, "firm": old.firm}
                fresh.append(record_request(change, columns, submission, renews=old))
                requests.append(fresh[-1])
        if obstacles:
            raise Conflict(" ".join(["Nothing was renewed.", *obstacles[:10]]))
        if fresh:
            tell_of_requests(change, fresh)
        return requests
