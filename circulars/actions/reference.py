"""Changing classes, roots and closures. A class or root that can change a width is only proposed."""

from dataclasses import replace
from datetime import date

from circulars.backdating import CLOSURES
from circulars.directory import check_root, class_timeline, record_classes, root_timelines
from circulars.models import Column, ReferenceProposal
from circulars.workflow import REFERENCE
from core.actors import Actor, require_role, user_of
from core.changes import Change, changing
from core.exceptions import Conflict
from core.models import Role
from core.models.proposals import PENDING
from core.rulebooks import current_calendar
from widthdesk.exceptions import BadInput
from widthdesk.values.dates import long_date
from widthdesk.values.listings import (
    Listing,
    RootAssignment,
    as_data,
    assignment_rows,
    listings_from,
    overlaid,
    relisted,
)
from widthdesk.values.trading_days import FRIDAY


def known_groups() -> dict[str, str]:
    """The groups that a published column names, by their spelling in lower case."""
    named = Column.objects.order_by("id").values_list("groups", flat=True)
    return {group.casefold(): group for groups in named for group in groups}


def why_not_a_class(symbol: str, roots: dict[str, list[RootAssignment]]) -> str:
    """Why the symbol can't be a class, since it is a root; or an empty string."""
    if symbol[-1].isdigit():
        return f"{symbol} ends in a digit, which makes it a root of {symbol[:-1]}."
    always = [period for period in roots.get(symbol, []) if not (period.starts or period.through)]
    return f"{symbol} is {always[0]}." if always else ""


def describe_class(actor: Actor, symbol: str, name: str, dpm: str) -> bool:
    """Sets a class's name and DPM for all days, and returns whether that changed anything."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        timeline = class_timeline(symbol)
        rows = [replace(listing, name=name, dpm=dpm) for listing in timeline]
        if rows != timeline:
            record_classes(change, {symbol: rows})
    return rows != timeline


def classify(actor: Actor, symbol: str, listing: Listing, explanation: str) -> ReferenceProposal | bool:
    """Lists a class, or sets its kind and group from a day on.

    If that can change a width, it returns a proposal. Otherwise it returns whether anything changed.
    """
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        timeline = class_timeline(symbol)
        if not timeline:
            reason = why_not_a_class(symbol, root_timelines())
            if reason:
                raise BadInput({"symbol": [f"{reason} Give the class itself."]})
        superseded = listings_from(timeline, listing.starts)
        if any(old.place != listing.place for old in superseded):
            return _propose_and_mail(change, symbol, relisted(timeline, listing), explanation)
        if timeline and all(old.kind == listing.kind for old in superseded):
            return False
        record_classes(change, {symbol: [relisted(timeline, listing)]})
    return True


def propose_root(
    actor: Actor, root: str, assignment: RootAssignment, explanation: str
) -> ReferenceProposal | bool:
    """Proposes a root's class for a period. Returns the proposal, or False if the root is so already."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        check_root(root, assignment)
        timeline = root_timelines().get(root, [])
        if overlaid(timeline, assignment_rows(assignment)) == timeline:
            return False
        return _propose_and_mail(change, root, assignment, explanation)


def _propose_and_mail(
    change: Change, symbol: str, value: Listing | RootAssignment, why: str
) -> ReferenceProposal:
    """Files a proposal, and mails the approvers unless it was pending already."""
    proposal = propose(change, symbol, value, why)
    if proposal.created_at == change.now:
        REFERENCE.mail_approvers(change, [proposal])
    return proposal


def set_closure(actor: Actor, day: date, reason: str, closed: bool = True) -> bool:
    """Closes the market on a day, or with `closed=False` opens it. Returns False if it was so already."""
    require_role(actor, Role.CLERK)
    if day.weekday() > FRIDAY:
        raise BadInput({"day": [f"{long_date(day)} is a {day:%A}, and closed anyway. Give a weekday."]})
    with changing(actor) as change:
        wanted_reason = reason if closed else None
        if current_calendar().closures.get(day) == wanted_reason:
            return False
        CLOSURES.apply_or_hold(change, {"day": str(day), "reason": reason, "closed": closed}, reason)
    return True


def propose(
    change: Change, symbol: str, value: Listing | RootAssignment, explanation: str
) -> ReferenceProposal:
    """Files a proposal on a class or a root, or returns the same one if that is pending already."""
    if not explanation.strip():
        raise BadInput({"explanation": ["This can change widths. Tell the approver why it is right."]})
    subject = ReferenceProposal.CLASS if isinstance(value, Listing) else ReferenceProposal.ROOT
    about = {"subject": subject, "symbol": symbol}
    pending = ReferenceProposal.objects.filter(**about, status=PENDING).first()
    if pending:
        if pending.value != value:
            raise Conflict(
                f"Proposal {pending.pk} on {symbol} awaits a decision. Have it decided, or cancel it."
            )
        return pending
    proposal = ReferenceProposal.objects.create(
        **about,
        values=as_data(value),
        explanation=explanation,
        created_at=change.now,
        created_by=user_of(change.actor),
    )
    change.audit(
        "proposal.made", proposal.pk, after={subject: symbol, "to be": str(value), "why": explanation}
    )
    return proposal
