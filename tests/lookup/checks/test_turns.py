import os

import pytest
from celery import Celery
from django.core.files.uploadedfile import SimpleUploadedFile

from lookup.actions import submit
from lookup.checks.senders import Sender
from lookup.checks.turns import claim_next_check
from lookup.models import QuoteCheck
from tests.widthdesk.quotes.checking import QUOTES


def send(user, name):
    return submit(Sender(user, key=name), SimpleUploadedFile(name, QUOTES.encode()), {}, "csv")


def test_staff_go_first_and_take_turns_and_no_sender_runs_two(requester, clerk, approver):
    for user, name in [(None, "g1"), (None, "g2"), (requester, "f1"), (clerk, "c1"), (clerk, "c2")]:
        send(user, name)
    send(approver, "a1")
    assert claim_next_check().name == "c1"
    QuoteCheck.objects.filter(name="c1").update(state="done")
    assert [check.name for check in iter(claim_next_check, None)] == ["a1", "c2", "f1", "g1"]


@pytest.mark.processes
@pytest.mark.long
def test_guests_files_that_take_for_ever_leave_a_slot_for_staff(site, settings, clerk):
    site.redis()
    settings.WIDTHDESK_UPLOAD_DIR = site.folder / "home" / "uploads"
    for name in ("g1", "g2", "g3"):
        # Reading a pipe that no one writes to never ends.
        path = send(None, name).input_path
        path.unlink()
        os.mkfifo(path)
    worker = site.widthdesk("worker", "-Q", "widthdesk-files", "--concurrency", 2)

    def enqueue():
        with Celery(broker=site.environment["CELERY_BROKER_URL"], set_as_current=False, fixups=[]) as sender:
            sender.send_task("lookup.check_file", queue="widthdesk-files")

    assert site.celery("call", "lookup.check_file").popen.wait(90) == 0
    enqueue()
    worker.wait_until(QuoteCheck.objects.filter(state="running").exists)
    # One task for both, and no beat: the end of the first starts the second.
    send(clerk, "c1")
    send(clerk, "c2")
    enqueue()
    worker.wait_until(lambda: QuoteCheck.objects.filter(owner=clerk, state="done").count() == 2)
    guests = QuoteCheck.objects.filter(owner=None).order_by("name")
    assert [check.state for check in guests] == ["running", "waiting", "waiting"]
