from collections.abc import Iterator
from pathlib import Path

from core import backdating
from core.actors import Actor
from core.commands import ImportCommand
from core.rulebooks import current_rulebook
from core.typed_classes import UNKNOWN_CLASS
from relief.actions.breakers import import_breakers, plan_import
from widthdesk.importing.short_sale_list import read_breaker_list


class Command(ImportCommand):
    help = "Imports a short sale list of Nasdaq, the NYSE or Cboe. Its times are read as New York's."

    def run_import(self, actor: Actor, file: Path, dry_run: bool) -> Iterator[str]:
        listed = read_breaker_list(file)
        capturing = backdating.dry_run() if dry_run else backdating.capture_outcome()
        with capturing as outcome:
            plan = import_breakers(actor, listed)
        if dry_run:
            # A dry run leaves the block above before the import returns its plan.
            plan = plan_import(listed)
            clock = current_rulebook().clock
            for breaker in plan.new:
                yield f"New        {breaker.symbol} at {clock.iso(breaker.triggered_at)}"
            for period, at in plan.rescinded:
                yield f"Rescinded  {period.breaker.symbol} at {clock.iso(at)}"
        for note in plan.notes:
            yield f"Note       {note}"
        yield outcome.report("") if outcome.held else plan.summary
        # These go to standard error, since scripts read the lines above.
        for warning in outcome.assessment.notes:
            if warning.code == UNKNOWN_CLASS:
                self.stderr.write(warning.message)
        if dry_run and outcome.assessment.backdated:
            self.stderr.write(f"{outcome.assessment.headline} That is backdated, and needs a second person.")
        elif outcome.proposal and not outcome.held:
            self.stderr.write(outcome.report("It is in effect."))
