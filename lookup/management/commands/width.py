from decimal import Decimal

from lookup.answers import WIDTH
from lookup.commands import LookupCommand
from widthdesk.answers import Data
from widthdesk.values.terms import PHASE_WORDS

VERDICTS = {None: "", True: " The quote complies.", False: " The quote doesn't comply."}


class Command(LookupCommand):
    help = "Prints the widest quote allowed for a bid, and why."
    lookup = WIDTH

    def headline(self, answer: Data) -> str:
        verdict = VERDICTS[answer["complies"]]
        if answer["no_limit"]:
            crossed = verdict if answer["complies"] is False else ""
            return f"{answer['option_class']}: no limit {PHASE_WORDS[answer['phase']]}.{crossed}"
        if answer["complies"] is False and Decimal(answer["ask"]) > Decimal(answer["max_ask"]):
            verdict = self.with_doubt(verdict, answer)
        return (
            f"{answer['option_class']}: at most ${answer['max_width']} wide {PHASE_WORDS[answer['phase']]}, "
            f"so the widest ask is ${answer['max_ask']}.{verdict}"
        )
