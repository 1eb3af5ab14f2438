from decimal import Decimal

from lookup.answers import APR
from lookup.commands import LookupCommand
from widthdesk.answers import Data
from widthdesk.values.money import width_words

VERDICTS = {None: "", True: " A market order is within range.", False: " A market order is out of range."}
ROUTES = {"par": " A market order routes to PAR.", "booth": " A market order routes to the firm's booth."}


class Command(LookupCommand):
    help = "Prints the acceptable price range for market orders, and why."
    lookup = APR

    def headline(self, answer: Data) -> str:
        verdict = ROUTES.get(answer["routes_to"]) or VERDICTS[answer["within"]]
        if answer["within"] is False:
            verdict = self.with_doubt(verdict, answer)
        return f"{answer['option_class']}: the APR is {width_words(Decimal(answer['apr']))}.{verdict}"
