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

ORDINARY = Listing().place


class Update(NamedTuple):
    symbol: str
    before: Listing
    rows: list[Listing]

    @property
    def differences(self) -> list[tuple[str, str, str]]:
        old, new = vars(self.before), vars(self.rows[-1])
        labels = {"name": "name", "dpm": "DPM", "kind": "kind"}
        return [(label, old[name], new[name]) for name, label in labels.items() if old[name] != new[name]]


class Move(NamedTuple):
    symbol: str
    listing: Listing
    why: str


@dataclass
class Plan:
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
        return hashlib.sha256(ascii((self.new, self.updates, self.moves)).encode()).hexdigest()

    @property
    def summary(self) -> str:
        return (
            f"{len(self.new):,} new, {len(self.updates):,} updated, {self.unchanged:,} unchanged; "
            f"{len(self.moves):,} proposed for a second person's approval."
        )

    @property
    def report(self) -> str:
        return " ".join([f"Classes: {self.summary}", *self.notes[:5]])


def plan_import(directory: Directory) -> Plan:
    plan, timelines, roots = Plan(notes=list(directory.notes)), class_timelines(), root_timelines()
    earlier: dict[str, list[ReferenceProposal]] = {}
    for proposal in ReferenceProposal.objects.filter(subject=ReferenceProposal.CLASS):
        earlier.setdefault(proposal.symbol, []).append(proposal)
    for entry in directory.entries:
        timeline = timelines.get(entry.symbol, [])
        if not timeline and (reason := why_not_a_class(entry.symbol, roots)):
            plan.notes.append(f"{reason} It is left out.")
            continue
        waits = _plan_move(plan, entry, timeline, earlier.get(entry.symbol, []))
        if timeline:
            rows = [_described(listing, entry, timeline[-1]) for listing in timeline]
            if rows != timeline:
                plan.updates.append(Update(entry.symbol, timeline[-1], rows))
            elif not waits:
                plan.unchanged += 1
        # Until its place is decided, a new class stays unlisted, so that answers go on warning of it.
        elif not waits:
            plan.new[entry.symbol] = _described(Listing(), entry, Listing())
    return plan


def _described(listing: Listing, entry: DirectoryEntry, latest: Listing) -> Listing:
    """An index or a fund in a group keeps its name: a reused symbol must not disguise it."""
    name = entry.name if entry.name and (latest.place == ORDINARY or not latest.name) else listing.name
    kind = Kind.ETF.value if entry.kind == Kind.ETF and listing.kind == Kind.STOCK else listing.kind
    return replace(listing, name=name, kind=kind, dpm=entry.dpm or listing.dpm)


def _plan_move(
    plan: Plan, entry: DirectoryEntry, timeline: list[Listing], earlier: list[ReferenceProposal]
) -> bool:
    """Whether the class waits for a decision."""
    if pending := next((proposal for proposal in earlier if proposal.status == PENDING), None):
        plan.notes.append(f"{entry.symbol} awaits the decision on proposal {pending.pk}.")
        return True
    latest = timeline[-1] if timeline else Listing()
    if entry.group or entry.kind == Kind.INDEX:
        kind, group = entry.kind or latest.kind, entry.group or latest.group
        why = "The imported directory says so."
    elif latest.place == ORDINARY and (hint := hinted(entry.name, entry.is_fund or entry.kind == Kind.ETF)):
        kind, group = hint
        why = f"Its name in the imported directory, “{entry.name}”, suggests it."
    else:
        return False
    listing = Listing(entry.name, kind, group, entry.dpm)
    # Once people have decided on a class's place, an import doesn't ask again.
    if earlier or any(old.place == listing.place for old in timeline):
        if listing.place != latest.place:
            plan.notes.append(
                f"{entry.symbol} looks like {listing}, but stays as staff decided: {latest.what}."
            )
        return False
    plan.moves.append(Move(entry.symbol, listing, why))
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
        if rows := rows | {update.symbol: update.rows for update in plan.updates}:
            record_classes(change, rows)
        REFERENCE.mail_approvers(change, [propose(change, *move) for move in plan.moves])
        change.audit("import.classes_imported", "classes", after={"result": plan.summary})
    return plan
