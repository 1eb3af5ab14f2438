from lookup.answers import APR
from lookup.commands import LookupCommand
from widthdesk.answers import Data

ROUTES = {"par": " A market order routes to PAR.", "booth": " A market order routes to the firm's booth."}


class Command(LookupCommand):
    help = "Prints the acceptable price range for market orders, and why."
    lookup = APR

    def headline(self, answer: Data) -> str:
        verdict = (
            " A market order is within range." if answer["within"] else ROUTES.get(answer["routes_to"], "")
        )
        return f"{answer['option_class']}: the APR is ${answer['apr']}.{verdict}"
