"""Celery's tasks for uploaded files. The state is in our table, so running one twice does no harm."""

from celery import shared_task

from lookup.quotes.jobs import running, tending


@shared_task(name="lookup.check_file")
def check_file(check_id: str) -> None:
    running.run_check(check_id)


@shared_task(name="lookup.tend_checks")
def tend_checks() -> None:
    tending.remove_old_checks()
    tending.restart_stalled_checks()
