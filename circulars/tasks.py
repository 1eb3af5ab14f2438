"""Celery's tasks for notices that arrive. The state is in our tables, so running one twice does no harm."""

from celery import shared_task

from circulars import mailbox
from circulars.actions import receiving
from core.jobs import enqueue_on_commit


@shared_task(name="circulars.poll_mailbox")
def poll_mailbox() -> None:
    has_more = mailbox.poll_mailbox()
    if has_more:
        enqueue_on_commit("circulars.poll_mailbox")
    else:
        receiving.tell_approvers()


@shared_task(name="circulars.tell_approvers")
def tell_approvers() -> None:
    receiving.tell_approvers()
