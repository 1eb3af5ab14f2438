"""Celery's tasks for uploaded files. The state is in our table, so running one twice does no harm."""

from celery import shared_task

from core.jobs import enqueue_on_commit, wait_until_enqueued
from lookup.actions import TASK
from lookup.checks.turns import claim_next_check
from lookup.checks.worker import run_check
from lookup.cleanup import remove_old_checks, restart_stalled_checks


@shared_task(name=TASK)
def check_file(check_id: str = "") -> None:
    """Runs the check whose turn it is, which need not be the one that the message names."""
    check = claim_next_check()
    if check:
        run_check(check)
        # The sender's other files were passed over meanwhile.
        enqueue_on_commit(TASK)
        wait_until_enqueued()


@shared_task(name="lookup.tend_checks")
def tend_checks() -> None:
    """Removes old uploads, and restarts the checks whose worker has stopped."""
    remove_old_checks()
    restart_stalled_checks()
