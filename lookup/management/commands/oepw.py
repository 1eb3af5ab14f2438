from lookup.answers import OEPW
from lookup.commands import LookupCommand
from widthdesk.answers import Data

VERDICTS = {None: "", True: " The series opens.", False: " The series doesn't open."}


class Command(LookupCommand):
    help = "Prints the band in which a series may open, and why."
    lookup = OEPW

    def headline(self, answer: Data) -> str:
        verdict = VERDICTS[answer["opens"]]
        if answer["opens"] is False:
            verdict = self.with_doubt(verdict, answer)
        if answer["no_limit"]:
            return f"{answer['option_class']}: the OEPW has no limit.{verdict}"
        return (
            f"{answer['option_class']}: the OEPW is ${answer['oepw']}, "
            f"so the band is ${answer['low']} to ${answer['high']}.{verdict}"
        )
