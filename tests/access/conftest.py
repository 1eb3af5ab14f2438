from datetime import date

import pytest
from django.utils import timezone

from circulars.actions.drafts import attach_to_circular, create_draft
from circulars.actions.notices import issue_notice
from circulars.actions.receiving import receive
from circulars.actions.reference import classify, set_closure
from circulars.models import ClassRecord, Closure, RootRecord, TaughtPassage
from circulars.originals import Upload, store_original
from circulars.published import find_circular
from core.changes import changing
from core.models import BackdatedChange, Role, User, Webhook
from lookup.models import QuoteCheck
from relief import actions
from relief.actions.breakers import record_breaker
from relief.models import Grant
from tests.circulars.samples import successor_data
from tests.relief.support import asked
from tests.support import moment
from widthdesk.values.listings import Listing

# It is in every explanation, and in the names of the firm and of the staff who made the records.
PRIVATE = "confidential"


@pytest.fixture
def cast(requester, clerk, approver, administrator):
    return {
        "nobody": None,
        "requester": requester,
        "other firm": User.objects.create_user("other-firm"),
        "clerk": clerk,
        "approver": approver,
        "administrator": administrator,
        "administering requester": User.objects.create_superuser("administering-requester"),
    }


@pytest.fixture
def records(requester, clerk, settings, tmp_path):
    """One of everything, written by no one in the cast who could approve it."""
    settings.WIDTHDESK_UPLOAD_DIR = tmp_path
    author = User.objects.create_user(f"{PRIVATE}-approver", role=Role.APPROVER)
    User.objects.filter(pk=requester.pk).update(firm=f"{PRIVATE} firm")
    requester.refresh_from_db()
    pending, granted, announced = (
        actions.submit(requester, asked(classes=[s], explanation=PRIVATE)) for s in ("KO", "IBM", "XOM")
    )
    actions.approve(author, granted.pk, 1)
    actions.approve(author, announced.pk, 1)
    draft, original = create_draft(author, successor_data()), Upload("original.txt", b"As printed")
    attach_to_circular(author, find_circular("CBOE", "RG13-018"), original)
    with changing(author) as change:
        store_original(change, draft, original)
    record_breaker(author, "GE", moment("2013-03-04 09:00"))
    set_closure(author, date(2013, 2, 15), "A storm")
    actions.withdraw(author, Grant.objects.get(circular="RG12-102").pk, PRIVATE, "2012-08-01")
    taught = TaughtPassage.objects.create(
        text=PRIVATE, exchanges=["CBOE"], draft=draft, clerk=clerk, approver=author, taught_at=timezone.now()
    )
    return {
        **{f"backdated_{each.kind}": each.pk for each in BackdatedChange.objects.all()},
        "pending": pending.pk,
        "grant": granted.pk,
        "notice": issue_notice(author, "CBOE", [announced.pk], "N-1", "").notice.number,
        "draft": draft.pk,
        "taught": taught.pk,
        "arrival": receive(author, Upload(PRIVATE, PRIVATE.encode()), "api")[0].pk,
        "breaker": record_breaker(author, "IBM", timezone.now())[0].pk,
        "proposal": classify(author, "GE", Listing(kind="index"), PRIVATE).pk,
        "webhook": Webhook.objects.create(name=PRIVATE, url="http://localhost/", paused=True).pk,
        "check": QuoteCheck.objects.create(owner=clerk, name=PRIVATE, size=1, run=1, state="done").pk,
        "user": clerk.pk,
        "class": ClassRecord.objects.get(symbol="IBM").pk,
        "root": RootRecord.objects.get(root="SPXW").pk,
        "closure": Closure.objects.first().pk,
    }
