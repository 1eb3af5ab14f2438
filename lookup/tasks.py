"""Celery's tasks for uploaded files. The state is in our table, so running one twice does no harm."""

from celery import shared_task

from lookup.checks.cleanup import remove_old_checks, restart_stalled_checks
from lookup.checks.worker import run_check


@shared_task(name="lookup.check_file")
def check_file(check_id: str) -> None:
    run_check(check_id)


@shared_task(name="lookup.tend_checks")
def tend_checks() -> None:
    remove_old_checks()
    restart_stalled_checks()
