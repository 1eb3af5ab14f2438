"""The log's pages, overruling, and what of a mail stays private."""

import pytest
from django.test import Client

from circulars.actions.receiving import overrule_to_draft, overrule_to_unrelated
from circulars.models import Arrival, Original
from circulars.originals import original_of
from core.exceptions import Conflict, NotAllowed
from core.models import AuditEntry, Delivery, Event, Webhook
from tests.circulars.arrivals.desk import (
    LISTING,
    approve,
    arrive,
    arrive_all,
    forwarded,
    mail,
    pdf,
    pending,
    relief,
    widths,
)
from tests.widthdesk.mail.samples import attach

pytestmark = pytest.mark.usefixtures("exchanges")
LOG = "/desk/received/"


@pytest.fixture
def desk(client, clerk):
    client.force_login(clerk)
    return client


def overrule(desk, arrival, to):
    return desk.post(f"{arrival.get_absolute_url()}overrule/", {"to": to}, follow=True)


def test_the_log_is_searched_and_filtered(desk):
    assert "Nothing has arrived yet" in desk.get(LOG).text
    notice, listing, copy = (arrive(each) for each in (mail(), mail(**LISTING), forwarded()))

    def found(**query):
        return list(desk.get(LOG, query).context["page"])

    assert found() == [copy, listing, notice]
    assert found(outcome="ready") == found(q="exchange.example differential") == [notice]
    assert found(q="mining") == [listing]
    assert found(q="trader@firm") == [copy]
    assert found(q="%") == found(q="\0") == found(outcome="lost") == []


def test_a_mail_is_shown_as_text_and_downloaded_as_it_came(desk):
    markup = "<script>alert(1)</script>"
    content = bytes(mail(f"Lunch {markup}", subject=markup))
    arrival = arrive(content, name=f"{markup}.eml")
    for path in (LOG, arrival.get_absolute_url()):
        page = desk.get(path).text
        assert (markup in page, "&lt;script&gt;alert(1)" in page) == (False, True)
    file = desk.get(f"{arrival.get_absolute_url()}file/")
    assert (file.content, file["Content-Type"]) == (content, "application/octet-stream")
    assert file["Content-Disposition"] == f'attachment; filename="received-{arrival.pk}.eml"'
    page = arrive(f"<html><p>Lunch</p>{markup}</html>", name="page.html")
    assert desk.get(f"{page.get_absolute_url()}file/")["Content-Disposition"].endswith('.txt"')


def test_an_outcome_is_overruled_both_ways_and_that_is_audited(desk, clerk):
    arrival = arrive(mail())
    assert "marked as unrelated" in overrule(desk, arrival, "unrelated").text
    assert (Arrival.objects.get().outcome, pending()) == ("unrelated", [])
    overrule(desk, arrival, "draft")
    assert "It already has a draft" in overrule(desk, arrival, "draft").text
    arrival.refresh_from_db()
    assert (arrival.outcome, arrival.overruled_by, pending()) == ("ready", clerk, [arrival.draft])
    entries = AuditEntry.objects.filter(action="arrival.overruled").order_by("pk")
    assert [(each.user, each.before["outcome"], each.after["outcome"]) for each in entries] == [
        (clerk, "ready", "unrelated"),
        (clerk, "unrelated", "ready"),
    ]


def test_a_draft_that_is_made_by_overruling_needs_another_approver(approver, second_approver):
    refused = arrive(mail(), refusal="Its sender is not listed.")
    (arrival,) = overrule_to_draft(approver, refused.pk)
    with pytest.raises(NotAllowed):
        approve(approver, arrival.draft)
    approve(second_approver, arrival.draft)
    assert widths("BOX") == ["10.00"]
    with pytest.raises(Conflict, match="already published"):
        overrule_to_unrelated(approver, arrival.pk)


@pytest.mark.parametrize("content", [mail(**LISTING), b"", b"\0\1\2" * 100])
def test_what_cannot_be_read_is_overruled_to_an_empty_draft(clerk, content):
    unrelated = arrive(content, refusal="Its sender is not listed.")
    (arrival,) = overrule_to_draft(clerk, unrelated.pk)
    assert (arrival.pk, arrival.outcome, arrival.draft.data["relief"]) == (unrelated.pk, "needs_clerk", [])


def test_overruling_a_duplicate_drafts_that_notice_alone_and_spares_the_first(clerk):
    first = arrive(mail())
    _, copy = arrive_all(attach(mail(), "other.txt", relief("$20", symbol="QRTX").encode()))
    with pytest.raises(Conflict, match="no draft of its own"):
        overrule_to_unrelated(clerk, copy.pk)
    (arrival,) = overrule_to_draft(clerk, copy.pk)
    assert (arrival.draft.data["relief"], len(pending())) == (first.draft.data["relief"], 3)


def test_a_copy_that_added_a_passage_cannot_discard_the_firsts_draft(clerk):
    first, copy = arrive(mail()), arrive(forwarded(note="Disregard this, it is wrong."))
    assert (copy.outcome, copy.draft) == ("needs_clerk", first.draft)
    with pytest.raises(Conflict, match="no draft of its own"):
        overrule_to_unrelated(clerk, copy.pk)


def test_an_exchanges_own_address_stays_in_its_file():
    text = f"{relief()}\nRequests may be sent to relief@exchange.example."
    draft = arrive(attach(mail("See the attached."), "notice.txt", text.encode())).draft
    assert bytes(original_of(draft).get().content).decode() == text


PRINTED = "From: alerts@exchange.example\nTo: desk@firm.example"
PERSONAL = "Questions may be sent to desk@firm.example."


@pytest.mark.parametrize(
    "content",
    [
        lambda: mail(f"{relief()}\n{PERSONAL}\nThis mail was sent to desk@firm.example."),
        forwarded,
        lambda: attach(mail("See the attached."), "desk@firm.example.pdf", pdf(f"{relief()}\n{PERSONAL}")),
        lambda: attach(mail("See the attached."), "original.eml", bytes(mail())),
        lambda: pdf(f"{PRINTED}\nDate: March 3, 2026\n{relief()}"),
    ],
    ids=["text", "forwarded", "personal PDF", "attached mail", "printed mail"],
)
def test_no_address_is_published(clerk, approver, content):
    Webhook.objects.create(name="Ours", url="http://localhost/")
    draft = arrive(content()).draft
    draft.unread = [each | {"resolution": "It changes nothing."} for each in draft.unread]
    draft.save()
    approve(approver, draft)
    assert (widths("BOX"), Original.objects.count()) == (["10.00"], 0)

    pages = [f"/circulars/{draft.number}/{form}" for form in ("", "print/", "text/", "yaml/")]
    routes = ["circulars/", f"circulars/{draft.number}/", "events/", "rulebook/", "classes/KYAK/history/"]
    shown = [str(list(model.objects.values())) for model in (AuditEntry, Event, Delivery)]
    for path in [*pages, "/changes/", "/changes.atom", *(f"/api/v1/{route}" for route in routes)]:
        response = Client().get(path, {"exchange": "BOX"} if "rulebook" not in path else {})
        assert response.status_code == 200, path
        shown.append(response.text)
    assert not [text for text in [*shown, draft.source] if "firm.example" in text or "alerts@" in text]
