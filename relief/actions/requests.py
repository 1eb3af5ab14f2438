"""Filing, editing, amending and renewing requests. relief.workflow decides them."""

import hashlib
import json
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from core.actors import Actor, require_role, user_of
from core.changes import Change, changing
from core.exceptions import Conflict
from core.models import Role
from core.rulebooks import current_rulebook
from relief.amendments import changes_the_terms, gap_before, renewal_period, why_not_amend, why_not_renew
from relief.api.serializers.requests import ReliefContentSerializer, ReliefRenewalSerializer
from relief.models import ReliefRequest
from relief.models.requests import relief_columns
from relief.standing import period_of_grant, remaining_classes
from relief.workflow import RELIEF
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.terms import terms_to_data
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import Through

MOST_OBSTACLES_SHOWN = 10


def submit(actor: Actor, data: Any, key: str = "") -> ReliefRequest:
    """Files a request.

    `data` has the API's fields. The same key and data a second time give the first request again.
    """
    require_role(actor, Role.REQUESTER)
    submission = submission_of(actor, key, data)
    with changing(actor) as change:
        repeated = submitted_before(submission)
        if repeated:
            return repeated
        columns = ReliefContentSerializer.read(data, now=change.now)
        require_own_firm(actor, columns["firm"])
        request = record_request(change, columns, submission)
        RELIEF.mail_approvers(change, [request])
        return request


def require_own_firm(actor: Actor, named: str) -> None:
    """Raises BadInput if a firm's user names a firm other than their account's. Staff may name any."""
    user = user_of(actor)
    if user is None or user.is_clerk or not named.strip():
        return
    if named.casefold().split() != user.firm.casefold().split():
        own = f"belongs to {quoted(user.firm)}" if user.firm else "has no firm"
        remedy = "Leave the firm out, or ask an administrator to correct your account."
        raise BadInput({"firm": [f"Your account {own}, so it can't file for {quoted(named)}. {remedy}"]})


def _with_own_firm(actor: Actor, columns: dict[str, Any]) -> dict[str, Any]:
    """What a firm's user saves bears their account's firm, whatever the request that it starts from bore."""
    user = user_of(actor)
    if user is None or user.is_clerk:
        return columns
    return columns | {"firm": user.firm}


def submission_of(actor: Actor, key: str, *what: Any) -> str:
    """The digest that tells a repeated submission from a new one. A changed form counts as new."""
    if not key:
        return ""
    text = json.dumps([str(actor), key, what], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()


def submitted_before(submission: str) -> ReliefRequest | None:
    """The request that this submission has already filed, if there is one."""
    if not submission:
        return None
    # The exclusion lets the database use the constraint's partial index.
    return ReliefRequest.objects.exclude(submission="").filter(submission=submission).first()


def record_request(
    change: Change, columns: dict[str, Any], submission: str, **earlier: ReliefRequest
) -> ReliefRequest:
    """Stores and audits a pending request. `earlier` is the grant that it `amends` or `renews`."""
    request = ReliefRequest.objects.create(
        **_with_own_firm(change.actor, columns),
        **earlier,
        origin_id=next((old.story_id for old in earlier.values()), None),
        submission=submission,
        created_at=change.now,
        created_by=user_of(change.actor),
        seen_revision=change.revision,
    )
    links = {name: old.pk for name, old in earlier.items()}
    change.audit("relief.requested", request.pk, after=request.as_input() | links)
    return request


def edit(actor: Actor, pk: int, changes: Any, version: int | None = None) -> ReliefRequest:
    """Edits a pending request.

    Fields that `changes` leaves out stay. With `version`, an edit made in the meantime is a conflict.
    """
    with changing(actor) as change:
        request = RELIEF.get(actor, pk)
        before = request.as_input() | {"version": request.version}
        request.mark_edited(change, version)
        columns = _with_own_firm(actor, _read_changed(change, request.as_input(), changes))
        if request.amends:
            _require_handover(request.amends, columns, change.now)
        if request.renews and changes_the_terms(request, ReliefRequest(**columns)):
            columns["own_terms"] = True
        ReliefRequest.objects.filter(pk=pk).update(**columns, seen_revision=change.revision)
        request.refresh_from_db()
        change.audit("relief.edited", pk, before, request.as_input() | {"version": request.version})
        return request


def amend(actor: Actor, pk: int, changes: Any, key: str = "") -> ReliefRequest:
    """Files a request that replaces the grant when it is approved. It needs an explanation of its own."""
    submission = submission_of(actor, key, pk, changes)
    with changing(actor) as change:
        old = RELIEF.get(actor, pk).whole
        book = current_rulebook()
        repeated = submitted_before(submission)
        if repeated:
            return repeated
        obstacle = why_not_amend(old, book, change.now)
        if obstacle:
            raise Conflict(obstacle)
        columns = _read_changed(change, amendment_data(old, change.now, book), changes)
        _require_handover(old, columns, change.now)
        request = record_request(change, columns, submission, amends=old)
        RELIEF.mail_approvers(change, [request])
        return request


def _require_handover(old: ReliefRequest, columns: dict[str, Any], now: datetime) -> None:
    """Raises BadInput unless an amendment with these columns can take over from the grant."""
    if columns["time_zone"] != old.time_zone:
        remedy = "Keep to that time zone, or enter a new request."
        raise BadInput({"exchanges": [f"Relief {old.pk} is for exchanges in {old.time_zone}. {remedy}"]})
    gap = gap_before(old, columns["starts_at"], current_rulebook(), now)
    if gap:
        raise BadInput({"starts": [gap]})


def _read_changed(change: Change, data: dict[str, Any], changes: Any) -> dict[str, Any]:
    """Reads a request with changes laid over it.

    Naming classes takes the place of all classes, and the other way round.
    """
    ReliefContentSerializer().refuse_unknown(changes)
    if changes.get("classes"):
        data = data | {"all_classes": False, "except_classes": []}
    if changes.get("all_classes"):
        data = data | {"classes": []}
    if "exchanges" in changes and not changes["exchanges"]:
        # An empty value keeps the exchanges, and must not move the relief to the default one.
        changes = changes | {"exchanges": data["exchanges"]}
    columns = ReliefContentSerializer.read(data | changes, now=change.now)
    if "firm" in changes:
        require_own_firm(change.actor, columns["firm"])
    return columns


def amendment_data(old: ReliefRequest, now: datetime, book: Rulebook | None = None) -> dict[str, Any]:
    """The API's fields that an amendment starts from: the grant as it goes on from `now`."""
    book = book or current_rulebook()
    starts_at = old.grant.starts_at
    return old.as_input() | {
        "classes": remaining_classes(old, book, now),
        "terms": terms_to_data(period_of_grant(old, book).applying[0].terms),
        "starts": old.clock.iso(starts_at) if now < starts_at else None,
        "explanation": "",
    }


def renew(
    actor: Actor, pks: Iterable[int], explanation: object = "", key: str = "", through: object = None
) -> list[ReliefRequest]:
    """Files a renewal of each grant, or raises and files none.

    With no explanation, each keeps its own. With no `through`, each runs through its next cycle.
    """
    typed = {"explanation": explanation, "through": str(through) if through else through}
    given = ReliefRenewalSerializer.read(typed, partial=True)
    new_explanation = given["explanation"] or ""
    end = given["through"]
    # With no end asked for, the digest must match those that earlier releases stored.
    asked = [new_explanation, end] if end else [new_explanation]
    with changing(actor) as change:
        book = current_rulebook()
        requests = []
        newly_filed = []
        obstacles = []
        for pk in dict.fromkeys(pks):
            old = RELIEF.get(actor, pk).whole
            submission = submission_of(actor, key, "renewal", pk, *asked)
            repeated = submitted_before(submission)
            if repeated:
                requests.append(repeated)
                continue
            obstacle = why_not_renew(old, book)
            if obstacle:
                obstacles.append(obstacle)
                continue
            columns = _renewal_columns(old, book, change.now, end)
            columns["explanation"] = new_explanation or old.explanation_for(actor)
            if not columns["explanation"]:
                raise BadInput(
                    {"explanation": [f"The desk wrote relief {old.pk}. Say why it is still needed."]}
                )
            request = record_request(change, columns, submission, renews=old)
            requests.append(request)
            newly_filed.append(request)
        if obstacles:
            raise Conflict(" ".join(["Nothing was renewed.", *obstacles[:MOST_OBSTACLES_SHOWN]]))
        RELIEF.mail_approvers(change, newly_filed)
        return requests


def _renewal_columns(old: ReliefRequest, book: Rulebook, now: datetime, end: Through | str) -> dict[str, Any]:
    """A renewal's columns: the grant's, with a new period and without the classes that were withdrawn."""
    starts_at, through = renewal_period(old, book.calendar, now, end)
    columns = relief_columns(
        classes=remaining_classes(old, book),
        terms=period_of_grant(old, book).applying[0].terms,
        starts_at=starts_at,
        through=through,
        exchanges=old.exchanges,
        except_classes=old.except_classes,
    )
    return columns | {"time_zone": old.time_zone, "firm": old.firm}
