"""A desk on MIAX, whose table's width is $5, for tests of what changes do to one another."""

from circulars.actions.drafts import create_draft
from circulars.workflow import DRAFTS
from core.models import BackdatedChange
from relief import actions
from relief.backdating import WITHDRAWALS
from relief.models import ReliefRequest
from tests.asking import width
from tests.exchanges import QUOTED


def flat(dollars):
    return [{"phases": QUOTED, "width": str(dollars)}]


def entry(classes, dollars, **fields):
    return {"classes": classes.split(), "terms": flat(dollars)} | fields


class Orders:
    """The clock starts on March 5, 2040. March's cycle ends on the 16th, and April's on the 20th."""

    def __init__(self, clerk, approver, second_approver):
        self.clerk, self.approver, self.second_approver = clerk, approver, second_approver

    def widths(self, symbols, *days, exchange="MIAX", **parameters):
        """Whole dollars for each symbol on each day of 2040, as one list."""
        return [
            int(float(width(symbol, f"2040-{day}", exchange=exchange, **parameters)))
            for symbol in symbols.split()
            for day in days
        ]

    def draft(self, number, *entries, correction=False, **fields):
        data = {"format": 3, "exchange": "MIAX", "number": number, "chain": "notices", "issued": "2040-02-01"}
        return create_draft(self.clerk, data | {"relief": list(entries)} | fields, correction)

    def publish(self, number, *entries, **fields):
        draft = self.draft(number, *entries, **fields)
        DRAFTS.approve(self.approver, draft.pk, draft.version)
        return ReliefRequest.objects.filter(grant__circular=number).order_by("pk").first()

    def correct(self, number, *entries, **fields):
        return self.publish(number, *entries, correction=True, **fields)

    def approve(self, request):
        return actions.approve(self.approver, request.pk, request.version)

    def grant(self, classes, dollars, by=None, **fields):
        asked = {
            "exchanges": ["MIAX"],
            "starts": "2040-02-01",
            "through": "2040-04",
            "explanation": "Volatile",
        }
        return self.approve(actions.submit(by or self.clerk, asked | entry(classes, dollars) | fields))

    def ask_to_amend(self, relief, **changes):
        return actions.amend(self.clerk, relief.pk, {"explanation": "More volatile"} | changes)

    def amend(self, relief, **changes):
        return self.approve(self.ask_to_amend(relief, **changes))

    def ask_to_renew(self, relief):
        return actions.renew(self.clerk, [relief.pk])[0]

    def renew(self, relief):
        return self.approve(self.ask_to_renew(relief))

    def withdraw(self, relief, at=None, classes="", **options):
        """Gives the latest backdated change, if there is one."""
        actions.withdraw(self.approver, relief.pk, "Calm", at, classes.split() or None, **options)
        return BackdatedChange.objects.order_by("pk").last()

    def undo(self, backdated):
        WITHDRAWALS.reject(self.second_approver, backdated.pk, "A slip")
