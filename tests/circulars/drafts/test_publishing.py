from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from circulars.actions.drafts import attach_to_draft, create_draft, edit_draft, import_draft, resolve_unread
from circulars.models import Circular, Draft
from circulars.originals import Upload
from circulars.review import review_data, unannounced
from core.actors import Machine
from core.exceptions import Conflict, NotAllowed
from core.models import AuditEntry, Event
from relief import actions
from relief.models import Grant
from tests.asking import warning_codes, width
from tests.circulars.samples import (
    WIDTH_TEXT,
    bundled_data,
    cancel_draft,
    printed_relief,
    publish,
    publish_draft,
    successor_data,
)
from tests.relief.support import grant
from widthdesk.documents.write import relief_to_data
from widthdesk.exceptions import BadInput
from widthdesk.importing.text import read_text


def test_widths_change_on_the_effective_date_and_only_once_published(clerk, approver):
    draft = create_draft(clerk, successor_data(effective="2014-02-03"))
    assert width("IBM", "2014-02-03") == "0.50"
    publish_draft(approver, draft.pk, 1)
    assert [width("IBM", at) for at in ("2014-02-02 23:59", "2014-02-03 00:00")] == ["0.50", "0.60"]


def test_publishing_grants_its_relief_and_is_audited_and_announced(clerk, approver):
    seen = Event.objects.latest("pk").pk
    publish(clerk, approver, successor_data(relief=[printed_relief()]))
    assert width("IBM", "2014-01-07") == "1.80"
    events = Event.objects.filter(pk__gt=seen).order_by("pk")
    assert [event.kind for event in events] == ["circular.published", "relief.approved"]
    assert len({event.revision for event in events}) == 1
    deeds = set(AuditEntry.objects.values_list("action", "actor"))
    assert {
        ("draft.created", "clerk"),
        ("draft.approved", "approver"),
        ("circular.published", "approver"),
    } <= deeds


def test_nothing_is_published_if_its_relief_fails(clerk, approver, monkeypatch):
    def fail(*_):
        raise RuntimeError

    monkeypatch.setattr("circulars.publishing.record_relief", fail)
    with pytest.raises(RuntimeError):
        publish(clerk, approver, successor_data(relief=[printed_relief()]))
    assert Draft.objects.get().pending
    assert width("IBM", "2014-01-07") == "0.50"


TOUCHES = {
    "edits": lambda user, draft: edit_draft(user, draft.pk, draft.data, draft.version),
    "imports again": lambda user, draft: import_draft(user, read_text(WIDTH_TEXT)),
    "resolves": lambda user, draft: resolve_unread(user, draft.pk, draft.version, {0: "No such class"}),
    "attaches": lambda user, draft: attach_to_draft(user, draft.pk, draft.version, Upload("a.txt", b"text")),
}


@pytest.mark.parametrize("touch", TOUCHES)
def test_whoever_touches_a_draft_cannot_approve_it_and_makes_its_version_stale(
    touch, approver, second_approver
):
    draft = import_draft(Machine.OPERATOR, read_text(WIDTH_TEXT + "\nGOOG is exempt."))
    assert TOUCHES[touch](approver, draft).version == 2
    with pytest.raises(NotAllowed):
        publish_draft(approver, draft.pk, 2)
    with pytest.raises(Conflict):
        publish_draft(second_approver, draft.pk, 1)


def test_only_another_approver_can_publish(clerk, administrator):
    draft = create_draft(administrator, successor_data())
    for actor in (administrator, clerk, Machine.OPERATOR):
        with pytest.raises(NotAllowed):
            publish_draft(actor, draft.pk, 1)


def test_no_two_drafts_of_a_number_share_a_version(clerk):
    first = create_draft(clerk, successor_data())
    cancel_draft(clerk, first.pk)
    second = create_draft(clerk, successor_data())
    edit_draft(clerk, second.pk, successor_data(number="OTHER-1"), None)
    assert [first.version, second.version, create_draft(clerk, successor_data()).version] == [1, 2, 3]


def test_a_number_in_use_is_refused(clerk):
    create_draft(clerk, successor_data())
    for number in ("rg13-018", "RG14-001"):
        with pytest.raises(BadInput, match=r"number: .* is already used"):
            create_draft(clerk, successor_data(number=number))


def test_an_unread_passage_holds_publication_until_it_is_resolved(clerk, approver):
    draft = import_draft(clerk, read_text(WIDTH_TEXT + "\nGOOG is exempt."))
    edit_draft(clerk, draft.pk, draft.data, 1)
    with pytest.raises(BadInput, match="unread"):
        publish_draft(approver, draft.pk, 2)
    with pytest.raises(BadInput, match="Say what you did"):
        resolve_unread(clerk, draft.pk, 2, {0: " "})
    resolve_unread(clerk, draft.pk, 2, {0: "GOOG is no longer listed"})
    assert publish_draft(approver, draft.pk, 3).number == "RG14-020"


def test_a_draft_with_a_mistake_is_kept_but_not_published(clerk, approver):
    data = successor_data()
    data["tables"]["width"]["columns"][1]["rows"]["A"]["of"] = 2
    with pytest.raises(BadInput, match="refers to itself"):
        publish(clerk, approver, data)
    assert Draft.objects.get().pending


@pytest.mark.django_db(transaction=True)
def test_of_two_drafts_that_replace_the_same_circular_at_once_one_is_published(clerk, approver):
    drafts = [create_draft(clerk, successor_data(number=number)) for number in ("A-1", "B-1")]
    together = Barrier(2)

    def approve(draft):
        together.wait()
        try:
            return publish_draft(approver, draft.pk, 1) and "published"
        except BadInput as bad:
            return next(iter(bad.errors))
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(approve, drafts)) == ["published", "replaces"]
    assert Circular.objects.filter(replaces="RG13-018").count() == 1


def test_a_correction_is_a_new_version_and_known_at_keeps_the_old_answers(clerk, approver):
    before, data = timezone.now().isoformat(), bundled_data("RG13-018")
    data["relief"][0]["terms"][0]["multiple"] = "3"
    assert publish(clerk, approver, data, correction=True).version == 2
    assert [width("KYAK", "2013-02-01"), width("KYAK", "2013-02-01", known_at=before)] == ["1.50", "1.00"]


def test_filling_the_missing_link_ends_its_warning(clerk, approver):
    assert "missing_circular" in warning_codes("IBM", "2010-06-01")
    publish(clerk, approver, successor_data(number="RG11-007", replaces="RG09-145", issued="2011-01-14"))
    assert "missing_circular" not in warning_codes("IBM", "2010-06-01")
    assert [width("IBM", at) for at in ("2011-01-13", "2011-01-14", "2011-02-25")] == ["0.50", "0.60", "0.50"]


def test_an_earlier_grant_goes_on_only_where_it_is_wider_than_the_new_table(clerk, approver):
    grant(clerk, approver, starts="2013-12-02")
    data = successor_data()
    data["tables"]["width"]["columns"][0]["rows"]["A"]["tiers"][0]["width"] = "1.25"
    data["tables"]["width"]["columns"][0]["rows"]["A"]["tiers"][1]["width"] = "0.90"
    publish(clerk, approver, data)
    # Twice the old 0.50 and 0.80, against the new 1.25 and 0.90.
    assert [width("IBM", "2014-01-07", bid=bid) for bid in ("1", "3")] == ["1.25", "1.60"]


def test_announcing_a_grant_makes_no_second_one(clerk, approver):
    granted = grant(clerk, approver, starts="2013-12-02")
    (offered,) = unannounced("CBOE")
    publish(clerk, approver, successor_data(relief=[relief_to_data(offered)]))
    assert list(Grant.objects.filter(classes=["IBM"]).values_list("pk", flat=True)) == [granted.pk]
    assert unannounced("CBOE") == []


def test_an_announcement_must_say_what_was_granted_and_still_stands(clerk, approver):
    granted = grant(clerk, approver, starts="2014-01-06")
    assert "relief.0.grant" in review_data(successor_data(relief=[printed_relief(grant=granted.pk)])).mistakes
    draft = create_draft(clerk, successor_data(relief=[printed_relief(multiple="2", grant=granted.pk)]))
    assert review_data(draft.data).mistakes == {}
    actions.withdraw(approver, granted.pk, "The bid has closed")
    with pytest.raises(BadInput, match="withdrawn"):
        publish_draft(approver, draft.pk, 1)
