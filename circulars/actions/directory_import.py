"""Imports a symbol directory. It never removes a class, and only proposes what can change a width."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from circulars.actions.reference import propose, why_not_a_class
from circulars.directory import class_timelines, record_classes, root_timelines
from circulars.models import Kind, ReferenceProposal
from circulars.workflow import REFERENCE
from core.actors import Actor, require_role
from core.changes import changing
from core.exceptions import Conflict
from core.models import Role
from core.models.proposals import PENDING
from widthdesk.importing.directory import Directory, DirectoryEntry, hinted
from widthdesk.values.listings import Listing

# The place of a stock or a fund that is in no group.
ORDINARY = Listing().place


class Update(NamedTuple):
    """A change to a listed class that can't change a width. `rows` is its whole new timeline."""

    symbol: str
    before: Listing
    rows: list[Listing]

    @property
    def differences(self) -> list[tuple[str, str, str]]:
        """The label, the old value and the new value of each field that changes."""
        old = self.before
        new = self.rows[-1]
        fields = [("name", old.name, new.name), ("DPM", old.dpm, new.dpm), ("kind", old.kind, new.kind)]
        return [(label, before, after) for label, before, after in fields if before != after]


class Move(NamedTuple):
    """A new kind or group for a class, which a second person must approve."""

    symbol: str
    listing: Listing
    why: str


@dataclass
class Plan:
    """What importing a directory would do."""

    new: dict[str, Listing] = field(default_factory=dict)
    updates: list[Update] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    unchanged: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def changes_something(self) -> bool:
        return bool(self.new or self.updates or self.moves)

    @property
    def digest(self) -> str:
        """A hash of the changes, by which a confirmation is matched with its preview."""
        return hashlib.sha256(ascii((self.new, self.updates, self.moves)).encode()).hexdigest()

    @property
    def summary(self) -> str:
        return (
            f"{len(self.new):,} new, {len(self.updates):,} updated, {self.unchanged:,} unchanged; "
            f"{len(self.moves):,} proposed for a second person's approval."
        )

    @property
    def report(self) -> str:
        """The summary and the first few notes, for a message."""
        return " ".join([f"Classes: {self.summary}", *self.notes[:5]])


def plan_import(directory: Directory) -> Plan:
    """Compares a directory with the classes on file, and changes nothing."""
    plan = Plan(notes=list(directory.notes))
    timelines = class_timelines()
    roots = root_timelines()
    earlier: dict[str, list[ReferenceProposal]] = {}
    for proposal in ReferenceProposal.objects.filter(subject=ReferenceProposal.CLASS):
        earlier.setdefault(proposal.symbol, []).append(proposal)
    for entry in directory.entries:
        timeline = timelines.get(entry.symbol, [])
        if not timeline:
            reason = why_not_a_class(entry.symbol, roots)
            if reason:
                plan.notes.append(f"{reason} It is left out.")
                continue
        waits = _plan_move(plan, entry, timeline, earlier.get(entry.symbol, []))
        if timeline:
            rows = [_updated(listing, entry, timeline[-1]) for listing in timeline]
            if rows != timeline:
                plan.updates.append(Update(entry.symbol, timeline[-1], rows))
            elif not waits:
                plan.unchanged += 1
        elif not waits:
            # Until its place is decided, a new class stays unlisted, so that answers go on warning of it.
            plan.new[entry.symbol] = _updated(Listing(), entry, Listing())
    return plan


def _updated(listing: Listing, entry: DirectoryEntry, latest: Listing) -> Listing:
    """A listing with the directory's name, kind and DPM, as far as they can't change a width."""
    # An index or a fund in a group keeps its name: a reused symbol must not disguise it.
    if entry.name and (latest.place == ORDINARY or not latest.name):
        listing = replace(listing, name=entry.name)
    if entry.kind == Kind.ETF and listing.kind == Kind.STOCK:
        listing = replace(listing, kind=Kind.ETF.value)
    return replace(listing, dpm=entry.dpm or listing.dpm)


def _suggested_move(entry: DirectoryEntry, latest: Listing) -> Move | None:
    """The kind and group that the directory states for a class, or that its name hints at, if any."""
    if entry.group or entry.kind == Kind.INDEX:
        kind = entry.kind or latest.kind
        group = entry.group or latest.group
        why = "The imported directory says so."
    elif latest.place == ORDINARY:
        hint = hinted(entry.name, entry.is_fund or entry.kind == Kind.ETF)
        if not hint:
            return None
        kind, group = hint
        why = f"Its name in the imported directory, “{entry.name}”, suggests it."
    else:
        return None
    return Move(entry.symbol, Listing(name=entry.name, kind=kind, group=group, dpm=entry.dpm), why)


def _plan_move(
    plan: Plan, entry: DirectoryEntry, timeline: list[Listing], earlier: list[ReferenceProposal]
) -> bool:
    """Adds to the plan any move that the class needs. Returns whether the class awaits a decision."""
    for proposal in earlier:
        if proposal.status == PENDING:
            plan.notes.append(f"{entry.symbol} awaits the decision on proposal {proposal.pk}.")
            return True
    latest = timeline[-1] if timeline else Listing()
    move = _suggested_move(entry, latest)
    if move is None:
        return False
    listing = move.listing
    # Once people have decided on a class's place, an import doesn't ask again.
    if earlier or any(old.place == listing.place for old in timeline):
        if listing.place != latest.place:
            plan.notes.append(
                f"{entry.symbol} looks like {listing}, but stays as staff decided: {latest.what}."
            )
        return False
    plan.moves.append(move)
    return True


def import_directory(actor: Actor, directory: Directory, previewed: str | None = None) -> Plan:
    """Applies a directory's plan. `previewed` is the digest of the plan that the person saw."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        plan = plan_import(directory)
        if not plan.changes_something:
            return plan
        if previewed is not None and previewed != plan.digest:
            raise Conflict("The classes have changed since your preview. Read the new one.")
        rows = {symbol: [listing] for symbol, listing in plan.new.items()}
        rows |= {update.symbol: update.rows for update in plan.updates}
        if rows:
            record_classes(change, rows)
        proposals = [propose(change, move.symbol, move.listing, move.why) for move in plan.moves]
        REFERENCE.mail_approvers(change, proposals)
        change.audit("import.classes_imported", "classes", after={"result": plan.summary})
    return plan
