from collections.abc import Iterator
from pathlib import Path

from core import backdating
from core.actors import Actor
from core.commands import ImportCommand
from core.rulebooks import current_rulebook
from relief.actions.breakers import import_breakers, plan_import
from widthdesk.importing.short_sale_list import read_breaker_list


class Command(ImportCommand):
    help = "Imports a short sale list of Nasdaq, the NYSE or Cboe. Its times are read as New York's."

    def run_import(self, actor: Actor, file: Path, dry_run: bool) -> Iterator[str]:
        listed = read_breaker_list(file)
        with backdating.dry_run() if dry_run else backdating.capture_outcome() as outcome:
            plan = import_breakers(actor, listed)
        if dry_run:
            plan = plan_import(listed)
            iso = current_rulebook().clock.iso
            yield from (f"New        {new.symbol} at {iso(new.triggered_at)}" for new in plan.new)
            yield from (f"Rescinded  {period.breaker.symbol} at {iso(at)}" for period, at in plan.rescinded)
        yield from (f"Note       {note}" for note in plan.notes)
        yield outcome.report("") if outcome.held else plan.summary
        # Apart from the lines that scripts read.
        if dry_run and outcome.assessment.backdated:
            self.stderr.write(f"{outcome.assessment.headline} That is backdated, and needs a second person.")
        elif outcome.proposal and not outcome.held:
            self.stderr.write(outcome.report("It is in effect."))
