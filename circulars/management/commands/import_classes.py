from collections.abc import Iterator
from pathlib import Path

from circulars.actions.directory_import import import_directory, plan_import
from circulars.actions.reference import known_groups
from core.actors import Actor
from core.commands import ImportCommand
from widthdesk.importing.directory import read_directory

# Without --dry-run, more new and updated classes than this are only counted.
MOST_LISTED = 20


class Command(ImportCommand):
    help = "Imports a symbol directory. What would change a width becomes a proposal for the desk to approve."

    def run_import(self, actor: Actor, file: Path, dry_run: bool) -> Iterator[str]:
        directory = read_directory(file, known_groups())
        plan = plan_import(directory) if dry_run else import_directory(actor, directory)
        if dry_run or len(plan.new) + len(plan.updates) <= MOST_LISTED:
            for symbol, listing in plan.new.items():
                dpm = f", DPM {listing.dpm}" if listing.dpm else ""
                yield f"New       {symbol}: {listing.name}, {listing}{dpm}"
            for update in plan.updates:
                changes = (f"{label} “{old}” to “{new}”" for label, old, new in update.differences)
                yield f"Updated   {update.symbol}: {'; '.join(changes)}"
        for move in plan.moves:
            yield f"Proposed  {move.symbol} as {move.listing}. {move.why}"
        for note in plan.notes:
            yield f"Note      {note}"
        yield plan.summary
        if plan.moves and not dry_run:
            yield "An approver decides the proposals at /desk/classes/."
